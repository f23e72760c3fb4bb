//! `pmap`: each item in an interpreter of its own, on any thread or rank.

use std::ops::Range;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use rustc_hash::FxHashMap;
use serde::{Deserialize, Serialize};

use super::long_calls::LongCalls;
use super::packed_call::{PackedCall, RecordedOutput, RecordingConsole, Request};
use crate::builtins::prelude::*;
use crate::context::{Context, Key, seeded_by};
use crate::error::Error;
use crate::interpreter::{FaultKind, PackedFault, stack};
use crate::value::{from_bytes, to_bytes};

builtin! {
    topic "Parallel maps and servers";

    /// As `map`, with the items shared out among all threads and ranks.
    ///
    /// Each item gets a copy of the functions, variables and settings as they are at the call, and a sequence of
    /// `random` of its own. What it changes is lost, and what it prints appears at the end, in the order of the items.
    /// A checkpoint does not keep the result of an item that reads or writes a file.
    #[example("def f(P) { return length(nd_f4(katsura(3), vars(katsura(3)), P, 0))+P; } pmap(f, [101, 103]);" => "[108,110]")]
    #[is(Forwarding)]
    #[see_also(map, ox_launch)]
    fn pmap(call, f: Value, items: Value, rest: Rest<Value>) -> Result<Value> {
        call.interpreter.function(&f).map_err(|fault| fault.argument(0))?;
        let mut flat = Vec::new();
        let is_container = items.map_items(&mut |item| {
            flat.push(item.clone());
            Ok(Value::ZERO)
        })?;
        flat.extend(is_container.is_none().then(|| items.clone()));
        let request = Request { function: f, arguments: rest.0, options: call.options.clone() };
        let mut packed = PackedCall::new(call, request, Some(&flat))?;
        if packed.draws_random_numbers() {
            packed.seed = Integer::from_value(&call.invoke("lrandom", &[Value::Int(64)])?, 0)?;
        }
        let (mapping, context) = (Mapping::new(&packed), call.context().clone());
        let known = match call.state::<Option<LongCalls>>().clone() {
            Some(calls) => calls.with_ledger(&packed, &context, |context| mapping.shared(&context))?.into_iter().map(Some).collect(),
            None => flat.iter().map(|_| None).collect_vec(),
        };
        let current = |(index, known): (usize, Option<ItemOutcome>)| match known {
            Some(known) if known.only_for.is_none_or(|occasion| occasion == packed.occasion) => Ok(known),
            _ => mapping.item(index, &context),
        };
        let mut outcomes = context.map(known.into_iter().enumerate(), current)?.into_iter().enumerate();
        let mut next = |item: &Value| {
            let (index, ItemOutcome { output, result, only_for }) = outcomes.next().expect("each item has an outcome");
            call.has_looked_outside |= only_for.is_some();
            output.repeat(call)?;
            let fault = match result.ok_or(Error::Interrupted)? {
                Ok(bytes) => return from_bytes(call.interpreter, "a result", &bytes),
                Err(packed) => call.fault_from(packed),
            };
            let place = format!("this happened for item {index} of pmap, {}", item.abbreviated());
            let help = fault.help.as_ref().map_or(place.clone(), |help| format!("{help}; {place}"));
            Err(fault.help(help))
        };
        items.map_items(&mut next)?.map_or_else(|| next(&items), Ok)
    }
}

/// What has become of an item.
#[derive(Serialize, Deserialize)]
struct ItemOutcome {
    output: RecordedOutput,
    /// The item's value or fault; none if an earlier item has failed.
    result: Option<std::result::Result<Vec<u8>, PackedFault>>,
    /// The occasion of the call, if no other may use it: the item has failed, or has touched the outside.
    only_for: Option<u64>,
}

pub struct Mapping<'a> {
    packed: &'a PackedCall,
    keys: Vec<Key>,
    /// An item that fails stops those after it. An earlier one may yet fail, and would be reported.
    stops: Vec<Arc<AtomicBool>>,
}

impl<'a> Mapping<'a> {
    pub fn new(packed: &'a PackedCall) -> Self {
        let (common, mut repeats) = (packed.key(), FxHashMap::<_, usize>::default());
        let key = |item| {
            common.and(&(item, *repeats.entry(item).and_modify(|count| *count += 1).or_default()))
        };
        let keys = packed.items().iter().map(key).collect_vec();
        Self { packed, stops: keys.iter().map(|_| Arc::default()).collect(), keys }
    }

    fn item(&self, index: usize, context: &Context) -> crate::error::Result<ItemOutcome> {
        let (key, console, stop) =
            (self.keys[index], Arc::new(RecordingConsole::default()), &self.stops[index]);
        let context = context
            .within_claim(key)
            .with_stop_flag(stop.clone())
            .with_own_statistics()
            .with_progress(None);
        let run = || {
            let mut interpreter = self.packed.interpreter(console.clone(), context.clone())?;
            interpreter.invoke("random", &[seeded_by(&key).u32(1..).into()])?;
            let result = self.packed.run(&mut interpreter, Some(index))?;
            Ok((to_bytes(&interpreter.algebra, &result)?, interpreter.has_looked_outside))
        };
        let packed = |fault: Fault| {
            (fault.kind != FaultKind::Interrupted).then(|| Box::new(PackedFault::from(&fault)))
        };
        let (result, lasts) = match stack::with_large_stack(|| run().map_err(packed)) {
            Ok((bytes, has_looked_outside)) => (Some(Ok(bytes)), !has_looked_outside),
            Err(Some(fault)) => {
                self.stops[index..].iter().for_each(|stop| stop.store(true, Ordering::Relaxed));
                (Some(Err(*fault)), false)
            }
            Err(None) if stop.load(Ordering::Relaxed) => (None, false),
            Err(None) => return Err(Error::Interrupted),
        };
        Ok(ItemOutcome {
            output: console.take(),
            result,
            only_for: (!lasts).then_some(self.packed.occasion),
        })
    }

    fn items(
        &self,
        range: Range<usize>,
        context: &Context,
    ) -> crate::error::Result<Vec<ItemOutcome>> {
        range.map(|index| self.item(index, context)).collect()
    }

    /// Has each thread claim items for as long as there are any.
    pub fn work_on_unclaimed(&self, context: &Context) -> crate::error::Result<()> {
        let thread = |_| {
            context
                .work_on_unclaimed(&self.keys, 1, &mut |range, context| self.items(range, context))
        };
        context.map(0..context.threads(), thread).map(drop)
    }

    fn shared(&self, context: &Context) -> crate::error::Result<Vec<ItemOutcome>> {
        self.work_on_unclaimed(context)?;
        context.share(&self.keys, 1, &mut |range, context| self.items(range, context))
    }
}
