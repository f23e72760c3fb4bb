//! Structural detection: weights under which the heads are pairwise coprime ([SW97]).
//!
//! With as many polynomials as variables, the heads are powers of distinct variables, and only the
//! choice with the largest product of exponents can lead (lemma 3.3.2). So algorithm 2 takes one
//! matching and one linear program. As printed, it takes any perfect matching, and misses solutions.
//!
//! With more variables the problem is NP-complete. Merging variables (lemma 3.3.5) misses solutions
//! too, such as the heads `x` and `y^2` of `x+y*z` and `y^2+x*z`. We search instead, as algorithm 1
//! does, and after each choice cut the other polynomials' candidates by the lemmas of chapter 2.
//! With few spare variables we branch on what becomes of those, which keeps the time polynomial.

use itertools::{Itertools, izip};

use super::cone::Cone;
use super::matching::{can_match, largest_product};
use super::support::{Support, variables};
use super::{MainExponents, Weights};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{are_coprime, divides};

/// A polynomial whose head is yet to be chosen.
#[derive(Clone)]
struct Open<'a> {
    terms: &'a [MainExponents],
    candidates: Vec<&'a MainExponents>,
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
fn search(
    mut open: Vec<Open>,
    cone: &Cone,
    nvars: usize,
    context: &Context,
) -> Result<Option<Cone>> {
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
    // Compare the logarithms of the two numbers of cases. Cuts spare many of the second kind.
    let ways_to_spend = open.iter().flat_map(|f| &f.candidates).filter(|t| is_mixed(t)).count();
    let choices: u32 = open.iter().map(|f| f.candidates.len().max(1).ilog2()).sum();
    if 2 * spare * (ways_to_spend + nvars).max(1).ilog2() as usize <= choices as usize {
        return by_spare_variables(open, cone, nvars, context);
    }
    let narrowest = open.iter().position_min_by_key(|f| f.candidates.len()).unwrap_or(0);
    for head in cone.heaviest_first(open[narrowest].candidates.iter().copied()) {
        if let Some(found) = with_head(&open, narrowest, head, cone, context)? {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// Whether a monomial has several variables.
fn is_mixed(monomial: &[u32]) -> bool {
    variables(monomial).nth(1).is_some()
}

/// Goes on with `head` as the head of the open polynomial at `index`.
fn with_head(
    open: &[Open],
    index: usize,
    head: &MainExponents,
    cone: &Cone,
    context: &Context,
) -> Result<Option<Cone>> {
    let Some(cone) = cone.leading(head, open[index].terms, context)? else { return Ok(None) };
    let mut rest = open.to_vec();
    let chosen = rest.remove(index);
    for Open { terms, candidates } in &mut rest {
        candidates.retain(|t| are_coprime(head, t) && !clash(head, chosen.terms, t, terms));
    }
    search(rest, &cone, head.len(), context)
}

/// Each spare variable is in no head, or in one with several variables. So for a fixed number of
/// them there are polynomially many cases, and each ends in algorithm 2.
fn by_spare_variables(
    mut open: Vec<Open>,
    cone: &Cone,
    nvars: usize,
    context: &Context,
) -> Result<Option<Cone>> {
    let powers = open.iter().flat_map(|f| &f.candidates).filter(|t| !is_mixed(t));
    for used in powers.flat_map(|t| variables(t)).unique().combinations(open.len()) {
        if let Some(found) = by_matching(&open, &used, cone, nvars, context)? {
            return Ok(Some(found));
        }
    }
    for index in 0..open.len() {
        while let Some(position) = open[index].candidates.iter().position(|t| is_mixed(t)) {
            let head = open[index].candidates.remove(position);
            if let Some(found) = with_head(&open, index, head, cone, context)? {
                return Ok(Some(found));
            }
        }
    }
    Ok(None)
}

/// Algorithm 2, for heads that are powers of the `used` variables, one for each polynomial.
fn by_matching(
    open: &[Open],
    used: &[usize],
    cone: &Cone,
    nvars: usize,
    context: &Context,
) -> Result<Option<Cone>> {
    let powers = |f: &Open| {
        let powers = f.candidates.iter().filter(|t| !is_mixed(t));
        let edges = powers.flat_map(|t| variables(t).map(|v| (v, t[v])));
        edges.filter(|(variable, _)| used.contains(variable)).collect_vec()
    };
    let edges = open.iter().map(powers).collect_vec();
    let Some(matched) = largest_product(&edges, nvars, context)? else { return Ok(None) };
    let heads = open.iter().zip(matched).filter_map(|(f, variable)| {
        Some((&f.candidates.iter().find(|t| t[variable] > 0 && !is_mixed(t))?[..], f.terms))
    });
    cone.leading_all(&heads.collect_vec(), context)
}

/// Whether `s` and `t` cannot both lead, because `s*t` divides a product of other terms `s'*t'`.
/// As in lemmas 2.2.4 and 2.2.5, we look only where one of them divides a term of the other side.
fn clash(
    s: &MainExponents,
    first: &[MainExponents],
    t: &MainExponents,
    second: &[MainExponents],
) -> bool {
    let one_way = |s: &MainExponents,
                   first: &[MainExponents],
                   t: &MainExponents,
                   second: &[MainExponents]| {
        first.iter().filter(|s2| *s2 != s && divides(t, s2)).any(|s2| {
            let covers = |t2| izip!(s, t, s2, t2).all(|(s, t, s2, t2)| s + t <= s2 + t2);
            second.iter().filter(|t2| *t2 != t).any(covers)
        })
    };
    one_way(s, first, t, second) || one_way(t, second, s, first)
}
