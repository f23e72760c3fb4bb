//! The holonomic rank: the dimension of a quotient over the rational functions of the coordinates.
//!
//! If the derivations decide first, a Gröbner basis is one over those functions too. So the rank is
//! the number of monomials in the derivations that no head divides ([SST00], section 1.4).

use itertools::Itertools;

use crate::arith::Integer;
use crate::context::Context;
use crate::error::Result;
use crate::ideal::Staircase;
use crate::poly::{FreeModule, Generator, MonomialOrder, PositionOrder, Ring};
use crate::route;

/// The rank of the quotient by vectors of this `length`, unless it is infinite.
pub fn holonomic_rank(
    vectors: &[Vec<Generator>],
    length: usize,
    ring: &Ring,
    context: &Context,
) -> Result<Option<Integer>> {
    let n = ring.nvars() / 2;
    let order = MonomialOrder::elimination(n, 2 * n).renamed(&(n..2 * n).chain(0..n).collect_vec());
    // The order of a derivative, then the position: the coordinates must decide last of all.
    let weights = Some((0..2 * n).map(|v| u32::from(v >= n)).collect());
    let positions = PositionOrder::Shifted {
        weights,
        shifts: [].into(),
        then: PositionOrder::PositionFirst.into(),
    };
    let module = FreeModule::new(&ring.with_order(order), length, &positions)?;
    let generators: Vec<_> = vectors.iter().map(|vector| module.element(vector)).try_collect()?;
    let heads = route::groebner(&generators, &module.ring, context)?
        .iter()
        .map(|g| module.head(g))
        .collect_vec();
    let mut rank = Integer::ZERO;
    for position in 0..length {
        let generators =
            heads.iter().filter(|head| head.0 == position).map(|head| &head.1[n..]).collect();
        let staircase = Staircase { generators, nvars: n };
        if !staircase.is_unit_ideal() && staircase.unbounded_variable().is_some() {
            return Ok(None);
        }
        rank += staircase.count(context)?;
    }
    Ok(Some(rank))
}
