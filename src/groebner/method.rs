//! What a caller says about a computation: where it takes place, and how it is to be done.

use super::reduce::Tuning;
use super::signature::SignatureOptions;
use crate::arith::Integer;
use crate::poly::{MonomialOrder, Poly};

/// The polynomial ring of a computation.
#[derive(Clone, Debug)]
pub struct Ambient {
    pub order: MonomialOrder,
    /// 0 or a prime.
    pub characteristic: Integer,
    /// The defining polynomials of a tower of algebraic numbers, newest first. These numbers are
    /// the last variables of all polynomials, these included.
    pub roots: Vec<Poly<Integer>>,
}

impl Ambient {
    pub fn new(order: MonomialOrder, characteristic: Integer) -> Self {
        Self { order, characteristic, roots: Vec::new() }
    }

    /// Whether an algebraic number occurs in the head coefficient of `f`.
    pub fn head_holds_root(&self, f: &Poly<Integer>) -> bool {
        if self.roots.is_empty() {
            return false;
        }
        let (nvars, first_root) = (self.order.nvars(), f.nvars() - self.roots.len());
        let head = f.monomials().max_by(|a, b| self.order.compare(a, b)).unwrap_or(&[]);
        f.monomials().any(|m| m[..nvars] == head[..nvars] && m[first_root..].iter().any(|&e| e > 0))
    }

    /// The same characteristic and no roots, with other variables or another order.
    pub fn with_order(&self, order: MonomialOrder) -> Self {
        Self::new(order, self.characteristic.clone())
    }

    /// How many variables of these polynomials belong to the coefficients.
    pub(super) fn parameters(&self, polynomials: &[Poly<Integer>]) -> usize {
        polynomials.first().map_or(0, |f| f.nvars() - self.order.nvars())
    }
}

#[derive(Clone, Copy)]
pub enum Algorithm {
    /// Whatever promises to be fastest. Of the rest of the method, only checks and route apply.
    Automatic,
    Buchberger,
    /// Over Q, with `crt`, rows are reduced by Chinese remaindering; without, one by one in Z.
    F4 {
        crt: bool,
    },
    Signature(SignatureOptions),
}

/// The prime modulo which zero reductions are foreseen, in characteristic 0.
#[derive(Clone)]
pub enum TracePrime {
    /// There is no trace.
    None,
    /// Primes are tried until one is lucky.
    Any,
    /// This one only. If it is unlucky, so is the result.
    Only(Integer),
}

/// What is verified of a candidate that comes from a trace or from Chinese remaindering.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Checks {
    /// Its S-polynomials reduce to zero.
    pub pairs: bool,
    /// The generators reduce to zero.
    pub generators: bool,
    /// It lies in the ideal. A trace has this by construction.
    pub membership: bool,
}

impl Checks {
    pub const ALL: Self = Self { pairs: true, generators: true, membership: true };
    pub const MEMBERSHIP: Self = Self { membership: true, ..Self::NONE };
    pub const NONE: Self = Self { pairs: false, generators: false, membership: false };
}

/// How parameters and algebraic numbers are treated.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Route {
    Automatic,
    /// As coefficients.
    Direct,
    /// As the least variables of an elimination order.
    Elimination,
}

#[derive(Clone)]
pub struct Method {
    pub algorithm: Algorithm,
    pub homogenise: bool,
    pub trace: TracePrime,
    pub checks: Checks,
    pub route: Route,
    pub tuning: Tuning,
    /// Whether Buchberger's algorithm selects by sugar, and not by degree.
    pub sugar: bool,
    /// Whether Buchberger's algorithm reduces below the head.
    pub tails: bool,
    /// Whether the tails of the result are reduced.
    pub reduced: bool,
}

impl Method {
    /// The plain algorithm, with a reduced and certain result.
    pub fn new(algorithm: Algorithm) -> Self {
        Self {
            algorithm,
            homogenise: false,
            trace: TracePrime::None,
            checks: Checks::ALL,
            route: Route::Automatic,
            tuning: Tuning::default(),
            sugar: true,
            tails: true,
            reduced: true,
        }
    }
}
