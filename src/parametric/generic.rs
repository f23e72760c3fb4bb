//! The basis of an ideal on nearly all of one variety, and the loci where it may fail.
//!
//! The block route takes the basis in K[X,A] with the parameters as the least variables, as [KSW10] does. The route
//! over functions takes the basis G over K(A), which can be far shorter. Where its head coefficients do not vanish, G
//! specialises to a Gröbner basis of an ideal that holds the generators F, and that is their ideal unless all
//! conditions in the quotient F : G vanish ([Nab24]). Nothing tells in advance which route is faster.

use std::slice::from_ref;

use itertools::Itertools;

use super::minimal::minimal_heads;
use super::region::Region;
use super::space::{Condition, Space, complexity};
use super::variety::{Locus, walls};
use crate::context::{Context, Entrant};
use crate::error::{Error, Result};
use crate::factor::PseudoDivision;
use crate::poly::{Generator, Ring, Term, divides};

/// The shares of the block route and of the route over functions, when they take turns.
const SHARES: [u64; 2] = [48, 6];

/// So many of the shortest head coefficients are tested for being nilpotent.
const MOST_RAISED: usize = 32;

/// A minimal basis that holds outside the `exceptions`.
pub struct GenericBasis {
    pub members: Vec<Generator>,
    pub exceptions: Vec<Locus>,
}

/// The reduced basis in K[X,A], where the parameters are the least variables.
pub struct BlockBasis {
    /// The members in the parameters alone.
    pub conditions: Vec<Condition>,
    others: Vec<Generator>,
    heads: Vec<Term>,
}

/// The basis on a part of the space, and the block basis that it came from, if any.
pub fn generic_basis(
    generators: &[Generator],
    part: &Region,
    ring: &Ring,
    space: &Space,
) -> Result<(GenericBasis, Option<BlockBasis>)> {
    let zero = &part.variety().basis;
    let generators = &space.modulo(generators, zero, ring)?;
    let by_blocks = |context: &Context| {
        let space = &space.in_context(context);
        let block = BlockBasis::of(&ring.joined(zero, generators), ring, space)?;
        let rest = space.beyond(&block.conditions, zero)?;
        let generic = match rest.is_empty() {
            true => block.on(part, ring, space)?.expect("a reduced basis loses no head"),
            false => GenericBasis { members: vec![ring.one()], exceptions: space.loci_of(&rest)? },
        };
        Ok((generic, Some(block)))
    };
    // On a linear variety, the functions are those of the parameters that are left.
    let is_linear = space.relations.is_empty() && zero.iter().all(|g| g.total_degree() == 1);
    if !is_linear || zero.len() == space.parameters() {
        return by_blocks(&space.context);
    }
    let by_functions = |context: &Context| {
        Ok((over_functions(generators, part, ring, &space.in_context(context))?, None))
    };
    space.context.portfolio(vec![
        Entrant { share: SHARES[0], run: Box::new(by_blocks) },
        Entrant { share: SHARES[1], run: Box::new(by_functions) },
    ])
}

/// The `generators` are reduced by the linear equations of the part.
pub(super) fn over_functions(
    generators: &[Generator],
    part: &Region,
    ring: &Ring,
    space: &Space,
) -> Result<GenericBasis> {
    let members = space.ideals().basis_in(ring, generators)?;
    if members.first().is_some_and(|g| ring.is_scalar(g)) {
        return Err(Error::InvalidInput(
            "the locus of solutions is an elimination, which the block route does".into(),
        ));
    }
    let (_, mut exceptions) = cheapest_heads(&ring.head_terms(&members), part, space)?;
    let whole = &space.ideals().resized(ring.width());
    let ideal = space.ideals().of(whole).ideal(generators)?;
    // Most members lie in the ideal once they are multiplied by what does not vanish. They need no quotient.
    let walls = ring.joined(&walls(&[&part.holes[..], &exceptions].concat()), &[]);
    let mut outside = whole.non_zero(&ideal.remainders(&members)?);
    for wall in walls.iter().chain(&walls) {
        let multiples: Vec<_> =
            outside.iter().map(|g| ideal.ring().mul(&whole.normalised(g), wall)).try_collect()?;
        outside = whole.non_zero(&ideal.remainders(&multiples)?);
    }
    if !outside.is_empty() {
        let failure = ideal
            .ring()
            .eliminate(ideal.quotient(&outside)?.basis(), &(0..ring.nvars()).collect_vec())?;
        exceptions.extend(space.loci_of(
            &failure.basis().iter().filter_map(|g| ring.as_coefficient(g)).collect_vec(),
        )?);
    }
    Ok(GenericBasis { members, exceptions })
}

