//! Bases over fields with algebraic numbers ([Nor], section 3).
//!
//! The numbers become the least variables, and their defining polynomials join the ideal. As
//! coefficients they have degree 0 and each normal form is made monic, so the run is the one over the
//! number field. As variables they are like any other.

use itertools::Itertools;

use super::{Basis, Given, Proof, Route, Task, TracePrime, traced};
use crate::arith::Integer;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::groebner::{Members, Strategy};
use crate::poly::{Generator, MonomialOrder, Ring, RootsAsVariables};

pub fn as_variables(task: &Task, context: &Context) -> Result<Basis> {
    let flat = RootsAsVariables::new(task.ring);
    let given = Given::Generators(&flat.with_defining_polynomials(task.generators()));
    let basis = Task { ring: &flat.ring, given, ..*task }.solve(context)?;
    let members = over_field(&basis.members, &flat, task.ring)?;
    Ok(Basis { ring: task.ring.clone(), members, ..basis }
        .after(Route::RootsAsVariables.leading_on()))
}

pub fn as_coefficients(
    task: &Task,
    strategy: &Strategy,
    homogenise: bool,
    prime: Option<&TracePrime>,
    context: &Context,
) -> Result<(Members, Proof)> {
    let flat = RootsAsVariables::new(task.ring);
    let weights = [task.ring.order.degree_weights(), &vec![0; flat.defining.len()]].concat();
    let ring = &flat.ring.with_order(flat.ring.order.with_degree_weights(&weights));
    let given = Given::Generators(&flat.with_defining_polynomials(task.generators()));
    let monic = |f: &Generator| monic_multiple(f, task.ring, &flat, &context.with_progress(None));
    let (members, proof) = traced::direct(
        &Task { ring, given, ..*task },
        strategy,
        homogenise,
        prime,
        Some(&monic),
        context,
    )?;
    Ok((over_field(&members, &flat, task.ring)?, proof))
}

/// The members of a basis in `flat`, back in `ring` and without the defining polynomials.
pub fn over_field(members: &Members, flat: &RootsAsVariables, ring: &Ring) -> Result<Members> {
    let is_relation = |f: &Generator| !f.is_constant() && ring.is_scalar(f);
    let (relations, kept): (Vec<_>, Vec<_>) =
        members.as_slice().iter().map(|f| flat.back(f)).partition(is_relation);
    // Over a field, no head holds a root, and nothing is learnt about the roots alone.
    let roots = ring.width() - flat.defining.len()..ring.width();
    let degree = |f: &Generator| roots.clone().map(|v| f.degree(v)).find(|&degree| degree > 0);
    let size = |defining: &[Generator]| {
        defining.iter().filter_map(degree).map(Integer::from).product::<Integer>()
    };
    if kept.iter().any(|f| ring.head_holds_root(f))
        || !relations.is_empty() && size(&relations) != size(&ring.defining_polynomials())
    {
        return Err(Error::NotAField);
    }
    Ok(kept.into())
}

/// `f` times the inverse of its head coefficient. It is a polynomial of `flat`, which may have a
/// homogenising variable after the roots.
fn monic_multiple(
    f: &Generator,
    ring: &Ring,
    flat: &RootsAsVariables,
    context: &Context,
) -> Result<Generator> {
    let (nvars, width, parameters) = (ring.nvars(), f.nvars(), ring.field.parameters());
    let (roots, head) = (flat.defining.len(), ring.head(f));
    let lead = f.filter(|m| m.starts_with(head));
    // The inverse is what `u` equals, modulo the defining polynomials and `u*lead - 1`.
    let inner = flat.ring.with_order(MonomialOrder::lex(roots + 1));
    let in_field = |g: &Generator| {
        let sources = (nvars..nvars + roots).chain(g.nvars() - parameters..g.nvars()).collect_vec();
        g.select(&sources).remap(inner.width(), &(1..inner.width()).collect_vec())
    };
    let mut system = flat.defining.iter().map(in_field).collect_vec();
    system.push(inner.sub(&in_field(&lead).mul_power(0, 1)?, &inner.one()));
    let solved = super::groebner(&system, &inner, context)?;
    let degrees = |g: &Generator| g.main_variable().map(|v| g.degree(v));
    if !solved.iter().rev().skip(1).map(degrees).eq(system[..roots].iter().map(degrees)) {
        return Err(Error::NotAField);
    }
    let targets = (0..1).chain(nvars..nvars + roots).chain(width - parameters..width).collect_vec();
    ring.mul(f, &solved[roots].coefficient_of(0, 0).remap(width, &targets), context)
}
