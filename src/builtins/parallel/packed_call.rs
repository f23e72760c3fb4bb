//! A call that is packed up for another interpreter: on another thread, on another rank, or in a later run.

use std::sync::{Arc, Mutex, PoisonError};

use serde::{Deserialize, Serialize};

use crate::builtins::prelude::*;
use crate::context::{Context, Key};
use crate::interpreter::{Console, Interpreter, Options, PackedFault, Snapshot};

/// The values of the snapshot are the call, and for `pmap` the items.
#[derive(Serialize, Deserialize)]
pub struct PackedCall {
    snapshot: Snapshot,
    pub is_mapped: bool,
    /// The seed for the random numbers of the items.
    pub seed: Integer,
    /// Tells this call from an equal one, in this run or another.
    pub occasion: u64,
}

/// What the interpreter of a packed call has printed and warned of.
#[derive(Default, Serialize, Deserialize)]
pub struct RecordedOutput {
    pub printed: Vec<u8>,
    warnings: Vec<PackedFault>,
}

#[derive(Default)]
pub struct RecordingConsole(Mutex<RecordedOutput>);

impl RecordingConsole {
    pub fn take(&self) -> RecordedOutput {
        std::mem::take(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner))
    }
}

impl Console for RecordingConsole {
    fn write(&self, text: &[u8]) -> std::io::Result<()> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).printed.extend(text);
        Ok(())
    }

    fn note(&self, _: &str) {}

    fn warn(&self, warning: &Fault) {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).warnings.push(warning.into());
    }
}

impl RecordedOutput {
    pub fn repeat(self, interpreter: &mut Interpreter) -> Result<()> {
        interpreter.write(&self.printed)?;
        self.warnings.into_iter().try_for_each(|warning| interpreter.repeat_warning(warning))
    }
}

/// A function with its arguments and options.
pub struct Request {
    pub function: Value,
    pub arguments: Vec<Value>,
    pub options: Options,
}

impl PackedCall {
    /// With `items`, the request is made for each, with the item as its first argument.
    pub fn new(
        interpreter: &mut Interpreter,
        request: Request,
        items: Option<&[Value]>,
    ) -> Result<Self> {
        let call =
            vec![request.function, request.arguments.into(), request.options.to_pairs()].into();
        let values = [&[call], items.unwrap_or_default()].concat();
        let snapshot = Snapshot::take(interpreter, &values, false)?;
        Ok(Self {
            snapshot,
            is_mapped: items.is_some(),
            seed: Integer::ZERO,
            occasion: rand::random(),
        })
    }

    /// The whole session, with nothing to do yet.
    pub fn of_session(interpreter: &mut Interpreter) -> Result<Self> {
        Ok(Self {
            snapshot: Snapshot::take(interpreter, &[], true)?,
            is_mapped: false,
            seed: Integer::ZERO,
            occasion: 0,
        })
    }

    pub fn draws_random_numbers(&self) -> bool {
        self.snapshot.reaches_random_numbers
    }

    /// A hash of the whole call but its items.
    pub fn key(&self) -> Key {
        self.snapshot.key(1).and(&self.seed)
    }

    pub fn items(&self) -> &[Vec<u8>] {
        &self.snapshot.bytes()[1..]
    }

    /// A new interpreter, as the old one was. It must be made on a large stack.
    pub fn interpreter(
        &self,
        console: Arc<RecordingConsole>,
        context: Context,
    ) -> Result<Interpreter> {
        let mut interpreter = Interpreter::new(crate::builtins::TOPICS, console, context);
        self.snapshot.restore(&mut interpreter).map(|()| interpreter)
    }

    /// Makes the request, for the item at this position if there is one.
    pub fn run(&self, interpreter: &mut Interpreter, item: Option<usize>) -> Result<Value> {
        let call = Vec::<Value>::from_value(&self.snapshot.value(0, interpreter)?, 0)?;
        let function = match String::from_value(&call[0], 0) {
            Ok(name) => interpreter.builtin_named(&name),
            Err(_) => interpreter.function(&call[0])?,
        };
        let first = item.map(|index| self.snapshot.value(1 + index, interpreter)).transpose()?;
        let arguments = first.into_iter().chain(Vec::from_value(&call[1], 0)?).collect_vec();
        interpreter.call(function, &arguments, &Options::from_pairs(&call[2])?)
    }
}
