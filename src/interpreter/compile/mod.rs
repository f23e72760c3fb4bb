//! Compiles syntax trees to closures, resolving every name on the way.
//!
//! Declarations (`extern`, `module`, `static`, `localf`, `struct`) take effect here, so they hold
//! for all code compiled after them. So does the first mention of an indeterminate.

mod call;
mod code;
mod expression;
mod literal;
mod place;
mod quote;
mod statement;

use std::rc::Rc;

use code::{Code, Slot, discard, moved};

use super::loading::Library;
use super::slips::{Slip, SlipKind, Trail};
use super::warnings::Author;
use super::{Interpreter, Stored};
use crate::syntax::Unit;
use crate::value::{Result, Value};

/// From this many operands on, a chain is run by a loop, and a sum is added in a balanced tree.
const LONG_CHAIN: usize = 8;

type Closure<T> = Box<dyn Fn(&mut Interpreter) -> Result<T>>;

/// A compiled statement.
pub type CompiledStatement = Closure<Flow>;

/// How a statement ends.
pub enum Flow {
    /// Normally, with this value.
    Next(Value),
    Return(Value),
    Break,
    Continue,
}

impl Flow {
    #[inline]
    pub fn into_value(self) -> Value {
        match self {
            Self::Next(value) | Self::Return(value) => value,
            Self::Break | Self::Continue => Value::ZERO,
        }
    }
}

/// What a capitalised name means.
enum Scope {
    TopLevel,
    /// The body of a `def`, with its local variables so far.
    Function(Vec<Rc<str>>),
    /// Text run by `eval_str` inside a function with these local variables.
    Running(Vec<Rc<str>>),
}

pub struct Compiler<'a> {
    interpreter: &'a mut Interpreter,
    unit: &'a Rc<Unit>,
    scope: Scope,
    module: Option<usize>,
    in_loop: bool,
    author: Author,
    /// The variable that the expression is assigned to. As in `S = S+x`, it may start from 0.
    target: Option<Slot>,
    /// Whether this is the text of `eval_str`.
    is_string: bool,
    /// The options that the function asks for by name.
    options: Vec<Rc<str>>,
}

impl<'a> Compiler<'a> {
    pub fn top_level(interpreter: &'a mut Interpreter, unit: &'a Rc<Unit>) -> Self {
        let module = interpreter.names.open_module;
        let author = match interpreter.loader.in_package {
            _ if Library::embeds(&unit.file) => Author::Rasir,
            true => Author::Package,
            false => Author::User,
        };
        Self {
            interpreter,
            unit,
            scope: Scope::TopLevel,
            module,
            in_loop: false,
            author,
            target: None,
            is_string: false,
            options: Vec::new(),
        }
    }

    /// A compiler for a function that was copied from another interpreter.
    pub(super) fn for_copy(
        interpreter: &'a mut Interpreter,
        unit: &'a Rc<Unit>,
        of: &super::snapshot::SavedFunction,
    ) -> Self {
        Self { module: of.module, author: of.author, ..Self::top_level(interpreter, unit) }
    }

    pub fn in_running_function(interpreter: &'a mut Interpreter, unit: &'a Rc<Unit>) -> Self {
        let author =
            if interpreter.author() == Author::Package { Author::Package } else { Author::User };
        let function = interpreter.frames.last().and_then(|frame| frame.function.clone());
        let outside = Self { author, is_string: true, ..Self::top_level(interpreter, unit) };
        match function {
            Some(function) => Self {
                scope: Scope::Running(function.locals.clone()),
                module: function.module,
                ..outside
            },
            None => outside,
        }
    }

    fn is_sealed(&self) -> bool {
        self.author == Author::Rasir
    }

    /// Only the user's code can slip.
    fn slip(&self, kind: SlipKind, span: crate::syntax::Span) -> Trail {
        (self.author == Author::User).then(|| Slip::new(kind, self.unit, span))
    }

    /// Looks among the locals so far, the module's statics, and the externs, in that order.
    fn slot(&mut self, name: &str) -> Slot {
        let names = &self.interpreter.names;
        if let Scope::Function(locals) | Scope::Running(locals) = &self.scope
            && let Some(index) = locals.iter().position(|local| &**local == name)
        {
            return Slot::Local(index);
        }
        if let Some(&index) = self.module.and_then(|module| names.modules[module].statics.get(name))
        {
            return Slot::Global(index);
        }
        match (&mut self.scope, self.interpreter.frames.last_mut()) {
            _ if names.externs.contains(name) && self.author != Author::Rasir => self.global(name),
            (Scope::Function(locals), _) => {
                locals.push(name.into());
                Slot::Local(locals.len() - 1)
            }
            (Scope::Running(_), Some(frame)) => {
                let late = frame.late_locals();
                Slot::Late(late.iter().position(|local| &*local.0 == name).unwrap_or_else(|| {
                    late.push((name.into(), Stored::Unset));
                    late.len() - 1
                }))
            }
            _ => self.global(name),
        }
    }

    fn global(&mut self, name: &str) -> Slot {
        let Interpreter { names, globals, .. } = &mut *self.interpreter;
        Slot::Global(*names.globals.entry(name.into()).or_insert_with(|| {
            globals.push(Stored::Unset);
            globals.len() - 1
        }))
    }

    fn text(&self, span: crate::syntax::Span) -> &'a str {
        &self.unit.text[span.start..span.end]
    }
}
