//! Slips: expressions that leave an ordinary number behind where an equation or an indeterminate was meant.
//!
//! `x<0` is just 0, and so is a variable that has never been set. Neither is an error by itself. So a slip
//! travels beside the values that are made from it, through variables, arguments and results, and is an error
//! once it reaches a system or an option. Arithmetic on words never meets one, and pays nothing.

use std::rc::Rc;

use serde::{Deserialize, Serialize};

use super::{Builtin, Interpreter, Options, PackedFault, Role};
use crate::syntax::{Span, Unit};
use crate::value::{Fault, Result, Value};

#[derive(Clone, Hash, Serialize, Deserialize)]
pub enum SlipKind {
    /// A comparison or a logical operator, by its sign.
    Test(String),
    Unset(String),
}

pub struct Slip {
    kind: SlipKind,
    place: SlipPlace,
}

enum SlipPlace {
    Here(Rc<Unit>, Span),
    /// A place in the interpreter that has sent the value.
    Abroad(PackedFault),
}

/// The slip behind a value, if there is one.
pub type Trail = Option<Rc<Slip>>;

/// A slip as plain data, for another interpreter.
pub type PackedSlip = (SlipKind, PackedFault);

/// What a variable holds.
#[derive(Clone, Default)]
pub enum Stored {
    Sound(Value),
    #[default]
    Unset,
    Slipped(Rc<(Value, Rc<Slip>)>),
}

impl Stored {
    #[inline]
    pub fn new(value: Value, trail: Trail) -> Self {
        match trail {
            None => Self::Sound(value),
            Some(slip) => Self::Slipped(Rc::new((value, slip))),
        }
    }

    pub fn parts(&self) -> (Value, Trail) {
        match self {
            Self::Sound(value) => (value.clone(), None),
            Self::Unset => (Value::ZERO, None),
            Self::Slipped(both) => (both.0.clone(), Some(both.1.clone())),
        }
    }
}

pub fn is_truth_value(value: &Value) -> bool {
    matches!(value, Value::Int(0 | 1))
}

impl Slip {
    pub fn new(kind: SlipKind, unit: &Rc<Unit>, span: Span) -> Rc<Self> {
        Rc::new(Self { kind, place: SlipPlace::Here(unit.clone(), span) })
    }

    pub fn is_test(&self) -> bool {
        matches!(self.kind, SlipKind::Test(_))
    }

    /// Whether it can still show in `value`. The outcome of a test does only as it is, perhaps in a list.
    pub fn shows_in(&self, value: &Value) -> bool {
        !self.is_test()
            || is_truth_value(value)
            || matches!(value, Value::List(_) | Value::Vector(_))
    }

    pub fn packed(&self, interpreter: &Interpreter) -> PackedSlip {
        (self.kind.clone(), (&self.fault(interpreter)).into())
    }

    pub fn unpacked((kind, fault): &PackedSlip) -> Rc<Self> {
        Rc::new(Self { kind: kind.clone(), place: SlipPlace::Abroad(fault.clone()) })
    }

    fn fault(&self, interpreter: &Interpreter) -> Fault {
        let location = match &self.place {
            SlipPlace::Here(unit, span) => unit.locate(*span),
            SlipPlace::Abroad(fault) => return interpreter.fault_from(fault.clone()),
        };
        match &self.kind {
            SlipKind::Test(sign) => {
                let meant = match sign.as_str() {
                    "==" => "an equation",
                    "&&" | "||" | "!" => "a formula",
                    _ => "an inequality",
                };
                Fault::new(format!("`{sign}` is decided at once, so this generator is just 1 or 0"))
                    .help(format!("{meant} is written with `@{sign}`"))
            }
            SlipKind::Unset(name) => Fault::new(format!(
                "the variable {name} has never been set, so it is 0"
            ))
            .help(format!(
                "indeterminates start with a lower-case letter, as in {}",
                name.to_lowercase()
            )),
        }
        .located(Some(location))
    }

    /// Fails if it spoils `value`, which is generators if `is_system`.
    pub(super) fn check(
        &self,
        value: &Value,
        is_system: bool,
        interpreter: &Interpreter,
    ) -> Result<()> {
        let shows = || {
            value.items().map_or(is_truth_value(value), |items| items.iter().any(is_truth_value))
        };
        if !self.is_test() || is_system && shows() { Err(self.fault(interpreter)) } else { Ok(()) }
    }
}

impl Interpreter {
    /// Records a slip behind the expression that is being evaluated.
    #[inline]
    pub fn note(&mut self, trail: Trail) {
        if let Some(slip) = trail
            && self.trail.as_ref().is_none_or(|earlier| earlier.is_test())
            && !self.algebra.settings.asir_compatible
        {
            self.trail = Some(slip);
        }
    }

    /// The result of `work` and the slip behind it, which the surrounding expression does not see.
    #[inline(always)]
    pub fn traced(
        &mut self,
        work: impl FnOnce(&mut Self) -> Result<Value>,
    ) -> Result<(Value, Trail)> {
        let outer = self.trail.take();
        let value = work(self);
        let own = std::mem::replace(&mut self.trail, outer);
        value.map(|value| {
            let own = own.filter(|slip| slip.shows_in(&value));
            (value, own)
        })
    }

    /// Fails if a slip spoils an argument or an option of a builtin.
    #[cold]
    pub(super) fn check_slips(
        &self,
        builtin: &Builtin,
        arguments: &[Value],
        trails: &[Trail],
        options: &Options,
    ) -> Result<()> {
        let takes_system = builtin.takes(Role::Generators);
        for ((parameter, value), slip) in builtin.parameters.iter().zip(arguments).zip(trails) {
            match (slip, parameter.role) {
                (None, _) | (_, Role::Other | Role::Homogenisation) => {}
                (_, role) if role != Role::Variables && !takes_system => {}
                (Some(slip), role) => {
                    slip.check(value, matches!(role, Role::Generators | Role::Operand), self)?
                }
            }
        }
        let Some(slip) = options.trail().filter(|_| takes_system) else { return Ok(()) };
        options
            .iter()
            .filter(|option| option.1.items().is_some())
            .try_for_each(|option| slip.check(&option.1, true, self))
    }

    /// The content of a variable, whose slip is noted.
    pub(super) fn fetched(&mut self, stored: Stored) -> Value {
        let (value, trail) = stored.parts();
        self.note(trail);
        value
    }
}
