//! Solutions in closed form for all values of the parameters.
//!
//! Over an irreducible variety of parameters, the components that lie over all of it give the solutions at nearly
//! all its points. The exceptions are the loci over which something that is generically small grows: another
//! component, the meeting of two, or the part of one where an initial, a derivative or an inequation vanishes. Off the
//! exceptions of its generic basis, the fibres of such an ideal keep their dimension. The exceptions are treated in
//! the same way.

use itertools::Itertools;

use super::chain::{Chain, Ground};
use super::expression::{ClosedForm, Expression};
use super::{listed, minimal};
use crate::arith::Integers;
use crate::error::Result;
use crate::logic::Proposition;
use crate::parametric::{Case, Region, Space, generic_basis};
use crate::poly::{Generator, MonomialOrder, Ring};
use crate::solve::Conjunction;

/// The solutions of any one of the `alternatives`, which hold no order relation. Infinitely many are given as families.
pub fn solutions_by_cases(
    alternatives: &[Conjunction],
    ring: &Ring,
    space: &Space,
) -> Result<Vec<(Proposition, Vec<Vec<Expression>>)>> {
    let space = &space.clone().with_primes_only();
    let cases = cover(&Region::everything(space)?.parts(space)?, alternatives, ring, space)?;
    space.propositions(
        cases
            .into_iter()
            .map(|Case { region, value }| Case { region, value: listed(value) })
            .collect(),
    )
}

fn cover(
    parts: &[Region],
    alternatives: &[Conjunction],
    ring: &Ring,
    space: &Space,
) -> Result<Vec<Case<Vec<ClosedForm>>>> {
    let cases = space.context.map(parts, |part| {
        let ground = Ground {
            ring,
            space,
            zero: &part.variety().basis,
            walls: &part.walls(),
            is_flat: true,
        };
        let (value, degeneracies) = generic_forms(&ground, part, alternatives)?;
        let mut exceptions = Vec::new();
        for degeneracy in degeneracies.into_iter().unique() {
            let unknowns = degeneracy[0].nvars() - space.parameters();
            exceptions.extend(
                generic_basis(
                    &degeneracy,
                    part,
                    &ring.with_order(MonomialOrder::grevlex(unknowns)),
                    space,
                )?
                .0
                .exceptions,
            );
        }
        let exceptions = exceptions
            .into_iter()
            .unique()
            .sorted_by_key(|locus| crate::parametric::complexity(locus))
            .collect_vec();
        let own = Case { region: part.outside(&exceptions, space)?, value };
        Ok([vec![own], cover(&part.parts_within(&exceptions, space)?, alternatives, ring, space)?]
            .concat())
    })?;
    Ok(cases.concat())
}

/// The solutions at a generic point of `part`, and the ideals whose fibres must not grow for them to hold.
fn generic_forms(
    ground: &Ground,
    part: &Region,
    alternatives: &[Conjunction],
) -> Result<(Vec<ClosedForm>, Vec<Vec<Generator>>)> {
    let Ground { ring, space, zero, .. } = *ground;
    let flat = &ground.graded(ring.nvars());
    let (ideals, mut primes, mut degeneracies) = (space.ideals().of(flat), Vec::new(), Vec::new());
    for conjunction in alternatives {
        let nonzero = [conjunction.nonzero(), ring.joined(&part.walls(), &[])].concat();
        for prime in ideals.minimal_primes(&ring.joined(zero, &conjunction.equations()))? {
            if prime.contains_any(&nonzero)? {
                continue;
            }
            let shadow =
                ideals.eliminate(prime.basis(), &(0..ring.nvars()).collect_vec())?.into_basis();
            if space.implies(
                zero,
                &shadow.iter().filter_map(|g| ring.as_coefficient(g)).collect_vec(),
            )? {
                degeneracies.extend(
                    conjunction.nonzero().into_iter().map(|g| [prime.basis(), &[g]].concat()),
                );
                primes.push(prime);
            } else {
                degeneracies.push(shadow);
            }
        }
    }
    let (primes, mut forms) = (minimal(primes)?, Vec::new());
    degeneracies.extend(
        primes
            .iter()
            .array_combinations()
            .map(|[a, b]| [a.basis(), b.basis()].concat())
            .filter(|sum| !sum.is_empty()),
    );
    for prime in &primes {
        let (form, chains) = ground.best_form(prime.basis())?;
        degeneracies.extend(chains.iter().flat_map(Chain::degeneracies));
        forms.push(form);
    }
    Ok((forms, degeneracies))
}

impl Chain {
    /// The parts of the component where a link loses its degree or has a multiple root.
    fn degeneracies(&self) -> Vec<Vec<Generator>> {
        let from = |position: usize, more: Generator| {
            let lower = self.basis.iter().filter(|g| g.main_variable() >= Some(position));
            (!more.is_constant()).then(|| lower.cloned().chain([more]).collect_vec())
        };
        let is_family = self.links.len() < self.sequence.len();
        let of_link = |(v, link): &(usize, Generator)| {
            let initial = link.leading_coefficient_in(*v);
            let derivative =
                (link.degree(*v) > 1).then(|| from(*v, link.derivative(*v, &Integers)));
            [
                from(v + 1, initial.clone()),
                derivative.flatten(),
                from(0, initial).filter(|_| is_family),
            ]
        };
        self.links.iter().flat_map(of_link).flatten().collect()
    }
}
