//! The methods against each other, and the laws of their answers.

use itertools::Itertools;
use proptest::prelude::*;
use proptest::sample::select;

use super::cad::{Ordinate, Sample};
use super::simplify::Knowledge;
use super::workspace::{Factored, Workspace, variables_of};
use crate::arith::{Integer, Integers, Rational};
use crate::context::Context;
use crate::error::Result;
use crate::logic::{Proposition, Quantifier, Signs};
use crate::poly::Generator;
use crate::route::Method;
use crate::solve::Count;

const VARIABLES: [usize; 3] = [0, 1, 2];

/// A method that needs more work than this is left out of a case.
const BUDGET: u64 = 100 << 20;

fn polynomials() -> impl Strategy<Value = Generator> {
    let term = (prop::collection::vec(0..4usize, 0..=3), select(&[1, 1, -1, -1, 2, -3][..]));
    let term = term.prop_map(|(factors, c)| {
        (
            VARIABLES.map(|v| factors.iter().filter(|&&own| own == v).count() as u32),
            Integer::from(c),
        )
    });
    prop::collection::vec(term, 2..=3).prop_map(|terms| Generator::from_terms(3, terms, &Integers))
}

fn formulas() -> impl Strategy<Value = Proposition> {
    let relations = &[
        Signs::ZERO,
        Signs::ZERO,
        Signs::NONZERO,
        Signs::POSITIVE,
        Signs::NEGATIVE,
        Signs::NONNEGATIVE,
        Signs::NONPOSITIVE,
    ];
    let atom =
        (polynomials(), select(&relations[..])).prop_map(|(f, signs)| Proposition::Atom(f, signs));
    let clause = (prop::collection::vec(atom, 2), 0..4).prop_map(|(atoms, dice)| {
        Proposition::or(atoms.into_iter().take(if dice == 0 { 2 } else { 1 }))
    });
    prop::collection::vec(clause, 2..=3).prop_map(Proposition::and)
}

fn posed(formula: &Proposition) -> Result<(Workspace, Factored)> {
    let work = Workspace::new(3, &Method::AUTOMATIC, &Context::default());
    let formula = work.simplified(&work.factored(formula, &VARIABLES)?, &Knowledge::default())?;
    Ok((work, formula))
}

/// The formulas without quantifiers differ nowhere.
fn are_equivalent(a: &Factored, b: &Factored, work: &Workspace) -> Result<bool> {
    let only = |a: &Factored, b: &Factored| Factored::and([a.clone(), b.clone().negated()]);
    Ok(work.cell_samples(&Factored::or([only(a, b), only(b, a)]), &VARIABLES)?.is_empty())
}

fn holds_at(formula: &Proposition, point: &Sample, work: &Workspace) -> Result<bool> {
    let value = formula.map_atoms(&mut |f, signs| {
        Ok(Factored::constant(signs.meets(point.sign(f, true, work)?.into())))
    })?;
    Ok(value.truth() == Some(true))
}

proptest! {
    #![proptest_config(crate::seeded(150))]

    #[test]
    fn every_method_gives_the_same_projection(formula in formulas(), free in 0..3usize) {
        let ((work, matrix), bound, known) = (posed(&formula)?, &VARIABLES[free..], &Knowledge::default());
        let routed = |matrix: Factored, work: &Workspace| work.eliminated(&matrix.quantified(Quantifier::Exists, bound.to_vec()), known);
        let expected = routed(matrix.clone(), &work)?;
        prop_assert!(variables_of([&expected]).iter().all(|&v| v < free));
        let mut answers = vec![
            work.within(BUDGET, |work| work.shortened(&expected, known, BUDGET / 8))?,
            work.within(BUDGET, |work| work.by_cylinders(bound, &matrix, known, false))?,
            work.within(BUDGET, |work| work.by_counting(bound, &matrix, &Factored::TRUE, |count| count != Count::Finite(0))?.formula_for(&true, work))?,
            work.within(BUDGET, |work| routed(Factored::or(work.by_components(bound, &matrix, &Factored::TRUE)?), work))?,
            work.by_points(bound, &matrix)?,
        ];
        for (_, step) in work.steps(bound, &matrix, known)? {
            answers.push(work.within(BUDGET, |work| routed(Factored::or(work.branches(&matrix, &step)?), work))?);
        }
        prop_assert!(answers.iter().flatten().count() > 0);
        for (method, answer) in answers.iter().enumerate() {
            prop_assert!(answer.as_ref().map_or(Ok(true), |answer| are_equivalent(answer, &expected, &work))?, "method {method}");
        }
    }

    #[test]
    fn signatures_count_as_cells_do(f in polynomials(), degree in 2..5u32, more in prop::collection::vec((polynomials(), select(&[Signs::POSITIVE, Signs::NONPOSITIVE, Signs::NONZERO][..])), 0..2)) {
        let equation = Proposition::Atom(f.add(&Generator::term(&[0, 0, degree], Integer::from(5)), &Integers), Signs::ZERO);
        let (work, matrix) = posed(&Proposition::and(more.into_iter().map(|(g, signs)| Proposition::Atom(g, signs)).chain([equation])))?;
        let cases = work.by_signatures(&[2], &matrix)?;
        prop_assume!(cases.is_some());
        for values in [-1..=1, -1..=2].into_iter().multi_cartesian_product() {
            let point = Sample(values.into_iter().map(|n| Ordinate::Rational(Rational::from_integer(n.into()))).enumerate().collect());
            let holding = cases.iter().flatten().filter(|case| work.decided_at(&point, &case.0, &[]).is_ok_and(|value| value.truth() == Some(true)));
            prop_assert_eq!(holding.map(|case| case.1).collect_vec(), [Count::Finite(work.cell_samples_over(&point, &matrix, &[2])?.len())]);
        }
    }

    #[test]
    fn simplification_keeps_the_value_at_each_point(formula in formulas()) {
        let (work, simple) = posed(&formula)?;
        let simple = simple.renamed(&|f| f.poly.clone(), &std::convert::identity);
        for values in VARIABLES.map(|_| -1..=1).into_iter().multi_cartesian_product() {
            let point = Sample(values.into_iter().map(|n| Ordinate::Rational(Rational::from_integer(n.into()))).enumerate().collect());
            prop_assert_eq!(holds_at(&simple, &point, &work)?, holds_at(&formula, &point, &work)?);
        }
    }

    #[test]
    fn points_are_solutions_and_exist_together(formula in formulas()) {
        let (work, simple) = posed(&formula)?;
        let (one, samples) = (work.one_point(&simple, &VARIABLES)?, work.sample_points(&simple, &VARIABLES)?);
        prop_assert_eq!(one.is_none(), samples.is_empty());
        for point in one.iter().chain(&samples) {
            let value = formula.map_atoms(&mut |f, signs| Ok(Factored::constant(signs.meets(point.sign(f, &work)?.into()))))?;
            prop_assert_eq!(value.truth(), Some(true));
            prop_assert!(point.degree() == 1 || formula.atoms().any(|atom| !atom.1.is_strict()));
        }
    }
}