impl BlockBasis {
    fn of(generators: &[Generator], ring: &Ring, space: &Space) -> Result<Self> {
        let mut basis = space.ideals().basis_in(&space.whole(ring), generators)?;
        let conditions = basis.iter().map_while(|g| ring.as_coefficient(g)).collect_vec();
        let others = basis.split_off(conditions.len());
        Ok(Self { heads: ring.head_terms(&others), others, conditions })
    }

    /// A minimal basis for all zeros of the `conditions`, if its head coefficients are numbers.
    pub fn monic(&self) -> Option<Vec<Generator>> {
        let member = |group: &Vec<usize>| {
            self.heads[group[0]].coefficient.is_constant().then(|| self.others[group[0]].clone())
        };
        minimal_heads(&self.heads).iter().map(member).collect()
    }

    /// The basis on a part where the `conditions` vanish, if the members still make one there.
    ///
    /// They do if those that lose their heads reduce to zero by the others ([Kal97], theorem 3.1). By induction on
    /// the heads, that need not be tested where a head that stays divides the lost one.
    pub fn on(&self, part: &Region, ring: &Ring, space: &Space) -> Result<Option<GenericBasis>> {
        let zero = &part.variety().basis;
        let (mut kept, mut heads, mut lost) = (Vec::new(), Vec::<Term>::new(), Vec::new());
        for (g, Term { monomial, coefficient }) in self.others.iter().zip(&self.heads) {
            if heads
                .iter()
                .any(|head| head.monomial != *monomial && divides(&head.monomial, monomial))
            {
                continue;
            }
            match space.beyond(from_ref(coefficient), zero)?.pop() {
                Some(coefficient) => {
                    heads.push(Term { monomial: monomial.clone(), coefficient });
                    kept.push(g);
                }
                None => lost.push(g.clone()),
            }
        }
        lost.retain(|g| heads.iter().all(|head| head.monomial != ring.head(g)));
        let lost = ring.non_zero(&space.modulo(&lost, zero, ring)?);
        if !lost.iter().all(|g| heads.iter().any(|head| divides(&head.monomial, ring.head(g)))) {
            return Ok(None);
        }
        let (chosen, exceptions) = cheapest_heads(&heads, part, space)?;
        let members = space.modulo(
            &chosen.into_iter().map(|index| kept[index].clone()).collect_vec(),
            zero,
            ring,
        )?;
        let mut division = PseudoDivision::by(&members, ring, &space.context);
        for g in &lost {
            if !space.implies(zero, &ring.coefficients(&division.remainder(g)?))? {
                return Ok(None);
            }
        }
        Ok(Some(GenericBasis { members, exceptions }))
    }

    /// Some head coefficients that vanish with the basis `zero`, but lie outside its ideal. As exceptions, each would
    /// cost a branch of its own.
    pub fn nilpotent_heads(&self, zero: &[Condition], space: &Space) -> Result<Vec<Condition>> {
        let coefficients = self.heads.iter().map(|head| head.coefficient.clone()).collect_vec();
        let mut nilpotent = Vec::new();
        for c in space
            .beyond(&coefficients, zero)?
            .into_iter()
            .sorted_by_key(Condition::len)
            .take(MOST_RAISED)
        {
            if space.is_nilpotent(&c, zero)? {
                nilpotent.push(c);
            }
        }
        Ok(nilpotent)
    }
}

/// The index of one head for each minimal monomial, and the factors of their coefficients.
/// Where there is a choice, it falls on the head that brings the fewest new factors.
fn cheapest_heads(
    heads: &[Term],
    region: &Region,
    space: &Space,
) -> Result<(Vec<usize>, Vec<Locus>)> {
    let (mut chosen, mut exceptions) = (Vec::new(), Vec::<Locus>::new());
    for group in minimal_heads(heads).into_iter().sorted_by_key(Vec::len) {
        let mut options = Vec::new();
        for index in group {
            let mut factors = space.factors(&heads[index].coefficient)?;
            factors.retain(|factor| {
                let mut known = exceptions.iter().chain(&region.holes);
                !known.any(|locus| **locus == *from_ref(factor))
            });
            let is_best = factors.is_empty();
            options.push((index, factors));
            if is_best {
                break;
            }
        }
        let cheapest = options.into_iter().min_by_key(|(_, factors)| complexity(factors).1);
        let (index, factors) = cheapest.expect("a group has a member");
        chosen.push(index);
        exceptions.extend(factors.into_iter().map(|factor| Locus::from([factor])));
    }
    chosen.sort_unstable();
    Ok((chosen, exceptions))
}
