//! Values as plain data, with the functions and variables that they can reach, for another interpreter.
//!
//! Compiled code cannot leave its thread, so a function travels as its text. What a function can reach
//! is judged by the words in that text.

use std::rc::Rc;

use itertools::Itertools;
use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};

use super::compile::Compiler;
use super::functions::{Callee, Function, Symbolic};
use super::slips::{PackedSlip, Slip, Stored};
use super::warnings::Author;
use super::{Argument, Attribute, Fault, FaultKind, Interpreter, Result};
use crate::context::Key;
use crate::syntax::tokens::{TokenKind, tokens};
use crate::syntax::{Location, NoIncludes, Preprocessor, SourceFile, Span, Statements};
use crate::value::{Declarations, Value, Var, from_bytes, to_bytes_and_names};

/// After a call of one of these, any name may be used.
const MAKE_NAMES: &[&str] = &["eval_str", "strtov", "load", "import", "bload", "flist"];

/// Marks the name of a function as that of the file which holds just its text.
const EXCERPT: char = '\n';

#[derive(Default, Serialize, Deserialize)]
pub struct Snapshot {
    surroundings: Surroundings,
    values: Vec<Vec<u8>>,
    pub reaches_random_numbers: bool,
}

#[derive(Default, Hash, Serialize, Deserialize)]
struct Surroundings {
    /// The plain settings, and those that are values.
    settings: [Vec<u8>; 2],
    /// Who wrote the call, and the slip behind its arguments.
    author: Option<Author>,
    slip: Option<PackedSlip>,
    /// The indeterminates, in the global order.
    order: Vec<String>,
    structs: Vec<(String, Vec<String>)>,
    /// The modules, with the names that each has declared by `localf`.
    modules: Vec<(String, Vec<String>)>,
    variables: Vec<Variable>,
    functions: Vec<SavedFunction>,
    /// With a list of its parameters and of its formula, if it has one.
    symbolic: Vec<(String, Vec<u8>)>,
}

#[derive(Hash, Serialize, Deserialize)]
struct Variable {
    /// The module, if it is static.
    module: Option<usize>,
    name: String,
    is_extern: bool,
    /// The stored value; none if the variable has never been set.
    value: Option<Vec<u8>>,
    slip: Option<PackedSlip>,
}

#[derive(Hash, Serialize, Deserialize)]
pub(super) struct SavedFunction {
    name: String,
    pub module: Option<usize>,
    locals: Vec<String>,
    pub author: Author,
    text: String,
}

/// A search for what can be reached.
struct ReachSearch<'a> {
    interpreter: &'a Interpreter,
    found: Surroundings,
    /// The names that have been met, each with the module in which it was.
    seen: FxHashSet<(Option<usize>, String)>,
    pending: Vec<(Option<usize>, String)>,
    functions: FxHashSet<String>,
    slots: FxHashSet<usize>,
    takes_all: bool,
}

