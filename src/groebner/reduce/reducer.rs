//! Normal forms over any domain, with an optional modular trace.
//!
//! With a trace, each element also has an image over a prime field, on the same support. A
//! polynomial is reduced there first, and only if that leaves something is the exact work done.
//! So the result lies in the ideal, but is only a candidate for its basis.

use super::accumulator::{Accumulator, PlacedTerms};
use super::domain::{Domain, Specialisation};
use super::integers::FractionFree;
use super::multiples::{MonomialHeap, Multiples};
use super::parameters::Parameters;
use super::{Reduction, Rule};
use crate::arith::{BigPrimeField, PrimeField};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::basis::{Element, Multiple, PartialBasis};
use crate::groebner::convert::CoefficientList;
use crate::groebner::f4::{Column, Elimination, MacaulayMatrix, Row};
use crate::groebner::statistics::{Counter, count_normal_forms, note_bits};
use crate::poly::Field;

/// Up to this length, a coefficient costs about as much as a residue.
const SHORT_BITS: u64 = 128;

/// The heuristics against coefficient swell.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Tuning {
    /// Content is removed when the leading coefficient has grown by this factor; 0 for never.
    pub content_growth: f64,
    /// A degree's new elements are inter-reduced after this many; 0 waits for the degree's end.
    pub inter_reduce_every: usize,
    /// What the budget of the run falls to when a new element has a long coefficient.
    pub budget_once_long: Option<u64>,
}

impl Tuning {
    pub const DEFAULT: Self =
        Self { content_growth: 2.0, inter_reduce_every: 6, budget_once_long: None };
}

/// The arithmetic of a field without roots, with no elements yet.
pub fn reduction<'a>(
    field: &Field,
    tuning: Tuning,
    trace: Option<Specialisation>,
    context: &'a Context,
) -> Box<dyn Reduction + 'a> {
    macro_rules! over {
        ($domain:expr) => {
            Box::new(Reducer::new($domain, tuning, trace, context))
        };
    }
    match field {
        Field::Rationals => over!(FractionFree(context)),
        Field::Prime(p) => match PrimeField::of(p) {
            Some(field) => over!(field),
            None => over!(BigPrimeField::new(p.clone())),
        },
        Field::Functions { parameters, .. } => {
            over!(Parameters::new(field.characteristic(), *parameters, context))
        }
        Field::Algebraic { .. } => unreachable!("roots have become variables"),
    }
}

/// The coefficients of all elements in one domain.
pub struct DomainSide<D: Domain> {
    pub accumulator: Accumulator<D>,
    pub coefficients: Vec<Vec<D::Coefficient>>,
}

/// What both sides use to find their next step.
#[derive(Default)]
struct ReducerSearch {
    multiples: Multiples,
    heap: MonomialHeap,
}

struct Reducer<'a, D: Domain> {
    exact: DomainSide<D>,
    trace: Option<(Specialisation, DomainSide<PrimeField>)>,
    search: ReducerSearch,
    tuning: Tuning,
    context: &'a Context,
}

impl<D: Domain> DomainSide<D> {
    fn new(domain: D, tuning: Tuning) -> Self {
        Self {
            accumulator: Accumulator::new(domain, tuning.content_growth),
            coefficients: Vec::new(),
        }
    }

    /// Makes sure that `element` has coefficients, even if it is a derivative.
    #[inline]
    fn supply(&mut self, basis: &PartialBasis, element: Element) -> Result<()> {
        let domain = &self.accumulator.domain;
        basis.derivatives.derivations.supply(
            element,
            &mut self.coefficients,
            |derivation, source| {
                let (mut sums, lowered) =
                    (derivation.raise(source, domain.zero()), &derivation.lowered);
                let factors = domain.import(CoefficientList::Numbers(
                    lowered.iter().map(|term| term.times.into()).collect(),
                ));
                for (term, factor) in lowered.iter().zip(&factors) {
                    domain.add_multiple(
                        &mut sums,
                        &[term.to],
                        &source[term.from as usize..][..1],
                        factor,
                    )?;
                    domain.settle(&mut sums[term.to as usize]);
                }
                Ok(sums)
            },
        )
    }

    fn release(&mut self, element: Element) {
        self.coefficients.get_mut(element as usize).map(std::mem::take);
    }

    /// Puts one multiple, or the S-polynomial of two, into the accumulator.
    fn load(
        &mut self,
        basis: &mut PartialBasis,
        multiples: &[Multiple],
        context: &Context,
    ) -> Result<()> {
        for (index, multiple) in multiples.iter().enumerate() {
            let multiple = &basis.termwise(multiple.clone(), context)?;
            self.supply(basis, multiple.element)?;
            let support = basis.support_of(multiple)?;
            let coefficients = &self.coefficients[multiple.element as usize];
            self.accumulator.reserve(basis.table.len());
            match index {
                0 => self.accumulator.load(&support, coefficients),
                _ => drop(self.accumulator.eliminate(&support, coefficients)?),
            }
        }
        Ok(())
    }

