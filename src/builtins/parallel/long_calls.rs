//! Calls that may take long. With a checkpoint their results are kept, and in a cluster the other
//! ranks join them.

use std::sync::Arc;
use std::time::{Duration, Instant};

use super::packed_call::{PackedCall, Request};
use crate::builtins::bases::basis_call::LastRun;
use crate::builtins::prelude::*;
use crate::context::{Context, Ledger, Statistic};
use crate::interpreter::{Attribute, Interpreter, Role};
use crate::value::{OrderSpec, from_bytes, to_bytes};

/// The number of terms from which arguments are large.
const LARGE: usize = 200;

/// A result is kept if it has taken this long, and if writing it is cheap beside that.
const LEAST_TIME: Duration = Duration::from_millis(50);
const TIME_FOR_A_BYTE: Duration = Duration::from_micros(1);

/// The ledger of a session, and how often it is saved.
#[derive(Clone, Default)]
pub struct LongCalls {
    pub ledger: Arc<Ledger>,
    pub ranks: usize,
    pub interval: Duration,
}

impl LongCalls {
    pub fn install(self, interpreter: &mut Interpreter) {
        *interpreter.state() = Some(self);
        interpreter.supervisor = Some(supervise);
    }

    /// Runs `work` with the ledger, while the other ranks make the same call.
    pub fn with_ledger<T>(
        &self,
        packed: &PackedCall,
        context: &Context,
        work: impl FnOnce(Context) -> T,
    ) -> T {
        let description =
            postcard::to_stdvec(&(self.ranks > 1).then_some(packed)).unwrap_or_default();
        let context = context.with_ledger(self.ledger.clone(), self.ranks, self.ledger.lasts());
        self.ledger.with_job(description.into(), || work(context))
    }
}

fn size(value: &Value) -> usize {
    match value {
        Value::Polynomial(f) => f.len(),
        Value::Matrix(matrix) => matrix
            .to_rows()
            .iter()
            .flatten()
            .map(|entry| entry.as_polynomial().map_or(1, |f| f.len()))
            .sum(),
        _ => 1,
    }
}

fn may_be_long(call: &Call) -> bool {
    let builtin = call.builtin;
    let has_input = builtin.takes(Role::Generators) || builtin.place_of(Role::Operand) == Some(0);
    builtin.is(Attribute::Long) && has_input
        || builtin.is(Attribute::LongIfLarge)
            && call.arguments.iter().map(size).sum::<usize>() >= LARGE
}

/// None leaves the call to run as it would without a ledger.
fn supervise(call: &mut Call) -> Result<Option<Value>> {
    if call.context().keeps_records() || !may_be_long(call) {
        return Ok(None);
    }
    let request = Request {
        function: call.builtin.name().into(),
        arguments: call.arguments.to_vec(),
        options: call.options.clone(),
    };
    let (Some(calls), Ok(packed)) =
        (call.state::<Option<LongCalls>>().clone(), PackedCall::new(call, request, None))
    else {
        return Ok(None);
    };
    let (key, plain) = (packed.key(), call.context().clone());
    calls.with_ledger(&packed, &plain, |context| {
        // The older basis functions leave their order as the current one, and all leave their counters.
        if let Some((bytes, counters)) =
            context.recall::<(Vec<u8>, Option<Vec<(String, Statistic)>>)>(key)?
        {
            if let Some(counters) = counters {
                let run = plain.with_own_statistics();
                *run.statistics() =
                    counters.into_iter().map(|(name, value)| (&*name.leak(), value)).collect();
                call.state::<LastRun>().0 = Some(run);
            }
            let mut parts = Vec::<Value>::from_value(
                &from_bytes(call.interpreter, "a checkpoint", &bytes)?,
                0,
            )?;
            call.algebra.set_order(OrderSpec::parse(&parts[1])?);
            return Ok(Some(parts.swap_remove(0)));
        }
        let (start, printed) = (Instant::now(), call.bytes_printed());
        call.algebra.context = context.in_scope(key);
        let earlier = call.state::<LastRun>().0.take();
        let result = call.unsupervised();
        let last = &mut call.state::<LastRun>().0;
        let counters = last.as_ref().map(|run| {
            run.statistics().iter().map(|&(name, value)| (name.to_owned(), value)).collect_vec()
        });
        *last = last.take().or(earlier);
        call.algebra.context = plain.clone();
        let (result, time) = (result?, start.elapsed());
        let pieces = TIME_FOR_A_BYTE.mul_f64(calls.ledger.bytes_within(key) as f64);
        if calls.ledger.lasts()
            && time >= pieces.min(calls.interval).max(LEAST_TIME)
            && call.bytes_printed() == printed
        {
            let whole = vec![result.clone(), call.algebra.order().to_value()].into();
            to_bytes(&call.algebra, &whole)
                .into_iter()
                .for_each(|bytes| context.record(key, &(bytes, counters.clone())));
        }
        Ok(Some(result))
    })
}
