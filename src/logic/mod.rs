//! Propositions about the signs of polynomials.

mod signs;

pub use signs::Signs;

use crate::poly::Generator;

/// A formula whose atoms compare polynomials with 0. It holds no negation, since that of an atom is an atom.
///
/// Invariant: a conjunction has no conjunction among its parts and never exactly one part, and likewise a disjunction.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Proposition {
    Atom(Generator, Signs),
    /// Without parts it is true.
    And(Vec<Self>),
    /// Without parts it is false.
    Or(Vec<Self>),
}

impl Proposition {
    pub fn and(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(true, parts)
    }

    pub fn or(parts: impl IntoIterator<Item = Self>) -> Self {
        Self::joined(false, parts)
    }

    /// The conjunction of `parts`, or else their disjunction.
    pub fn joined(is_conjunction: bool, parts: impl IntoIterator<Item = Self>) -> Self {
        let mut flat = Vec::new();
        for part in parts {
            match (part, is_conjunction) {
                (Self::And(inner), true) | (Self::Or(inner), false) => flat.extend(inner),
                (part, _) if part.truth().is_some() => return part,
                (part, _) => flat.push(part),
            }
        }
        match is_conjunction {
            _ if flat.len() == 1 => flat.remove(0),
            true => Self::And(flat),
            false => Self::Or(flat),
        }
    }

    /// Its value, if it is one of the two constants.
    pub fn truth(&self) -> Option<bool> {
        match self {
            Self::And(parts) if parts.is_empty() => Some(true),
            Self::Or(parts) if parts.is_empty() => Some(false),
            _ => None,
        }
    }
}
