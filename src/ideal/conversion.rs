//! Choosing how to get from one monomial order to another.

use std::time::Duration;

use super::template::by_templates;
use super::{FiniteAlgebra, Generator, head};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::groebner::{Ambient, Method, basis_by, groebner, reduced, tiny_basis};
use crate::poly::{BlockKind, MonomialOrder};

/// From so many solutions on, linear algebra is slow enough to try Buchberger's algorithm beside it.
const MANY_POINTS: usize = 500;

/// The reduced basis for `target`, given a reduced basis for the order of `ambient`. Variable `v`
/// of the result is variable `sources[v]` of the basis; parameters are listed too.
pub fn convert(
    basis: &[Generator],
    ambient: &Ambient,
    sources: &[usize],
    target: &MonomialOrder,
    context: &Context,
) -> Result<Vec<Generator>> {
    if FiniteAlgebra::exists(basis, ambient, context)? {
        return FiniteAlgebra::new(basis, ambient, context)?
            .rearranged(sources)
            .basis_for(target, context);
    }
    let generators: Vec<_> = basis.iter().map(|g| g.select(sources)).collect();
    if !ambient.characteristic.is_zero() || sources.len() > target.nvars() {
        return groebner(&generators, &ambient.with_order(target.clone()), context);
    }
    if sources.is_sorted() {
        return by_templates(basis, ambient, target, context);
    }
    let graded = ambient.with_order(MonomialOrder::grevlex(sources.len()));
    by_templates(&groebner(&generators, &graded, context)?, &graded, target, context)
}

/// The reduced basis by an automatic method. An order that is not graded is reached from grevlex:
/// by linear algebra in a finite quotient, and otherwise by a Hilbert-driven run. In positive
/// characteristic, no coefficient of a generator is a multiple of it.
pub fn basis_by_conversion(
    method: &Method,
    generators: &[Generator],
    ambient: &Ambient,
    context: &Context,
) -> Result<Vec<Generator>> {
    let (order, nvars) = (&ambient.order, ambient.order.nvars());
    // Fewer equations than variables leave infinitely many solutions, or none.
    if order.is_graded() || generators.len() < nvars || generators.iter().any(|f| f.nvars() > nvars)
    {
        return basis_by(method, generators, ambient, context);
    }
    let heads: Vec<_> =
        generators.iter().filter(|f| !f.is_zero()).map(|f| head(f, order)).collect();
    if (0..nvars).all(|v| heads.iter().filter(|head| head[v] > 0).count() <= 1) {
        // Coprime heads make a basis already, as in a triangular system.
        return reduced(generators, ambient, context);
    }
    let graded = ambient.with_order(MonomialOrder::weighted_blocks(
        &[(BlockKind::Grevlex, nvars)],
        order.degree_weights(),
    ));
    let basis = basis_by(method, generators, &graded, context)?;
    if !FiniteAlgebra::exists(&basis, &graded, context)? {
        return basis_by(method, &basis, ambient, context);
    }
    let algebra = FiniteAlgebra::new(&basis, &graded, context)?;
    if algebra.dimension() < MANY_POINTS {
        return algebra.basis_for(order, context);
    }
    // Many points in few terms may need just a few steps. The rival's error only ends its run.
    let directly =
        |context: &Context| tiny_basis(&basis, ambient, context)?.ok_or(Error::Interrupted);
    context.race(Duration::ZERO, |context| algebra.basis_for(order, context), directly)
}
