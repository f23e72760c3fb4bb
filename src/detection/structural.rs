//! Structural detection: weights under which the heads are pairwise coprime ([SW97]).
//!
//! With as many polynomials as variables, the heads are powers of distinct variables, and only the
//! choice with the largest product of exponents can lead (lemma 3.3.2). So algorithm 2 takes one
//! matching and one linear program. As printed, it takes any perfect matching, and misses solutions.
//!
//! With more variables the problem is NP-complete. Merging variables (lemma 3.3.5) misses solutions
//! too, such as the heads `x` and `y^2` of `x+y*z` and `y^2+x*z`. We search instead, as algorithm 1
//! does, and after each choice cut the other polynomials' candidates by the lemmas of chapter 2.
//!
//! [SW97] Sturmfels, Wiegelmann, "Structural Gröbner basis detection", AAECC 8 (1997), 257-263.

use itertools::{Itertools, izip};

use super::cone::Cone;
use super::matching::{can_match, largest_product};
use super::support::{Support, are_coprime, divides, variables};
use super::{Monomial, Weights};
use crate::context::Context;
use crate::error::Result;

/// A polynomial whose head is yet to be chosen.
#[derive(Clone)]
struct Open<'a> {
    terms: &'a [Monomial],
    candidates: Vec<&'a Monomial>,
}

/// Weights under which each of the pruned `supports` has one heaviest term, and these are coprime.
pub fn structural_weights(
    supports: &[Support],
    nvars: usize,
    context: &Context,
) -> Result<Option<Weights>> {
    // A constant is coprime to everything.
    let proper = supports.iter().filter(|support| variables(&support.0[0]).next().is_some());
    let open = proper.map(|Support(terms)| Open { terms, candidates: terms.iter().collect() });
    Ok(search(open.collect(), &Cone::positive(nvars), nvars, context)?.map(|cone| cone.weights()))
}

/// A part of `cone` in which the open polynomials have coprime heads among their candidates.
fn search(mut open: Vec<Open>, cone: &Cone, nvars: usize, context: &Context) -> Result<Option<Cone>> {
    context.check()?;
    let usable = |f: &Open| f.candidates.iter().flat_map(|t| variables(t)).unique().collect_vec();
    let usable = open.iter().map(usable).collect_vec();
    // Each head needs a variable of its own (corollary 2.2.2), so only the spare ones can be shared
    // out (lemma 2.2.1).
    if !can_match(&usable, nvars) {
        return Ok(None);
    }
    let spare = usable.iter().flatten().unique().count() - open.len();
    open.iter_mut().for_each(|f| f.candidates.retain(|t| variables(t).count() <= spare + 1));
    if spare == 0 {
        return by_matching(&open, cone, nvars, context);
    }
    let narrowest = open.iter().position_min_by_key(|f| f.candidates.len());
    let chosen = open.remove(narrowest.expect("a spare variable occurs in some polynomial"));
    for head in cone.heaviest_first(chosen.candidates.iter().copied()) {
        let Some(cone) = cone.leading(head, chosen.terms, context)? else { continue };
        let mut rest = open.clone();
        for Open { terms, candidates } in &mut rest {
            candidates.retain(|t| are_coprime(head, t) && !clash(head, chosen.terms, t, terms));
        }
        if let Some(found) = search(rest, &cone, nvars, context)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// Algorithm 2, for candidates that are powers of as many variables as there are polynomials.
fn by_matching(open: &[Open], cone: &Cone, nvars: usize, context: &Context) -> Result<Option<Cone>> {
    let powers = |f: &Open| {
        f.candidates.iter().flat_map(|t| variables(t).map(|v| (v, t[v]))).collect_vec()
    };
    let edges = open.iter().map(powers).collect_vec();
    let Some(matched) = largest_product(&edges, nvars, context)? else { return Ok(None) };
    let heads = open.iter().zip(matched).filter_map(|(f, variable)| {
        Some((&f.candidates.iter().find(|t| t[variable] > 0)?[..], f.terms))
    });
    cone.leading_all(&heads.collect_vec(), context)
}

/// Whether `s` and `t` cannot both lead, because `s*t` divides a product of other terms `s'*t'`.
/// As in lemmas 2.2.4 and 2.2.5, we look only where one of them divides a term of the other side.
fn clash(s: &Monomial, first: &[Monomial], t: &Monomial, second: &[Monomial]) -> bool {
    let one_way = |s: &Monomial, first: &[Monomial], t: &Monomial, second: &[Monomial]| {
        first.iter().filter(|s2| *s2 != s && divides(t, s2)).any(|s2| {
            let covers = |t2| izip!(s, t, s2, t2).all(|(s, t, s2, t2)| s + t <= s2 + t2);
            second.iter().filter(|t2| *t2 != t).any(covers)
        })
    };
    one_way(s, first, t, second) || one_way(t, second, s, first)
}
