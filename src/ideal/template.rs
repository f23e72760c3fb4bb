//! Modular change of order over Q in any dimension, by undetermined coefficients ([NY99]).
//!
//! The basis modulo a prime that keeps the given heads is a template. For each of its elements, a
//! member of the ideal with the same monomials is a linear relation among their normal forms. If
//! all exist and reduce to the template, they are the basis over Q, with no further check.
//!
//! [NY99] Noro, Yokoyama, "A modular method to compute the rational univariate representation of
//! zero-dimensional ideals", J. Symbolic Comput. 28.

use itertools::Itertools;
use rustc_hash::FxHashMap;

use super::finite::{Exact, Lift, Residues, Vectors};
use super::{Generator, head_index};
use crate::arith::{Echelon, Integer, Integers, PrimeField, Ring, word_fields};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::{Ambient, groebner, normal_forms};
use crate::poly::{MonomialOrder, Poly};

/// The reduced basis for `target`, given a basis over Q for the order of `ambient`.
pub(super) fn by_templates(
    basis: &[Generator],
    ambient: &Ambient,
    target: &MonomialOrder,
    context: &Context,
) -> Result<Vec<Generator>> {
    let keeps_heads = |field: &PrimeField| {
        basis.iter().all(|g| field.embed(&g.coefficients()[head_index(g, &ambient.order)]) != 0)
    };
    'primes: for field in word_fields().filter(keeps_heads) {
        let templates =
            groebner(basis, &Ambient::new(target.clone(), field.characteristic()), context)?;
        let monomials = templates.iter().flat_map(Poly::monomials).unique().collect_vec();
        let terms = monomials.iter().map(|m| Poly::term(m, Integer::ONE)).collect_vec();
        let forms: FxHashMap<_, _> =
            monomials.into_iter().zip(normal_forms(&terms, basis, ambient, context)?).collect();
        let mut converted = Vec::new();
        for template in &templates {
            let monomials =
                template.monomials().sorted_by(|a, b| target.compare(b, a)).collect_vec();
            let vectors = vectors_of(&monomials.iter().map(|m| &forms[m]).collect_vec());
            let Some(relation) =
                relation(&vectors, &field, word_fields().filter(keeps_heads), context)?
            else {
                continue 'primes;
            };
            converted.push(Poly::from_terms(
                target.nvars(),
                monomials.into_iter().zip(relation),
                &Integers,
            ));
        }
        return Ok(converted);
    }
    groebner(basis, &ambient.with_order(target.clone()), context)
}

/// Polynomials over denominators as vectors.
fn vectors_of(forms: &[&(Generator, Generator)]) -> Vec<Exact> {
    let monomials = forms.iter().flat_map(|form| form.0.monomials()).unique();
    let places: FxHashMap<_, _> = monomials.zip(0..).collect();
    let vector = |(numerator, denominator): &&(Generator, Generator)| {
        let mut numerators = vec![Integer::ZERO; places.len()];
        numerator.terms().for_each(|(monomial, c)| numerators[places[monomial]] = c.clone());
        Exact { numerators, denominator: denominator.coefficients()[0].clone() }
    };
    forms.iter().map(vector).collect()
}

/// The relation that involves the first vector and has an image over `home`, where the others
/// are independent.
fn relation(
    vectors: &[Exact],
    home: &PrimeField,
    fields: impl Iterator<Item = PrimeField>,
    context: &Context,
) -> Result<Option<Vec<Integer>>> {
    let mut lift = Lift::default();
    'primes: for field in
        fields.filter(|field| vectors.iter().all(|v| field.embed(&v.denominator) != 0))
    {
        let mut echelon = Echelon::new(&field, vectors[0].numerators.len());
        for vector in &vectors[1..] {
            context.check()?;
            if echelon.insert(Residues(&field).convert(vector)).is_some() {
                continue 'primes;
            }
        }
        // Vectors that are independent modulo a prime are so over Q.
        let Some(multiples) = echelon.insert(Residues(&field).convert(&vectors[0])) else { break };
        lift.images.push(&field, [vec![1], multiples].concat());
        lift.try_to_prove(|| Ok(vectors.to_vec()))?;
        if lift.proved.is_some() {
            break;
        }
    }
    Ok(lift.proved.filter(|relation| home.embed(&relation[0]) != 0))
}
