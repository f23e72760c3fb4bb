//! Runs scripts.
//!
//! Each top-level statement is compiled to a tree of closures, with every variable resolved to a
//! slot and every call to an entry of the function table, and is then run at once.

mod absent;
mod arguments;
mod compile;
pub mod completion;
mod console;
mod display;
mod embedded;
mod foreign;
mod functions;
pub mod hints;
pub mod listing;
mod loading;
pub mod manual;
mod matching;
mod names;
mod native;
mod original;
pub mod report;
mod slips;
mod snapshot;

mod system_file;

mod warnings;

use std::any::{Any, TypeId};
use std::fs::File;
use std::io::{BufWriter, ErrorKind, Write};
use std::rc::Rc;
use std::sync::Arc;

pub use arguments::{Argument, Bytes, Rest, Role};
pub use console::{Console, Rich, Stopwatch};
pub use embedded::{EXAMPLES, LIBRARY};
pub use functions::{FunctionId, Options};
pub use loading::{Library, read_source};
pub use matching::Matcher;
pub(crate) use native::builtin;
pub use native::{Attribute, Builtin, Call, Native, OptionGroup, Parameter, Topic};
use rustc_hash::FxHashMap;
use slips::{Stored, Trail};
pub use snapshot::{PackedFault, Snapshot};

use crate::context::Context;
use crate::value::{Algebra, Declarations, Printer, Quote, StructType, Value};
pub use crate::value::{Fault, FaultKind, Result, stack};

/// The global variables that steer those of Risa/Asir's packages which are built in here.
const PACKAGE_VARIABLES: &[&str] = &["PRIMEORD", "PRIMAORD", "ISOLATED"];

/// One session: its variables, functions, orders and switches.
pub struct Interpreter {
    pub algebra: Algebra,
    /// The function that prints the values of statements.
    pub print_function: Option<String>,
    /// Whether a person reads the values of statements, so that a table may stand for one.
    pub has_reader: bool,
    /// The functions to call when the program ends.
    pub quit_handlers: Vec<String>,
    /// Whether a builtin has read or changed anything outside the session.
    pub has_looked_outside: bool,
    pub warnings: warnings::Warnings,
    pub started: Stopwatch,
    /// Sees each call of a builtin first, and may answer it.
    pub supervisor: Option<native::Supervisor>,
    console: Arc<dyn Console>,
    bytes_printed: u64,
    /// Where `output` sends printed text.
    redirection: Option<BufWriter<File>>,
    names: names::Names,
    functions: functions::FunctionTable,
    /// Global and static variables, by slot.
    globals: Vec<Stored>,
    /// The local variables of all running calls; those of the innermost start at `base`.
    locals: Vec<Stored>,
    base: usize,
    frames: Vec<functions::CallFrame>,
    /// Where the innermost running builtin was called.
    site: Option<Rc<warnings::CallSite>>,
    /// Who wrote the call in another interpreter that this one works for.
    default_author: Option<warnings::Author>,
    /// The slip behind the expression that is being evaluated, and that behind the arguments of the running builtin.
    trail: Trail,
    handed: Trail,
    history: Vec<Stored>,
    loader: loading::Loader,
    /// What builtins keep between calls.
    states: FxHashMap<TypeId, Box<dyn Any>>,
}

impl Interpreter {
    pub fn new(topics: &'static [Topic], console: Arc<dyn Console>, context: Context) -> Self {
        Self {
            algebra: Algebra::new(context),
            print_function: None,
            has_reader: false,
            quit_handlers: Vec::new(),
            has_looked_outside: false,
            trail: None,
            handed: None,
            warnings: warnings::Warnings::default(),
            site: None,
            default_author: None,
            started: Stopwatch::default(),
            supervisor: None,
            console,
            bytes_printed: 0,
            redirection: None,
            names: names::Names::default(),
            functions: functions::FunctionTable::new(topics),
            globals: Vec::new(),
            locals: Vec::new(),
            base: 0,
            frames: Vec::new(),
            history: Vec::new(),
            loader: loading::Loader::default(),
            states: FxHashMap::default(),
        }
    }

