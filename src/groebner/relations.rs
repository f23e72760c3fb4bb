//! Results that keep track of how they came about: exact remainders, cofactors and syzygies.
//!
//! All three tag their polynomials. With two new variables `m > e`, greater than all others, the
//! polynomial `f*m + e^(i+1)` carries the label `i`. Every reducer's head holds `m`, so only the part
//! with `m` is ever reduced, and the rest records the same operations applied to the labels. The
//! defining polynomials of algebraic numbers join the reducers untagged, and so reduce both parts.

use super::basis::Preference;
use super::buchberger::{Buchberger, Review};
use super::convert::{export, push};
use super::input::Input;
use super::reduce::{Rule, Tuning};
use super::run::Strategy;
use crate::arith::Integers;
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Generator, MonomialOrder, Poly, Ring, RootsAsVariables, checked_exponent};

/// `element = sum(cofactors[i] * generators[i])`
pub struct Cofactors {
    /// A multiple, by a non-zero coefficient, of a member of the reduced basis.
    pub element: Generator,
    pub cofactors: Vec<Generator>,
}

fn tagged_ring(ring: &Ring) -> Ring {
    let order = MonomialOrder::lex(2).with_degree_weights(&[0, 0]).then(&ring.order);
    Ring { algebra: ring.algebra.moved(|variable| variable + 2), ..ring.with_order(order) }
}

/// `f*m`, plus the power of `e` for a label, if there is one.
fn tag(f: &Generator, label: Option<usize>) -> Result<Generator> {
    let nvars = f.nvars() + 2;
    let main = f.remap(nvars, &(2..nvars).collect::<Vec<_>>()).mul_power(0, 1)?;
    let Some(label) = label else { return Ok(main) };
    Ok(main.add(
        &Poly::one(nvars, &Integers).mul_power(1, checked_exponent(label as u64 + 1)?)?,
        &Integers,
    ))
}

/// The part with `m`, and the coefficients of the first `labels` labels.
fn untag(tagged: &Generator, labels: usize) -> (Generator, Vec<Generator>) {
    let zero = Poly::zero(tagged.nvars() - 2);
    let (mut main, mut parts) = (zero.clone(), vec![zero; labels]);
    for (exponents, coefficient) in tagged.terms() {
        let part = if exponents[0] > 0 { &mut main } else { &mut parts[exponents[1] as usize - 1] };
        part.push(&exponents[2..], coefficient.clone());
    }
    (main, parts)
}

/// For each polynomial, `(n, d)` such that `n/d` is its remainder by the Gröbner basis `basis`.
/// `d` is a non-zero coefficient.
pub fn normal_forms(
    polynomials: &[Generator],
    basis: &[Generator],
    ring: &Ring,
    context: &Context,
) -> Result<Vec<(Generator, Generator)>> {
    with_normal_forms(basis, ring, context, |normal_form| {
        polynomials.iter().map(normal_form).collect()
    })
}

/// Gives what [`normal_forms`] does, for one polynomial.
type NormalForm<'a> = &'a mut dyn FnMut(&Generator) -> Result<(Generator, Generator)>;

/// For `work` whose next polynomial depends on the last remainder. It may be started more than once.
pub fn with_normal_forms<T>(
    basis: &[Generator],
    ring: &Ring,
    context: &Context,
    mut work: impl FnMut(NormalForm) -> Result<T>,
) -> Result<T> {
    let (reducers, flat) = (ring.non_zero(basis), RootsAsVariables::new(&tagged_ring(ring)));
    let reducers: Vec<_> = reducers.iter().map(|g| tag(g, None)).collect::<Result<_>>()?;
    let input = Input {
        ring: &flat.ring,
        polynomials: &flat.with_defining_polynomials(&reducers),
        context,
    };
    input.in_engine(|mut basis, coefficients| {
        let mut reduction = input.reduction(coefficients, Tuning::DEFAULT, None)?;
        basis.minimalise(basis.elements().collect());
        work(&mut |f| {
            let element = basis.elements().end;
            reduction
                .push(push(&mut basis, &flat.forth(&tag(&ring.residue(f.clone()), Some(0))?))?)?;
            let whole = basis.itself(element);
            let remainder =
                reduction.remainder(&mut basis, &[whole], Rule::FULL)?.expect("the label stays");
            let tagged =
                export(&basis, &[remainder], |element| reduction.coefficients(element), context)?;
            let (main, mut parts) = untag(&flat.back(&tagged[0]), 1);
            Ok((main, parts.remove(0)))
        })
    })
}

