//! The number of distinct complex solutions, for all values of the parameters.

use itertools::Itertools;

use super::hermite::{Hermite, pivots};
use super::{Conjunction, Relation};
use crate::arith::{Integer, Integers};
use crate::error::Result;
use crate::factor::PolyMatrix;
use crate::logic::Proposition;
use crate::parametric::{Case, Region, Space, unmerged_system};
use crate::poly::{Generator, MonomialOrder, Ring};

/// How many solutions there are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Count {
    Finite(usize),
    Infinite,
}

impl std::ops::Add for Count {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        if let (Self::Finite(a), Self::Finite(b)) = (self, other) {
            Self::Finite(a + b)
        } else {
            Self::Infinite
        }
    }
}

/// Each number that occurs, in ascending order, and where it does. No order relation occurs in the `alternatives`.
pub fn classification(
    alternatives: &[Conjunction],
    ring: &Ring,
    space: &Space,
) -> Result<Vec<(Proposition, Count)>> {
    let mut cases = vec![Case { region: Region::everything(space)?, value: Count::Finite(0) }];
    for conjunction in disjoint(alternatives) {
        let parts = space.context.map(cases, |Case { region, value }| {
            let more = counts(&conjunction, ring, &region, space)?.into_iter();
            Ok(more.map(|case| Case { value: value + case.value, ..case }).collect_vec())
        })?;
        cases = parts.concat();
    }
    Ok(space.propositions(cases)?.into_iter().sorted_by_key(|case| case.1).collect())
}

/// Conjunctions that have the solutions of the `alternatives`, and share none.
fn disjoint(alternatives: &[Conjunction]) -> Vec<Conjunction> {
    // The ways in which a conjunction fails, by the first of its conditions that does.
    let failures = |earlier: &Conjunction| {
        let failure = |(index, (f, relation)): (usize, &(_, Relation))| {
            let opposite =
                if *relation == Relation::Zero { Relation::NonZero } else { Relation::Zero };
            [&earlier.0[..index], &[(Clone::clone(f), opposite)]].concat()
        };
        earlier.0.iter().enumerate().map(failure).collect_vec()
    };
    let is_consistent = |conditions: &Vec<(_, Relation)>| {
        conditions
            .iter()
            .array_combinations()
            .all(|[a, b]: [&(Generator, _); 2]| a.0 != b.0 || a.1 == b.1)
    };
    let mut all = Vec::new();
    for (index, own) in alternatives.iter().enumerate() {
        let mut parts = vec![own.0.clone()];
        for earlier in &alternatives[..index] {
            let longer = parts
                .into_iter()
                .cartesian_product(failures(earlier))
                .map(|(part, failure)| [part, failure].concat());
            parts = longer.filter(is_consistent).collect();
        }
        all.extend(parts.into_iter().map(Conjunction));
    }
    all
}

/// The inverse of what must not vanish is one more unknown.
fn counts(
    conjunction: &Conjunction,
    ring: &Ring,
    region: &Region,
    space: &Space,
) -> Result<Vec<Case<Count>>> {
    let (mut equations, nonzero, mut ring) =
        (conjunction.equations(), conjunction.nonzero(), ring.clone());
    if !nonzero.is_empty() {
        let product = nonzero
            .iter()
            .unique()
            .try_fold(ring.one(), |product, f| ring.mul(&product, f, &space.context))?;
        let old = (1..=ring.width()).collect_vec();
        ring = ring.with_order(MonomialOrder::grevlex(ring.nvars() + 1));
        equations = equations.iter().map(|f| f.remap(ring.width(), &old)).collect();
        equations
            .push(product.remap(ring.width(), &old).mul_power(0, 1)?.sub(&ring.one(), &Integers));
    }
    let cases = space.context.map(
        unmerged_system(&equations, &ring, region, space)?,
        |Case { region, value }| match Hermite::new(&value, &ring, space)? {
            Some(hermite) => ranks(&hermite.form(&ring.one())?, &region.parts(space)?, space),
            None => Ok(vec![Case { region, value: Count::Infinite }]),
        },
    )?;
    Ok(cases.concat())
}

fn ranks(form: &PolyMatrix<Integer>, parts: &[Region], space: &Space) -> Result<Vec<Case<Count>>> {
    let cases = space.context.map(parts, |part| {
        let zero = &part.variety().basis;
        let minors = pivots(form, zero, space)?;
        let exceptions = match minors.last() {
            Some(last) => space.loci_of(&space.beyond(std::slice::from_ref(last), zero)?)?,
            None => Vec::new(),
        };
        let own =
            Case { region: part.outside(&exceptions, space)?, value: Count::Finite(minors.len()) };
        Ok([vec![own], ranks(form, &part.parts_within(&exceptions, space)?, space)?].concat())
    })?;
    Ok(cases.into_iter().flatten().filter(|case| !case.region.is_empty()).collect())
}