impl ReachSearch<'_> {
    fn meet(&mut self, module: Option<usize>, name: &str) {
        if self.seen.insert((module, name.into())) {
            self.pending.push((module, name.into()));
        }
    }

    fn value(&mut self, value: &Value) -> Result<Vec<u8>> {
        let (bytes, names) = to_bytes_and_names(&self.interpreter.algebra, value)?;
        names.iter().for_each(|name| self.meet(None, name));
        Ok(bytes)
    }

    fn take_all(&mut self) {
        let (interpreter, names) = (self.interpreter, &self.interpreter.names);
        self.takes_all = true;
        interpreter.functions.defined_names().for_each(|name| self.meet(None, name));
        names.globals.keys().for_each(|name| self.meet(None, name));
        interpreter
            .algebra
            .variables
            .borrow()
            .order()
            .iter()
            .for_each(|var| self.meet(None, var.name()));
        for (index, module) in names.modules.iter().enumerate() {
            module.statics.keys().for_each(|name| self.meet(Some(index), name));
        }
    }

    fn follow(&mut self, module: Option<usize>, word: &str) -> Result<()> {
        let (interpreter, names) = (self.interpreter, &self.interpreter.names);
        if !self.takes_all && MAKE_NAMES.contains(&word) {
            self.take_all();
        }
        let own = module.and_then(|module| names.modules[module].statics.get(word));
        if let Some(&slot) =
            own.or(names.globals.get(word)).filter(|&&slot| self.slots.insert(slot))
        {
            let (module, is_extern) =
                (module.filter(|_| own.is_some()), names.externs.contains(word));
            let (value, trail) = interpreter.globals[slot].parts();
            match self.value(&value) {
                Ok(value) => self.found.variables.push(Variable {
                    module,
                    name: word.into(),
                    is_extern,
                    value: (!matches!(interpreter.globals[slot], Stored::Unset)).then_some(value),
                    slip: trail.map(|slip| slip.packed(interpreter)),
                }),
                Err(fault) if self.takes_all && fault.kind == FaultKind::Error => {}
                Err(fault) => {
                    let message = format!("the variable {word} cannot be sent: {}", fault.message);
                    return Err(fault.reworded(message));
                }
            }
        }
        let name = names.qualify(word, module);
        self.seen.insert((None, name.clone()));
        match interpreter.functions.defined(&name).filter(|_| self.functions.insert(name.clone())) {
            Some(Callee::Script(function)) => self.function(function),
            Some(Callee::Symbolic(symbolic)) => {
                let parts = [symbolic.parameters.clone().into()]
                    .into_iter()
                    .chain(symbolic.formula.clone());
                let bytes = self.value(&Value::list(parts))?;
                self.found.symbolic.push((name, bytes));
            }
            _ => {}
        }
        Ok(())
    }

    fn function(&mut self, function: &Function) {
        let text = &function.unit.text[function.span.start..function.span.end];
        let words = tokens(text).filter(|token| token.1 == TokenKind::Word).map(|token| token.2);
        for word in words.chain(text.split('\'').skip(1).step_by(2)) {
            if !function.locals.iter().any(|local| &**local == word) {
                // After `::`, the word names a global function.
                [None, function.module].into_iter().for_each(|module| self.meet(module, word));
            }
        }
        self.found.functions.push(SavedFunction {
            name: function.name.to_string(),
            module: function.module,
            locals: function.locals.iter().map(ToString::to_string).collect(),
            author: function.author,
            text: text.into(),
        });
    }

    fn finish(mut self, values: Vec<Vec<u8>>) -> Result<Snapshot> {
        while let Some((module, word)) = self.pending.pop() {
            self.follow(module, &word)?;
        }
        let mut random = self
            .interpreter
            .topics()
            .iter()
            .flat_map(|topic| topic.builtins)
            .filter(|builtin| builtin.is(Attribute::Random));
        let reaches_random_numbers = random
            .any(|builtin| self.takes_all || self.seen.contains(&(None, builtin.name().into())));
        let (mut found, names) = (self.found, &self.interpreter.names);
        let variables = self.interpreter.algebra.variables.borrow();
        let met =
            self.seen.iter().filter_map(|(_, name)| variables.existing(name)).sorted().dedup();
        found.order = met.map(|var| var.name().into()).collect();
        if !found.functions.is_empty() {
            found.structs = names
                .structs
                .iter()
                .map(|kind| (kind.name.clone(), kind.members.clone()))
                .collect();
            let declared =
                |module: &super::names::Module| module.functions.iter().cloned().sorted().collect();
            found.modules = names
                .modules
                .iter()
                .map(|module| (module.name.clone(), declared(module)))
                .collect();
        }
        found
            .variables
            .retain(|variable| variable.module.is_none_or(|module| module < found.modules.len()));
        found.functions.sort_by(|a, b| a.name.cmp(&b.name));
        found.variables.sort_by(|a, b| (a.module, &a.name).cmp(&(b.module, &b.name)));
        found.symbolic.sort();
        Ok(Snapshot { surroundings: found, values, reaches_random_numbers })
    }
}

impl Snapshot {
    /// Of `values` and what they can reach; or, `with_all`, of the whole session.
    pub fn take(interpreter: &Interpreter, values: &[Value], with_all: bool) -> Result<Self> {
        let (found, seen, pending, functions, slots) = Default::default();
        let mut collector =
            ReachSearch { interpreter, found, seen, pending, functions, slots, takes_all: false };
        if with_all {
            collector.take_all();
        }
        super::PACKAGE_VARIABLES.iter().for_each(|name| collector.meet(None, name));
        let settings = &interpreter.algebra.settings;
        let plain = postcard::to_stdvec(settings).map_err(|error| Fault::new(error.to_string()))?;
        collector.found.settings = [plain, collector.value(&settings.held_values())?];
        collector.found.author = Some(interpreter.author());
        collector.found.slip = interpreter.handed.as_ref().map(|slip| slip.packed(interpreter));
        let values = values.iter().map(|value| collector.value(value)).try_collect()?;
        collector.finish(values)
    }

    /// The key of work that depends on the first `count` values.
    pub fn key(&self, count: usize) -> Key {
        Key::of(&(&self.surroundings, &self.values[..count]))
    }

    pub fn bytes(&self) -> &[Vec<u8>] {
        &self.values
    }

    pub fn value(&self, index: usize, interpreter: &mut Interpreter) -> Result<Value> {
        from_bytes(interpreter, "a value", &self.values[index])
    }

