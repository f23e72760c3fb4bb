//! What a list is, where its items do not tell: the ring of a basis, or of a segment of a comprehensive system.
//!
//! It is part of the list's first cell, and is saved with it. It changes neither how the list prints in a
//! script nor how it compares.

use super::Var;
use crate::arith::Integer;
use crate::poly::MonomialOrder;

/// What kind of result a list is. The numbers are those of the `bsave` format.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ResultKind {
    Basis = 0,
    /// `[E,N,G]`
    Segment = 1,
    /// A segment whose third item is no basis.
    Case = 2,
    /// A formula with the solutions that hold under it, or their number.
    Outcome = 3,
    /// `[[c,1],[f1,e1],...]`
    Factors = 4,
}

impl ResultKind {
    pub const ALL: [Self; 5] =
        [Self::Basis, Self::Segment, Self::Case, Self::Outcome, Self::Factors];
}

pub struct Provenance {
    pub kind: ResultKind,
    pub vars: Vec<Var>,
    pub order: MonomialOrder,
    pub characteristic: Integer,
}
