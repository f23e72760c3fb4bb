//! Propositions about the signs of polynomials.

mod signs;

pub use signs::Signs;

use crate::error::Result;
use crate::poly::Generator;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Quantifier {
    Exists,
    ForAll,
}

/// A formula whose atoms compare polynomials with 0. It holds no negation, since that of an atom is an atom.
///
/// Invariant: a conjunction has no conjunction among its parts and never exactly one part, and likewise a disjunction.
/// A variable that a quantifier binds occurs nowhere outside it.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Proposition<P = Generator> {
    Atom(P, Signs),
    /// Without parts it is true.
    And(Vec<Self>),
    /// Without parts it is false.
    Or(Vec<Self>),
    Quantified(Quantifier, Vec<usize>, Box<Self>),
}

impl<P> Proposition<P> {
    pub const TRUE: Self = Self::And(Vec::new());
    pub const FALSE: Self = Self::Or(Vec::new());

    pub fn constant(truth: bool) -> Self {
        if truth { Self::TRUE } else { Self::FALSE }
    }

    pub fn atom(f: P, signs: Signs) -> Self {
        Signs::ANY.decides(signs).map_or(Self::Atom(f, signs), Self::constant)
    }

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

    pub fn quantified(self, quantifier: Quantifier, variables: Vec<usize>) -> Self {
        if variables.is_empty() || self.truth().is_some() {
            self
        } else {
            Self::Quantified(quantifier, variables, self.into())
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

    pub fn negated(self) -> Self {
        match self {
            Self::Atom(f, signs) => Self::Atom(f, !signs),
            Self::And(parts) => Self::Or(parts.into_iter().map(Self::negated).collect()),
            Self::Or(parts) => Self::And(parts.into_iter().map(Self::negated).collect()),
            Self::Quantified(quantifier, variables, body) => {
                let dual = if quantifier == Quantifier::Exists {
                    Quantifier::ForAll
                } else {
                    Quantifier::Exists
                };
                body.negated().quantified(dual, variables)
            }
        }
    }

    /// The propositions directly inside this one.
    pub fn parts(&self) -> &[Self] {
        match self {
            Self::Atom(..) => &[],
            Self::And(parts) | Self::Or(parts) => parts,
            Self::Quantified(.., body) => std::slice::from_ref(body),
        }
    }

    /// Propositions, none a conjunction, whose conjunction this is.
    pub fn conjuncts(&self) -> &[Self] {
        if let Self::And(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    /// Propositions, none a disjunction, whose disjunction this is.
    pub fn disjuncts(&self) -> &[Self] {
        if let Self::Or(parts) = self { parts } else { std::slice::from_ref(self) }
    }

    pub fn as_atom(&self) -> Option<(&P, Signs)> {
        if let Self::Atom(f, signs) = self { Some((f, *signs)) } else { None }
    }

    /// The polynomials of the conjuncts that are equations.
    pub fn equations(&self) -> impl Iterator<Item = &P> {
        self.conjuncts()
            .iter()
            .filter_map(Self::as_atom)
            .filter(|atom| atom.1 == Signs::ZERO)
            .map(|atom| atom.0)
    }

    /// All atoms, from left to right.
    pub fn atoms(&self) -> impl Iterator<Item = (&P, Signs)> {
        let mut pending = vec![self];
        let next = move || {
            let part = pending.pop()?;
            pending.extend(part.parts().iter().rev());
            Some(part)
        };
        std::iter::from_fn(next).filter_map(Self::as_atom)
    }

    pub fn is_deeper_than(&self, depth: usize) -> bool {
        self.parts().iter().any(|part| depth == 0 || part.is_deeper_than(depth - 1))
    }

    pub fn has_quantifier(&self) -> bool {
        matches!(self, Self::Quantified(..)) || self.parts().iter().any(Self::has_quantifier)
    }

    /// The proposition with `map` of each atom in its place. Parts after a decisive one are not looked at.
    pub fn map_atoms<Q>(
        &self,
        map: &mut impl FnMut(&P, Signs) -> Result<Proposition<Q>>,
    ) -> Result<Proposition<Q>> {
        match self {
            Self::Atom(f, signs) => map(f, *signs),
            Self::Quantified(quantifier, variables, body) => {
                Ok(body.map_atoms(map)?.quantified(*quantifier, variables.clone()))
            }
            _ => {
                let images = self.parts().iter().map(|part| part.map_atoms(map));
                itertools::process_results(images, |images| {
                    Proposition::joined(matches!(self, Self::And(_)), images)
                })
            }
        }
    }

    /// The same proposition in other polynomials and other bound variables.
    pub fn renamed<Q>(
        &self,
        polynomial: &impl Fn(&P) -> Q,
        variable: &impl Fn(usize) -> usize,
    ) -> Proposition<Q> {
        let mut parts = self.parts().iter().map(|part| part.renamed(polynomial, variable));
        match self {
            Self::Atom(f, signs) => Proposition::Atom(polynomial(f), *signs),
            Self::Quantified(quantifier, bound, _) => Proposition::and(parts.next())
                .quantified(*quantifier, bound.iter().copied().map(variable).collect()),
            _ => Proposition::joined(matches!(self, Self::And(_)), parts),
        }
    }

    /// Its value, if the signs that are `possible` for each polynomial decide it.
    pub fn value(&self, possible: &impl Fn(&P) -> Signs) -> Option<bool> {
        let decisive = match self {
            Self::Atom(f, signs) => return possible(f).decides(*signs),
            _ => matches!(self, Self::Or(_)),
        };
        let mut outcome = Some(!decisive);
        for part in self.parts() {
            match part.value(possible) {
                Some(value) if value == decisive => return Some(decisive),
                value => outcome = outcome.and(value),
            }
        }
        outcome
    }
}
