//! Compiles syntax trees to closures, resolving every name on the way.
//!
//! Declarations (`extern`, `module`, `static`, `localf`, `struct`) take effect here, so they hold
//! for all code compiled after them. So does the first mention of an indeterminate.

mod call;
mod expression;
mod literal;
mod place;
mod statement;

use std::rc::Rc;

use super::Interpreter;
use super::fault::Result;
use super::value::Value;
use crate::syntax::Unit;

type Closure<T> = Box<dyn Fn(&mut Interpreter) -> Result<T>>;

/// A compiled statement.
pub type Step = Closure<Flow>;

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

/// A compiled expression. The commonest operands need no call.
pub enum Code {
    Constant(Value),
    Variable(Slot),
    Computed(Closure<Value>),
}

impl Code {
    fn new(run: impl Fn(&mut Interpreter) -> Result<Value> + 'static) -> Self {
        Self::Computed(Box::new(run))
    }

    #[inline(always)]
    pub fn run(&self, interpreter: &mut Interpreter) -> Result<Value> {
        let copy = |value: &Value| match *value {
            Value::Int(n) => Value::Int(n),
            _ => value.clone(),
        };
        match self {
            Self::Constant(value) => Ok(copy(value)),
            Self::Variable(slot) => Ok(copy(slot.of(interpreter))),
            Self::Computed(run) => run(interpreter),
        }
    }

    fn run_all(codes: &[Self], interpreter: &mut Interpreter) -> Result<Vec<Value>> {
        codes.iter().map(|code| code.run(interpreter)).collect()
    }
}

/// Where a variable lives.
#[derive(Clone, Copy)]
pub enum Slot {
    Local(usize),
    Global(usize),
    /// Among the running call's variables that only `eval_str` has mentioned.
    Late(usize),
}

impl Slot {
    #[inline(always)]
    fn of(self, interpreter: &mut Interpreter) -> &mut Value {
        match self {
            Self::Local(index) => &mut interpreter.locals[interpreter.base + index],
            Self::Global(index) => &mut interpreter.globals[index],
            Self::Late(index) => {
                let innermost = interpreter.frames.len() - 1;
                &mut interpreter.frames[innermost].late_locals[index].1
            }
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
    /// A data file, in which it is an indeterminate like any other name.
    Data,
}

pub struct Compiler<'a> {
    interpreter: &'a mut Interpreter,
    unit: &'a Rc<Unit>,
    scope: Scope,
    module: Option<usize>,
    in_loop: bool,
}

impl<'a> Compiler<'a> {
    pub fn top_level(interpreter: &'a mut Interpreter, unit: &'a Rc<Unit>) -> Self {
        let module = interpreter.names.open_module;
        Self { interpreter, unit, scope: Scope::TopLevel, module, in_loop: false }
    }

    pub fn in_running_function(interpreter: &'a mut Interpreter, unit: &'a Rc<Unit>) -> Self {
        match interpreter.frames.last().and_then(|frame| frame.function.clone()) {
            Some(function) => Self {
                scope: Scope::Running(function.locals.clone()),
                module: function.module,
                ..Self::top_level(interpreter, unit)
            },
            None => Self::top_level(interpreter, unit),
        }
    }

    pub fn for_data(interpreter: &'a mut Interpreter, unit: &'a Rc<Unit>) -> Self {
        Self { scope: Scope::Data, module: None, ..Self::top_level(interpreter, unit) }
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
            _ if names.externs.contains(name) => self.global(name),
            (Scope::Function(locals), _) => {
                locals.push(name.into());
                Slot::Local(locals.len() - 1)
            }
            (Scope::Running(_), Some(frame)) => {
                let late = &mut frame.late_locals;
                Slot::Late(late.iter().position(|local| &*local.0 == name).unwrap_or_else(|| {
                    late.push((name.into(), Value::ZERO));
                    late.len() - 1
                }))
            }
            _ => self.global(name),
        }
    }

    fn global(&mut self, name: &str) -> Slot {
        let Interpreter { names, globals, .. } = &mut *self.interpreter;
        Slot::Global(*names.globals.entry(name.into()).or_insert_with(|| {
            globals.push(Value::ZERO);
            globals.len() - 1
        }))
    }

    fn text(&self, span: crate::syntax::Span) -> &'a str {
        &self.unit.text[span.start..span.end]
    }
}
