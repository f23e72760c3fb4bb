//! Comprehensive systems of saturations. To saturate and to specialise do not commute, so each polynomial that must not
//! vanish gets an inverse as a new variable, and that is eliminated on each segment.

use itertools::Itertools;

use super::{Case, Region, Segment, Space, comprehensive_system, tidied};
use crate::error::Result;
use crate::poly::{Generator, MonomialOrder, Ring};

/// The cases of the basis of the ideal of `equations`, saturated by all of `excluded` after the parameters have values.
pub fn saturated_system(
    [equations, excluded]: &[Vec<Generator>; 2],
    ring: &Ring,
    region: &Region,
    space: &Space,
) -> Result<Vec<Case<Vec<Generator>>>> {
    if excluded.is_empty() {
        return comprehensive_system(equations, ring, region, space);
    }
    let (count, generators) = ring.with_inverses(equations, excluded)?;
    let wider = &ring.with_order(MonomialOrder::grevlex(count).then(&ring.order));
    let kept = (count..wider.width()).collect_vec();
    let eliminated = |segment: Segment<Vec<Generator>>| {
        let free = segment.value.iter().filter(|g| (0..count).all(|t| g.degree(t) == 0));
        Segment { value: free.map(|g| g.select(&kept)).collect(), ..segment }
    };
    let segments = space.segments(comprehensive_system(&generators, wider, region, space)?)?;
    tidied(segments.into_iter().map(eliminated).collect(), ring, space)
}
