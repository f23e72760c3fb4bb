//! The routes that use the shape of a system before any basis is computed: its linear equations, and its parts
//! with no variable in common.

use itertools::Itertools;

use super::{Basis, Given, Proof, Route, Task};
use crate::arith::{Integer, Integers};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::{Ending, minimal_basis, normal_forms};
use crate::linear::RationalEchelon;
use crate::poly::{Generator, Poly, Ring, connected_parts};

/// The reduced basis of polynomials of degree at most 1 over Q, which is their echelon form.
fn linear_basis(forms: &[Generator], ring: &Ring, context: &Context) -> Result<Vec<Generator>> {
    let mut monomials = forms.iter().flat_map(Poly::monomials).unique().collect_vec();
    monomials.sort_by(|a, b| ring.order.compare(b, a));
    let place = |monomial: &[u32]| monomial.iter().position(|&e| e > 0).unwrap_or(ring.nvars());
    let mut columns = vec![0; ring.nvars() + 1];
    monomials.iter().enumerate().for_each(|(column, m)| columns[place(m)] = column);
    let row = |f: &Generator| {
        let mut row = vec![Integer::ZERO; monomials.len()];
        f.terms().for_each(|(m, c)| row[columns[place(m)]] = c.clone());
        row
    };
    let form =
        RationalEchelon::new(&forms.iter().map(row).collect_vec(), monomials.len(), context)?;
    if form.pivots.last().is_some_and(|&last| place(monomials[last]) == ring.nvars()) {
        return Ok(vec![ring.one()]);
    }
    let member = |(k, &pivot): (usize, &usize)| {
        let tail =
            form.free.iter().map(|(column, entries)| (monomials[*column], entries[k].clone()));
        let terms = tail.chain([(monomials[pivot], form.denominator.clone())]);
        context.check().map(|()| Poly::from_terms(ring.nvars(), terms, &Integers))
    };
    form.pivots.iter().enumerate().rev().map(member).map_ok(|g| ring.normalised(&g)).collect()
}

/// Solves the linear equations, and puts the solution into the others.
pub fn linear_first(task: &Task, context: &Context) -> Result<Basis> {
    let ring = task.ring;
    let (linear, others): (Vec<_>, Vec<_>) =
        task.generators().iter().cloned().partition(|f| f.total_degree() <= 1);
    let mut members = linear_basis(&linear, ring, context)?;
    if others.is_empty() || members[0].is_constant() {
        return Ok(Basis::new(ring, members, Route::LinearFirst, Proof::Exact));
    }
    let remainders = normal_forms(&others, &members, ring, context)?;
    let rest = ring.non_zero(remainders.iter().map(|pair| &pair.0));
    let basis = Task { given: Given::Generators(&rest), ..*task }.solve(context)?;
    // The heads of the two bases have no variable in common.
    members.extend(basis.members.into_vec());
    let members = minimal_basis(task.input(context).with(&members), Ending::Reduced)?;
    Ok(Basis { members, ..basis }.after(Route::LinearFirst.leading_on()))
}

/// The union of the bases of the parts, each in a ring of just its own variables.
pub fn by_parts(task: &Task, context: &Context) -> Result<Basis> {
    let (ring, generators) = (task.ring, task.generators());
    let (mut members, mut steps) = (Vec::new(), Route::ByParts.leading_on().to_vec());
    for part in connected_parts(generators.iter().map(Poly::variables), ring.nvars()) {
        let variables = part.iter().flat_map(|&k| generators[k].variables());
        let variables = variables.sorted().dedup().collect_vec();
        let own = part.iter().map(|&k| generators[k].select(&variables)).collect_vec();
        let smaller = Task {
            ring: &ring.with_order(ring.order.renamed(&variables)),
            given: Given::Generators(&own),
            eliminated: variables.partition_point(|&v| v < task.eliminated),
            method: task.method,
        };
        let basis = smaller.solve(context)?;
        members.extend(basis.members.as_slice().iter().map(|g| g.remap(ring.nvars(), &variables)));
        steps.extend(basis.steps.into_iter().filter(|step| !steps.contains(step)).collect_vec());
        if members.last().is_some_and(Poly::is_constant) {
            members = vec![ring.one()];
            break;
        }
    }
    members.sort_by(|f, g| ring.order.compare(ring.head(f), ring.head(g)));
    Ok(Basis { ring: ring.clone(), members: members.into(), steps })
}