    /// Gives a new interpreter the settings, functions and variables.
    pub fn restore(&self, interpreter: &mut Interpreter) -> Result<()> {
        let Surroundings {
            settings,
            author,
            slip,
            order,
            structs,
            modules,
            variables,
            functions,
            symbolic,
        } = &self.surroundings;
        interpreter.algebra.settings =
            postcard::from_bytes(&settings[0]).map_err(|error| Fault::new(error.to_string()))?;
        (interpreter.default_author, interpreter.handed) =
            (*author, slip.as_ref().map(Slip::unpacked));
        let table = interpreter.algebra.variables.get_mut();
        let order = order.iter().map(|name| table.named(name)).collect_vec();
        table.move_to_front(&order);
        structs
            .iter()
            .cloned()
            .for_each(|(name, members)| drop(interpreter.declare_struct(name, members)));
        for (index, (name, declared)) in modules.iter().enumerate() {
            interpreter.names.open(name);
            interpreter.names.modules[index].functions.extend(declared.iter().cloned());
        }
        interpreter.names.open_module = None;
        let held = from_bytes(interpreter, "the settings", &settings[1])?;
        interpreter.algebra.settings.hold(&held);
        for Variable { module, name, is_extern, value, slip } in variables {
            let value =
                value.as_ref().map(|bytes| from_bytes(interpreter, name, bytes)).transpose()?;
            let value = value.map_or(Stored::Unset, |value| {
                Stored::new(value, slip.as_ref().map(Slip::unpacked))
            });
            let Interpreter { names, globals, .. } = interpreter;
            names.externs.extend(is_extern.then(|| name.as_str().into()));
            module
                .map_or(&mut names.globals, |module| &mut names.modules[module].statics)
                .insert(name.as_str().into(), globals.len());
            globals.push(value);
        }
        for (name, bytes) in symbolic {
            let parts = Vec::<Value>::from_value(&from_bytes(interpreter, name, bytes)?, 0)?;
            let symbolic = Symbolic {
                parameters: Vec::<Var>::from_value(&parts[0], 0)?,
                formula: parts.get(1).cloned(),
            };
            interpreter.functions.define(name, Callee::Symbolic(Rc::new(symbolic)));
        }
        for definition in functions {
            let file = SourceFile::unsaved(
                &format!("{EXCERPT}{}", definition.name),
                definition.text.as_str(),
            );
            let unit = Rc::new(Preprocessor::default().run(file, &NoIncludes));
            if let Some(statement) = Statements::new(&unit).next().transpose()? {
                Compiler::for_copy(interpreter, &unit, definition).copy(
                    statement,
                    &definition.name,
                    &definition.locals,
                )?;
            }
        }
        Ok(())
    }
}

/// A place in a file, as plain data: the file's name and text, and the range.
type PackedLocation = (String, String, std::ops::Range<usize>);

/// An error or warning of an interpreter that was restored from a snapshot.
#[derive(Clone, Hash, Serialize, Deserialize)]
pub struct PackedFault {
    message: String,
    help: Option<String>,
    location: Option<PackedLocation>,
    calls: Vec<(String, PackedLocation)>,
}

impl From<&Fault> for PackedFault {
    fn from(fault: &Fault) -> Self {
        let plain = |at: &Location| (at.file.name.clone(), at.file.text.clone(), at.range.clone());
        Self {
            message: fault.message.clone(),
            help: fault.help.clone(),
            location: fault.location.as_ref().map(plain),
            calls: fault.calls.iter().map(|(name, at)| (name.to_string(), plain(at))).collect(),
        }
    }
}

impl Interpreter {
    /// The same fault, so that it points into the sources of this session.
    pub fn fault_from(&self, packed: PackedFault) -> Fault {
        let located = |(name, text, range): PackedLocation| {
            let function = name.strip_prefix(EXCERPT).and_then(|name| self.script_function(name));
            match function.filter(|f| f.unit.text[f.span.start..f.span.end] == text) {
                Some(function) => {
                    let start = function.span.start;
                    function
                        .unit
                        .locate(Span { start: start + range.start, end: start + range.end })
                }
                None => Location { file: SourceFile::unsaved(name.trim_start(), text), range },
            }
        };
        let calls = packed.calls.into_iter().map(|(name, at)| (name.into(), located(at))).collect();
        let fault = Fault::new(packed.message).located(packed.location.map(located)).through(calls);
        packed.help.into_iter().fold(fault, Fault::help)
    }

    /// Gives a warning of another interpreter as one of this.
    pub fn repeat_warning(&self, packed: PackedFault) -> Result<()> {
        let warning = self.fault_from(packed);
        let (location, subject) =
            (warning.location.clone(), warning.help.clone().unwrap_or_default());
        self.warn_at(warning, location, &subject)
    }
}
