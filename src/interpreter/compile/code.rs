//! Compiled expressions, with a fast path for arithmetic on machine words.
//!
//! An operation on constants, variables and other such operations has no side effects. So it is
//! first tried on words, in registers, and is evaluated afresh on general values if that fails.

use super::Closure;
use crate::interpreter::warnings::Author;
use crate::interpreter::{Interpreter, Stored, Trail};
use crate::syntax::Span;
use crate::syntax::tree::Binary;
use crate::value::{Algebra, Result, Value};

/// A failed attempt is repeated one level down, so this bounds the work that can be wasted.
const MAX_PURE_DEPTH: usize = 6;

pub enum Code {
    Constant(Value),
    /// A variable, with the slip to report if it is read before it is set.
    Variable(Slot, Trail),
    Pure(Box<Operation>),
    Computed(Closure<Value>),
}

pub struct Operation {
    left: Code,
    link: Link,
}

/// An operator with its right operand.
pub struct Link {
    pub operator: Binary,
    pub right: Code,
    pub span: Span,
    pub author: Author,
    /// For a test, the slip that it is to apply it to indeterminates or formulas.
    pub slip: Trail,
}

/// Where a variable lives.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Slot {
    Local(usize),
    Global(usize),
    /// Among the running call's variables that only `eval_str` has mentioned.
    Late(usize),
}

impl Slot {
    #[inline(always)]
    pub fn of(self, i: &mut Interpreter) -> &mut Stored {
        match self {
            Self::Local(index) => &mut i.locals[i.base + index],
            Self::Global(index) => &mut i.globals[index],
            Self::Late(index) => {
                let innermost = i.frames.len() - 1;
                &mut i.frames[innermost].late_locals()[index].1
            }
        }
    }
}

/// Drops a value, without a call if it is a word.
#[inline(always)]
pub fn discard(value: Value) {
    if let Value::Int(_) = value {
        std::mem::forget(value);
    }
}

/// The same value. A word that has just been returned is read in two halves, as it was written:
/// one wide read would have to wait for both writes to reach the cache.
#[inline(always)]
pub fn moved(value: Value) -> Value {
    match value {
        Value::Int(word) => {
            std::mem::forget(value);
            Value::Int(word)
        }
        other => other,
    }
}

impl Code {
    pub fn new(run: impl Fn(&mut Interpreter) -> Result<Value> + 'static) -> Self {
        Self::Computed(Box::new(run))
    }

    pub fn binary(left: Self, link: Link) -> Self {
        if let (Self::Constant(Value::Int(a)), Self::Constant(Value::Int(b))) = (&left, &link.right)
            && let Some(word) = on_words(link.operator, *a, *b)
        {
            return Self::Constant(Value::Int(word));
        }
        let is_pure = left.is_pure(MAX_PURE_DEPTH) && link.right.is_pure(MAX_PURE_DEPTH);
        let operation = Operation { left, link };
        if is_pure { Self::Pure(Box::new(operation)) } else { Self::new(move |i| operation.run(i)) }
    }

    fn is_pure(&self, depth: usize) -> bool {
        match self {
            Self::Constant(value) => matches!(value, Value::Int(_)),
            Self::Variable(..) => true,
            Self::Pure(op) => {
                depth > 0 && op.left.is_pure(depth - 1) && op.link.right.is_pure(depth - 1)
            }
            Self::Computed(_) => false,
        }
    }

    /// The value, if it is a word that can be found without side effects.
    #[inline(always)]
    pub fn word(&self, i: &mut Interpreter) -> Option<i64> {
        let value = match self {
            Self::Constant(value) => value,
            Self::Variable(slot, _) => match slot.of(i) {
                Stored::Sound(value) => value,
                _ => return None,
            },
            Self::Pure(operation) => return operation.word(i),
            Self::Computed(_) => return None,
        };
        if let Value::Int(word) = value { Some(*word) } else { None }
    }

    #[inline(always)]
    pub fn run(&self, i: &mut Interpreter) -> Result<Value> {
        match self {
            Self::Computed(run) => run(i),
            _ => self.word(i).map_or_else(|| self.run_generally(i), |word| Ok(Value::Int(word))),
        }
    }

