//! Charts of plane curves, and of the points that they have in common.

use itertools::Itertools;

use super::axis::window;
use super::chart::{Chart, Mark, MarkStyle};
use super::curve::real_points;
use super::scene::Colour;
use super::{Curve, Extent, Point, counted, significant};
use crate::arith::Integer;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;

/// `names` is the legend: one for each curve, or none.
pub fn curves(
    curves: &[Curve],
    names: &[String],
    extents: &[Extent; 2],
    context: &Context,
) -> Result<Chart> {
    showing(curves, names, extents, Vec::new(), context)
}

/// The window also holds `landmarks`.
fn showing(
    curves: &[Curve],
    names: &[String],
    extents: &[Extent; 2],
    mut landmarks: Vec<Point>,
    context: &Context,
) -> Result<Chart> {
    landmarks.extend(curves.iter().flat_map(|curve| &curve.landmarks));
    let mut chart = Chart::to_scale(window(extents, &landmarks));
    for (index, curve) in curves.iter().enumerate() {
        let zeros = curve.trace(&chart.axes, context)?;
        let (name, is_bare) = (names.get(index), zeros.paths.is_empty());
        chart.series(index, zeros.paths, name);
        let tag = name.filter(|_| is_bare).map(|_| (index + 1).to_string());
        chart
            .marks
            .push(Mark { tag, ..Mark::points(MarkStyle::Dot, Colour::nth(index), zeros.points) });
    }
    if chart.marks.iter().all(|mark| mark.paths.is_empty()) {
        chart.remark("no real point in this window");
    }
    Ok(chart)
}

/// The curves of non-zero polynomials in two variables, with their common real points.
pub fn solutions(
    system: &[Poly<Integer>],
    names: &[String],
    extents: &[Extent; 2],
    context: &Context,
) -> Result<Chart> {
    let points = real_points(system, context)?;
    let curves: Vec<_> = system.iter().map(|f| Curve::of_polynomial(f, context)).try_collect()?;
    let mut chart = showing(&curves, names, extents, points.clone(), context)?;
    chart.remark(counted(points.len(), "real solution"));
    // Enough digits to tell the solutions apart.
    let printed = |digits| points.iter().map(move |p| p.map(|c| significant(c, digits)).join(", "));
    let digits = (4..16).find(|&digits| printed(digits).all_unique()).unwrap_or(16);
    for (index, (&point, coordinates)) in points.iter().zip(printed(digits)).enumerate() {
        let name = format!("P{}", index + 1);
        let place = if chart.holds(point) { "" } else { ", outside the window" };
        chart.explain(MarkStyle::Dot, Colour::INK, format!("{name} = ({coordinates}){place}"));
        if chart.holds(point) {
            chart.marks.push(Mark::points(MarkStyle::Dot, Colour::INK, [point]).labelled(name));
        }
    }
    Ok(chart)
}