    /// The indeterminate of this name.
    pub fn named(&self, name: &str) -> crate::value::Var {
        self.algebra.variables.borrow_mut().named(name)
    }

    pub fn context(&self) -> &Context {
        &self.algebra.context
    }

    pub fn console(&self) -> &Arc<dyn Console> {
        &self.console
    }

    /// This session's value of a type that some builtins use to keep state.
    pub fn state<T: Default + 'static>(&mut self) -> &mut T {
        let state = self.states.entry(TypeId::of::<T>()).or_insert_with(|| Box::new(T::default()));
        state.downcast_mut().expect("states are stored under their own type")
    }

    /// The number of the next top-level statement.
    pub fn statement_number(&self) -> usize {
        self.history.len()
    }

    /// The printed form of `value`.
    pub fn show(&self, value: &Value) -> Result<Vec<u8>> {
        let mut printer = Printer::new(self.algebra.settings.style, self.context());
        printer.value(value)?;
        Ok(printer.text)
    }

    /// `value` in LaTeX.
    pub fn tex(&self, value: &Value) -> Result<String> {
        crate::value::tex(value, self.algebra.settings.style, self.context())
    }

    /// Prints to the console, or to where `output` has redirected it.
    pub fn write(&mut self, text: &[u8]) -> Result<()> {
        self.bytes_printed += text.len() as u64;
        match &mut self.redirection {
            Some(file) => file.write_all(text).and_then(|()| file.flush()),
            None => self.console.write(text),
        }
        .map_err(output_fault)
    }

    /// How much has gone through [`Self::write`].
    pub fn bytes_printed(&self) -> u64 {
        self.bytes_printed
    }

    /// Whether what is printed may be coloured.
    pub fn has_colour(&self) -> bool {
        self.redirection.is_none() && self.console.has_colour()
    }

    /// Whether values and pictures can be shown in a richer form than text.
    pub fn is_rich(&self) -> bool {
        self.redirection.is_none() && self.console.is_rich()
    }

    pub fn present(&self, text: &[u8], rich: Rich) -> Result<()> {
        self.console.present(text, rich).map_err(output_fault)
    }

    /// Calls the handlers that scripts have asked for at the end of the program.
    pub fn quit(&mut self) -> Result<()> {
        while let Some(name) = self.quit_handlers.pop() {
            let handler = self.functions.id(&name);
            self.call(handler, &[], &Options::NONE)?;
        }
        Ok(())
    }

    pub fn flush(&self) -> Result<()> {
        self.console.flush().map_err(output_fault)
    }

    pub fn redirect(&mut self, file: Option<File>) {
        self.redirection = file.map(BufWriter::new);
    }

    /// The value of one of [`PACKAGE_VARIABLES`].
    pub fn package_variable(&self, name: &str) -> Value {
        debug_assert!(PACKAGE_VARIABLES.contains(&name));
        self.names.globals.get(name).map_or(Value::ZERO, |&slot| self.globals[slot].parts().0)
    }

    /// The names of the global variables.
    pub fn variable_names(&self) -> impl Iterator<Item = &Rc<str>> {
        self.names.globals.keys()
    }

    pub fn module_names(&self) -> impl Iterator<Item = &str> {
        self.names.modules.iter().map(|module| module.name.as_str())
    }

    /// The declared structs, oldest first.
    pub fn struct_types(&self) -> &[Rc<StructType>] {
        &self.names.structs
    }
}

impl Declarations for Interpreter {
    fn algebra(&self) -> &Algebra {
        &self.algebra
    }

    fn declare_struct(&mut self, name: String, members: Vec<String>) -> Rc<StructType> {
        self.names.declare_struct(name, members)
    }

    fn quote(&mut self, text: &str) -> Rc<Quote> {
        self.quote_text(text)
    }
}

fn output_fault(error: std::io::Error) -> Fault {
    match error.kind() {
        ErrorKind::BrokenPipe => Fault::of_kind(FaultKind::ClosedOutput, "the output is closed"),
        _ => Fault::io("write", "the output", &error),
    }
}