/// Buchberger's algorithm on the labelled generators: the reduced basis, and the remainders that
/// were zero but for their labels.
fn labelled_run(
    generators: &[Generator],
    ring: &Ring,
    keep_zeros: bool,
    context: &Context,
) -> Result<[Vec<Generator>; 2]> {
    let flat = RootsAsVariables::new(&tagged_ring(ring));
    let labelled =
        generators.iter().enumerate().map(|(i, f)| tag(&ring.residue(f.clone()), Some(i)));
    let all = flat.with_defining_polynomials(&labelled.collect::<Result<Vec<_>>>()?);
    let input = Input { ring: &flat.ring, polynomials: &all, context };
    input.in_engine(|mut basis, coefficients| {
        let mut zeros = Vec::new();
        let set_zeros_aside: Review = &mut |basis, _, element| {
            let exponent = |variable| basis.layout().exponent(basis.head(element), variable);
            let is_zero = exponent(0) == 0 && exponent(1) > 0;
            zeros.extend((is_zero && keep_zeros).then_some(element));
            Ok((!is_zero).then_some(element))
        };
        basis.preference = Preference::OldestOfAll;
        let mut reduction = input.reduction(coefficients, Tuning::DEFAULT, None)?;
        Buchberger::new(&Strategy::BUCHBERGER, set_zeros_aside).run(
            &mut basis,
            &mut *reduction,
            context,
        )?;
        reduction.inter_reduce(&mut basis)?;
        let export = |elements: &[_]| {
            let tagged =
                export(&basis, elements, |element| reduction.coefficients(element), context)?;
            let is_defining = |f: &&Generator| f.degree(0) + f.degree(1) == 0;
            Ok(tagged.iter().filter(|f| !is_defining(f)).map(|f| flat.back(f)).collect())
        };
        Ok([export(&basis.active())?, export(&zeros)?])
    })
}

/// The reduced basis in terms of the generators, by ascending head.
pub fn cofactors(
    generators: &[Generator],
    ring: &Ring,
    context: &Context,
) -> Result<Vec<Cofactors>> {
    let [basis, _] = labelled_run(generators, ring, false, context)?;
    let parts = basis.iter().map(|tagged| untag(tagged, generators.len()));
    Ok(parts.map(|(element, cofactors)| Cofactors { element, cofactors }).collect())
}

/// Polynomials `c` and a coefficient `d` with `d*f = sum(c[i]*generators[i])`, if there are any.
pub fn combination(
    f: &Generator,
    generators: &[Generator],
    ring: &Ring,
    context: &Context,
) -> Result<Option<(Vec<Generator>, Generator)>> {
    // Each step takes labels away with the terms, so `-f` leaves the cofactors of `f`.
    let [basis, _] = labelled_run(generators, ring, false, context)?;
    let negated = [tag(&f.neg(&Integers), None)?];
    let (rest, denominator) =
        normal_forms(&negated, &basis, &tagged_ring(ring), context)?.swap_remove(0);
    let (remainder, cofactors) = untag(&rest, generators.len());
    let denominator = denominator.select(&(2..denominator.nvars()).collect::<Vec<_>>());
    Ok(remainder.is_zero().then_some((cofactors, denominator)))
}

/// Generators, not minimal ones, of the relations among `generators` (Schreyer's theorem). All
/// heads share `m`, so the product criterion hides none.
pub fn syzygies(
    generators: &[Generator],
    ring: &Ring,
    context: &Context,
) -> Result<Vec<Vec<Generator>>> {
    let [_, zeros] = labelled_run(generators, ring, true, context)?;
    Ok(zeros.iter().map(|tagged| untag(tagged, generators.len()).1).collect())
}
