//! The fields of coefficients.

use std::fmt;
use std::sync::Arc;

use super::Poly;
use crate::arith::Integer;

/// A field, as a tower over Q or GF(p).
///
/// An element is held as an integer polynomial in the field's *generators*: its parameters, then
/// its roots, newest first. Fractions are never needed, since ideals do not mind a non-zero factor.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Field {
    Rationals,
    /// GF(p) for a prime of any size. Integers lie in `0..p`.
    Prime(Integer),
    /// Q or GF(p) with roots adjoined. `tower` holds their defining polynomials, newest first, as
    /// polynomials in the roots alone.
    Algebraic {
        base: Box<Field>,
        tower: Arc<[Poly<Integer>]>,
    },
    /// The rational functions of some parameters, over a field that has none.
    Functions {
        base: Box<Field>,
        parameters: usize,
    },
}

impl Field {
    /// Q for 0, and otherwise GF(p).
    pub fn of_characteristic(p: Integer) -> Self {
        if p.is_zero() { Self::Rationals } else { Self::Prime(p) }
    }

    /// Q or GF(p), with the roots of `tower`.
    pub fn with_roots(self, tower: Vec<Poly<Integer>>) -> Self {
        debug_assert!(self.is_prime_field() && tower.iter().all(|f| f.nvars() == tower.len()));
        if tower.is_empty() {
            self
        } else {
            Self::Algebraic { base: self.into(), tower: tower.into() }
        }
    }

    pub fn with_parameters(self, parameters: usize) -> Self {
        debug_assert_eq!(self.parameters(), 0);
        if parameters == 0 { self } else { Self::Functions { base: self.into(), parameters } }
    }

    /// Whether this is Q or GF(p) itself.
    pub fn is_prime_field(&self) -> bool {
        matches!(self, Self::Rationals | Self::Prime(_))
    }

    /// The Q or GF(p) within.
    pub fn prime_field(&self) -> &Self {
        match self {
            Self::Algebraic { base, .. } | Self::Functions { base, .. } => base.prime_field(),
            prime => prime,
        }
    }

    /// The field without its parameters.
    pub fn constants(&self) -> &Self {
        if let Self::Functions { base, .. } = self { base } else { self }
    }

    pub fn characteristic(&self) -> &Integer {
        const ZERO: &Integer = &Integer::ZERO;
        if let Self::Prime(p) = self.prime_field() { p } else { ZERO }
    }

    pub fn parameters(&self) -> usize {
        if let Self::Functions { parameters, .. } = self { *parameters } else { 0 }
    }

    /// The defining polynomials of the roots.
    pub fn tower(&self) -> &[Poly<Integer>] {
        if let Self::Algebraic { tower, .. } = self.constants() { tower } else { &[] }
    }

    /// The number of parameters and roots.
    pub fn generators(&self) -> usize {
        self.parameters() + self.tower().len()
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let plural = |count| if count == 1 { "" } else { "s" };
        match self {
            Self::Rationals => write!(f, "Q"),
            Self::Prime(p) => write!(f, "GF({p})"),
            Self::Algebraic { base, tower } => {
                write!(f, "{base} with {} algebraic number{}", tower.len(), plural(tower.len()))
            }
            Self::Functions { base, parameters } => {
                write!(
                    f,
                    "the functions of {parameters} parameter{} over {base}",
                    plural(*parameters)
                )
            }
        }
    }
}