    fn run_generally(&self, i: &mut Interpreter) -> Result<Value> {
        match self {
            Self::Constant(value) => Ok(value.clone()),
            Self::Variable(slot, if_unset) => Ok(match slot.of(i).clone() {
                Stored::Sound(value) => value,
                Stored::Unset => {
                    i.note(if_unset.clone());
                    Value::ZERO
                }
                slipped => i.fetched(slipped),
            }),
            Self::Pure(operation) => operation.run(i),
            Self::Computed(run) => run(i),
        }
    }

    /// The value, and the slip behind it.
    #[inline(always)]
    pub fn traced(&self, i: &mut Interpreter) -> Result<(Value, Trail)> {
        i.traced(|i| self.run(i))
    }

    /// Whether the value, in the code of this `author`, is not zero.
    #[inline(always)]
    pub fn holds(&self, i: &mut Interpreter, author: Author) -> Result<bool> {
        if let Some(word) = self.word(i) {
            return Ok(word != 0);
        }
        let outer = i.trail.take();
        let value = self.run_generally(i)?;
        i.trail = outer;
        let holds = i.algebra.is_true(&value, !i.is_lenient_with(author));
        discard(value);
        holds
    }

    pub fn run_all(codes: &[Self], i: &mut Interpreter) -> Result<Vec<Value>> {
        codes.iter().map(|code| code.run(i)).collect()
    }
}

impl Link {
    /// `left operator right`.
    #[inline(always)]
    pub fn after(&self, left: Value, i: &mut Interpreter) -> Result<Value> {
        let Self { operator, span, .. } = *self;
        if let Binary::And | Binary::Or = operator {
            let by_value = !i.is_lenient_with(self.author);
            let mut last = left;
            if i.algebra.is_true(&last, by_value)? == (operator == Binary::And) {
                self.note_slip(&last, i);
                last = self.right.run(i)?;
            }
            self.note_slip(&last, i);
            return Ok(i.algebra.is_true(&last, by_value)?.into());
        }
        let right = self.right.run(i)?;
        if let (&Value::Int(a), &Value::Int(b)) = (&left, &right)
            && let Some(word) = on_words(operator, a, b)
        {
            std::mem::forget((left, right));
            return Ok(Value::Int(word));
        }
        [&left, &right].into_iter().for_each(|operand| self.note_slip(operand, i));
        i.algebra
            .operate(operator, &left, &right, !i.is_lenient_with(self.author))
            .map_err(|fault| fault.at(span))
    }

    #[inline(always)]
    fn note_slip(&self, operand: &Value, i: &mut Interpreter) {
        if self.slip.is_some() && is_symbolic(operand) {
            i.trail.clone_from(&self.slip);
        }
    }
}

/// Whether a test of this value may have been meant as a condition on indeterminates.
pub fn is_symbolic(value: &Value) -> bool {
    matches!(value, Value::Polynomial(_) | Value::Fraction(_) | Value::Formula(_))
}

impl Operation {
    fn word(&self, i: &mut Interpreter) -> Option<i64> {
        on_words(self.link.operator, self.left.word(i)?, self.link.right.word(i)?)
    }

    fn run(&self, i: &mut Interpreter) -> Result<Value> {
        if !self.link.operator.is_test() {
            return self.link.after(self.left.run(i)?, i);
        }
        // To test a variable that has not been set is no slip.
        let (outcome, trail) = i.traced(|i| self.link.after(self.left.run(i)?, i))?;
        i.note(trail.filter(|slip| slip.is_test() && self.link.slip.is_some()));
        Ok(outcome)
    }
}

#[inline(always)]
fn on_words(operator: Binary, a: i64, b: i64) -> Option<i64> {
    match operator {
        Binary::Arithmetic(operator) => Algebra::on_words(operator, a, b),
        Binary::Compare(comparison) => Some(comparison.holds(a.cmp(&b)).into()),
        Binary::And => Some((a != 0 && b != 0).into()),
        Binary::Or => Some((a != 0 || b != 0).into()),
        Binary::Relate(_) | Binary::Connect(_) => None,
    }
}