    /// Reduces the accumulator's fresh terms from the greatest down, raising `sugar` on the way.
    fn reduce(
        &mut self,
        basis: &mut PartialBasis,
        search: &mut ReducerSearch,
        rule: Rule,
        sugar: &mut u64,
        context: &Context,
    ) -> Result<Option<PlacedTerms<D>>> {
        let ReducerSearch { multiples, heap } = search;
        multiples.refresh(basis);
        heap.clear();
        loop {
            // Irreducible monomials are only sorted at the end, unless the first one ends the work.
            for monomial in self.accumulator.fresh.drain(..) {
                if multiples.choose(basis, monomial, rule) || !rule.tails {
                    heap.push(&basis.table, monomial);
                }
            }
            let Some(monomial) = heap.pop(&basis.table) else { break };
            if self.accumulator.holds(monomial) {
                let Some((element, step_sugar, support)) =
                    multiples.get(basis, monomial, context)?
                else {
                    break;
                };
                *sugar = step_sugar.max(*sugar);
                self.supply(basis, element)?;
                self.accumulator.reserve(basis.table.len());
                context.spend(
                    self.accumulator.eliminate(support, &self.coefficients[element as usize])?,
                )?;
            }
        }
        self.accumulator.finish(|monomials| basis.table.sort_descending(monomials))
    }
}

impl<'a, D: Domain> Reducer<'a, D> {
    fn new(domain: D, tuning: Tuning, trace: Option<Specialisation>, context: &'a Context) -> Self {
        let trace = trace.map(|map| (map.clone(), DomainSide::new(map.field, tuning)));
        Self {
            exact: DomainSide::new(domain, tuning),
            trace,
            search: ReducerSearch::default(),
            tuning,
            context,
        }
    }

    /// Stores normalised coefficients for `element`, which may be the next one, and their image.
    /// The prime is unlucky if it kills the head.
    fn store(&mut self, element: usize, coefficients: Vec<D::Coefficient>) -> Result<()> {
        fn put<T>(all: &mut Vec<Vec<T>>, element: usize, coefficients: Vec<T>) {
            all.resize_with(all.len().max(element + 1), Vec::new);
            all[element] = coefficients;
        }
        let Accumulator { domain, content_removals, .. } = &mut self.exact.accumulator;
        if let Some((map, side)) = &mut self.trace {
            let mut image: Vec<_> = coefficients.iter().map(|c| domain.image(c, map)).collect();
            side.accumulator.domain.normalise(&mut image)?;
            put(&mut side.coefficients, element, image);
        }
        debug_assert!(!coefficients.is_empty());
        // Removing the content has cost about as much as a few products for each term.
        let last = &coefficients[coefficients.len() - 1];
        self.context
            .spend(4 * (coefficients.len() as u64 + 4) * domain.work([&coefficients[0], last]))?;
        let bits = coefficients.iter().map(|coefficient| domain.bits(coefficient)).max();
        note_bits(self.context, None, bits.unwrap_or(0));

        if let Some(budget) = self.tuning.budget_once_long.filter(|_| bits > Some(SHORT_BITS)) {
            self.context.tighten(budget);
        }
        Counter::ContentRemovals.add(self.context, std::mem::take(content_removals));
        put(&mut self.exact.coefficients, element, coefficients);
        Ok(())
    }

    fn store_next(&mut self, coefficients: Vec<D::Coefficient>) -> Result<()> {
        self.store(self.exact.coefficients.len(), coefficients)
    }
}

