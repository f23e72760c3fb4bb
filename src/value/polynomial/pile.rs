//! Sums that are put off, so that adding to a long polynomial in a loop does not copy it each time.
//!
//! A pile is a long polynomial and the short ones that have been added to it since. It is added up
//! when it is first read, or when the short ones have half as many terms as the long one. So a term
//! costs logarithmic time, and a pile is known to be neither zero nor constant.

use std::cell::RefCell;
use std::rc::Rc;

use crate::arith::Integer;
use crate::syntax::tree::Arithmetic;
use crate::value::{Number, Polynomial};

/// A shorter polynomial is copied.
const LONG: usize = 48;

/// Coefficients whose sums cannot fail.
#[derive(Clone, PartialEq)]
pub enum Summands {
    Rational,
    /// Too small to overflow.
    Doubles,
    Modulo(Integer),
}

impl Summands {
    pub fn of(number: &Number) -> Option<Self> {
        match number {
            Number::Integer(n) if n.bits() < 1 << 20 => Some(Self::Rational),
            Number::Ratio(q) if q.denom().bits() < 1 << 10 => Some(Self::Rational),
            Number::Double(x) if x.value.abs() < 1e290 => Some(Self::Doubles),
            Number::Residue(_, p) => Some(Self::Modulo(p.clone())),
            _ => None,
        }
    }

    /// The one kind that all of `kinds` are.
    pub fn common(mut kinds: impl Iterator<Item = Option<Self>>) -> Option<Self> {
        let first = kinds.next()?;
        first.clone().filter(|_| kinds.all(|kind| kind == first))
    }
}

type Summand = Rc<Polynomial>;

#[derive(Clone)]
pub struct Pile {
    pub base: Summand,
    /// Shared with the piles that this one grew from and into; its own are the first `count`.
    parts: Rc<RefCell<Vec<(Arithmetic, Summand)>>>,
    count: usize,
    /// How many more terms it takes.
    room: usize,
    pub coefficients: Summands,
}

impl Pile {
    /// `base op part`, where `op` adds or subtracts, if it is worth putting off.
    pub fn start(base: &Summand, op: Arithmetic, part: &Summand) -> Option<Self> {
        let length = base.len();
        if length < LONG.max(8 * part.len()) {
            return None;
        }
        let (coefficients, parts) = (base.coefficients()?, Rc::default());
        Self { base: base.clone(), parts, count: 0, room: length / 2, coefficients }.with(op, part)
    }

    /// `self op part`, unless the pile is full or has grown in another way.
    pub fn with(&self, op: Arithmetic, part: &Summand) -> Option<Self> {
        let room = self.room.checked_sub(part.len())?;
        let fits = part.coefficients()? == self.coefficients;
        let mut parts = self.parts.borrow_mut();
        (fits && parts.len() == self.count).then(|| {
            parts.push((op, part.clone()));
            Self { count: self.count + 1, room, ..self.clone() }
        })
    }

    /// What has been added to the base or subtracted from it, in that order.
    pub fn parts(&self) -> Vec<(Arithmetic, Summand)> {
        self.parts.borrow()[..self.count].to_vec()
    }
}
