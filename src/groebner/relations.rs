//! Results that keep track of how they came about: exact remainders, cofactors and syzygies.
//!
//! All three tag their polynomials. With two new variables `m > e`, greater than all others, the
//! polynomial `f*m + e^i` carries the label `i`. Every reducer's head holds `m`, so only the part
//! with `m` is ever reduced, and the rest records the same operations applied to the labels.

use super::Polynomials;
use super::basis::Preference;
use super::buchberger::{Buchberger, Review};
use super::convert::export;
use super::method::{Algorithm, Ambient, Method};
use super::reduce::{Rule, Tuning};
use super::stages::Problem;
use super::strategy::{non_zero, residue};
use crate::arith::{Integer, Integers};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{MonomialOrder, Poly, checked_exponent};

/// `element = sum(cofactors[i] * generators[i])`
pub struct Cofactors {
    /// A multiple, by a non-zero coefficient, of a member of the reduced basis.
    pub element: Poly<Integer>,
    pub cofactors: Polynomials,
}

fn tagged_ring(ambient: &Ambient) -> Ambient {
    ambient.with_order(MonomialOrder::lex(2).with_degree_weights(&[0, 0]).then(&ambient.order))
}

/// `f*m`, plus `e^label` if there is a label.
fn tag(f: &Poly<Integer>, label: Option<usize>) -> Result<Poly<Integer>> {
    let nvars = f.nvars() + 2;
    let main = f.remap(nvars, &(2..nvars).collect::<Vec<_>>()).mul_power(0, 1)?;
    let Some(label) = label else { return Ok(main) };
    Ok(main.add(
        &Poly::one(nvars, &Integers).mul_power(1, checked_exponent(label as u64)?)?,
        &Integers,
    ))
}

/// The part with `m`, and the coefficients of the first `labels` labels.
fn untag(tagged: &Poly<Integer>, labels: usize) -> (Poly<Integer>, Polynomials) {
    let zero = Poly::zero(tagged.nvars() - 2);
    let (mut main, mut parts) = (zero.clone(), vec![zero; labels]);
    for (exponents, coefficient) in tagged.terms() {
        let part = if exponents[0] > 0 { &mut main } else { &mut parts[exponents[1] as usize] };
        part.push(&exponents[2..], coefficient.clone());
    }
    (main, parts)
}

/// For each polynomial, `(n, d)` such that `n/d` is its remainder by the Gröbner basis `basis`.
/// `d` is a non-zero coefficient.
pub fn normal_forms(
    polynomials: &[Poly<Integer>],
    basis: &[Poly<Integer>],
    ambient: &Ambient,
    context: &Context,
) -> Result<Vec<(Poly<Integer>, Poly<Integer>)>> {
    let reducers = non_zero(basis, ambient);
    let labelled = polynomials.iter().map(|f| tag(&residue(f, ambient), Some(0)));
    let all: Vec<_> =
        reducers.iter().map(|g| tag(g, None)).chain(labelled).collect::<Result<_>>()?;
    let problem = Problem { polynomials: &all, ambient: &tagged_ring(ambient), context };
    let remainders = problem.in_engine(|mut basis, coefficients| {
        let mut reduction = problem.reduction(coefficients, Tuning::default(), None)?;
        basis.minimalise(basis.elements().take(reducers.len()).collect());
        let mut remainders = Vec::new();
        for element in basis.elements().skip(reducers.len()) {
            let whole = basis.itself(element);
            remainders.extend(reduction.remainder(&mut basis, &[whole], Rule::FULL)?);
        }
        export(&basis, &remainders, |element| reduction.coefficients(element), context)
    })?;
    Ok(remainders
        .iter()
        .map(|tagged| untag(tagged, 1))
        .map(|(main, mut parts)| (main, parts.remove(0)))
        .collect())
}

/// Buchberger's algorithm on the labelled generators: the reduced basis, and the remainders that
/// were zero but for their labels.
fn labelled_run(
    generators: &[Poly<Integer>],
    ambient: &Ambient,
    keep_zeros: bool,
    context: &Context,
) -> Result<[Polynomials; 2]> {
    let labelled = generators.iter().enumerate().map(|(i, f)| tag(&residue(f, ambient), Some(i)));
    let all: Vec<_> = labelled.collect::<Result<_>>()?;
    let problem = Problem { polynomials: &all, ambient: &tagged_ring(ambient), context };
    problem.in_engine(|mut basis, coefficients| {
        let (method, mut zeros) = (Method::new(Algorithm::Buchberger), Vec::new());
        let set_zeros_aside: Review = &mut |basis, _, element| {
            let is_zero = basis.layout().exponent(basis.head(element), 0) == 0;
            zeros.extend((is_zero && keep_zeros).then_some(element));
            Ok((!is_zero).then_some(element))
        };
        basis.preference = Preference::OldestOfAll;
        let mut reduction = problem.reduction(coefficients, method.tuning, None)?;
        Buchberger::new(&method, Some(set_zeros_aside)).run(
            &mut basis,
            &mut *reduction,
            context,
        )?;
        reduction.inter_reduce(&mut basis)?;
        let export = |elements: &[_]| {
            export(&basis, elements, |element| reduction.coefficients(element), context)
        };
        Ok([export(&basis.active())?, export(&zeros)?])
    })
}

/// The reduced basis in terms of the generators, by ascending head.
pub fn cofactors(
    generators: &[Poly<Integer>],
    ambient: &Ambient,
    context: &Context,
) -> Result<Vec<Cofactors>> {
    let [basis, _] = labelled_run(generators, ambient, false, context)?;
    let parts = basis.iter().map(|tagged| untag(tagged, generators.len()));
    Ok(parts.map(|(element, cofactors)| Cofactors { element, cofactors }).collect())
}

/// Polynomials `c` and a coefficient `d` with `d*f = sum(c[i]*generators[i])`, if there are any.
pub fn combination(
    f: &Poly<Integer>,
    generators: &[Poly<Integer>],
    ambient: &Ambient,
    context: &Context,
) -> Result<Option<(Polynomials, Poly<Integer>)>> {
    // Each step takes labels away with the terms, so `-f` leaves the cofactors of `f`.
    let [basis, _] = labelled_run(generators, ambient, false, context)?;
    let negated = [tag(&f.neg(&Integers), None)?];
    let (rest, denominator) =
        normal_forms(&negated, &basis, &tagged_ring(ambient), context)?.swap_remove(0);
    let (remainder, cofactors) = untag(&rest, generators.len());
    let denominator = denominator.select(&(2..denominator.nvars()).collect::<Vec<_>>());
    Ok(remainder.is_zero().then_some((cofactors, denominator)))
}

/// Generators, not minimal ones, of the relations among `generators` (Schreyer's theorem). All
/// heads share `m`, so the product criterion hides none.
pub fn syzygies(
    generators: &[Poly<Integer>],
    ambient: &Ambient,
    context: &Context,
) -> Result<Vec<Polynomials>> {
    let [_, zeros] = labelled_run(generators, ambient, true, context)?;
    Ok(zeros.iter().map(|tagged| untag(tagged, generators.len()).1).collect())
}