impl<D: Domain> Reduction for Reducer<'_, D> {
    fn push(&mut self, coefficients: CoefficientList) -> Result<()> {
        let domain = &mut self.exact.accumulator.domain;
        let mut coefficients = domain.import(coefficients);
        domain.normalise(&mut coefficients)?;
        self.store_next(coefficients)
    }

    fn remainder(
        &mut self,
        basis: &mut PartialBasis,
        multiples: &[Multiple],
        rule: Rule,
    ) -> Result<Option<Element>> {
        let mut sugar = multiples.iter().map(|multiple| basis.sugar(multiple)).max().unwrap_or(0);
        if let Some((_, image)) = &mut self.trace {
            image.load(basis, multiples, self.context)?;
            let heads_only = Rule { tails: false, ..rule };
            if image.reduce(basis, &mut self.search, heads_only, &mut 0, self.context)?.is_none() {
                count_normal_forms(self.context, 1, 0);
                return Ok(None);
            }
        }
        self.exact.load(basis, multiples, self.context)?;
        let terms = self.exact.reduce(basis, &mut self.search, rule, &mut sugar, self.context)?;
        count_normal_forms(self.context, 1, terms.is_some().into());
        let Some((support, coefficients)) = terms else { return Ok(None) };
        self.store(basis.shapes.len(), coefficients)?;
        Ok(Some(basis.push(support, sugar)))
    }

    fn remainders_in_turn(
        &mut self,
        matrix: &mut MacaulayMatrix,
        first_users: &[usize],
        tails: bool,
    ) -> Result<Vec<Option<Vec<Column>>>> {
        self.exact.accumulator.reserve(matrix.columns());
        self.trace.iter_mut().for_each(|(_, image)| image.accumulator.reserve(matrix.columns()));
        let mut places = vec![0; matrix.columns()];
        (0..).zip(&matrix.sequence).for_each(|(place, &column)| places[column as usize] = place);
        let (pivots, rows) = matrix.spell_out(self.context)?;
        let (mut by_head, mut supports) = (vec![None::<Row>; places.len()], Vec::new());
        for (number, row) in rows.iter().enumerate() {
            let reducer = |column: Column| {
                let pivot = || {
                    pivots.get(column as usize).filter(|_| first_users[column as usize] <= number)
                };
                by_head[column as usize].as_ref().or_else(pivot)
            };
            let is_useless = match &mut self.trace {
                Some((_, image)) => {
                    image.row_remainder(row, reducer, &places, false, self.context)?.is_none()
                }
                None => false,
            };
            let terms = match is_useless {
                true => None,
                false => self.exact.row_remainder(row, reducer, &places, tails, self.context)?,
            };
            count_normal_forms(self.context, 1, terms.is_some().into());
            supports.push(terms.as_ref().map(|terms| terms.0.clone()));
            if let Some((columns, coefficients)) = terms {
                let (head, element) =
                    (columns[0] as usize, self.exact.coefficients.len() as Element);
                self.store_next(coefficients)?;
                by_head[head] = Some(Row { element, columns });
            }
        }
        Ok(supports)
    }

    fn reduces_to_zero(
        &mut self,
        basis: &mut PartialBasis,
        multiples: &[Multiple],
    ) -> Result<bool> {
        self.exact.load(basis, multiples, self.context)?;
        let heads_only = Rule { tails: false, ..Rule::FULL };
        Ok(self.exact.reduce(basis, &mut self.search, heads_only, &mut 0, self.context)?.is_none())
    }

    fn reduce_tail(&mut self, basis: &mut PartialBasis, element: Element) -> Result<()> {
        let side = &mut self.exact;
        side.accumulator.reserve(basis.table.len());
        side.accumulator.load(basis.support(element), &side.coefficients[element as usize]);
        side.accumulator.fresh.swap_remove(0); // the head stays
        let terms = side.reduce(basis, &mut self.search, Rule::FULL, &mut 0, self.context)?;
        if let Some((support, coefficients)) = terms
            && support != basis.support(element)
        {
            basis.replace_tail(element, support);
            for derivative in basis.derivatives.discarded.drain(..) {
                self.exact.release(derivative);
                self.trace.iter_mut().for_each(|(_, image)| image.release(derivative));
            }
            self.store(element as usize, coefficients)?;
        }
        Ok(())
    }
}

impl<D: Domain> Elimination for Reducer<'_, D> {
    fn echelon(&mut self, matrix: &mut MacaulayMatrix) -> Result<Vec<Vec<Column>>> {
        self.exact.accumulator.reserve(matrix.columns());
        self.trace.iter_mut().for_each(|(_, image)| image.accumulator.reserve(matrix.columns()));
        let basis = matrix.basis();
        for element in self.exact.coefficients.len() as Element..basis.elements().end {
            self.exact.supply(basis, element)?;
            self.trace.iter_mut().try_for_each(|(_, image)| image.supply(basis, element))?;
        }
        let (pivots, rows) = matrix.spell_out(self.context)?;
        let mut rows: Vec<_> = rows.iter().collect();
        if let Some((_, image)) = &mut self.trace {
            let mut useful: Vec<_> = image
                .echelon(pivots, &rows, 0, self.context)?
                .into_iter()
                .map(|new| new.0)
                .collect();
            useful.sort_unstable();
            rows = useful.into_iter().map(|number| rows[number]).collect();
        }
        let new =
            self.exact.echelon(pivots, &rows, self.tuning.inter_reduce_every, self.context)?;
        let store = |(_, (columns, coefficients))| self.store_next(coefficients).map(|()| columns);
        new.into_iter().map(store).collect()
    }

    fn coefficients(&self, element: Element) -> CoefficientList {
        self.exact.accumulator.domain.export(&self.exact.coefficients[element as usize])
    }
}
