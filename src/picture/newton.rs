//! The Newton polygon of a polynomial in two variables, over its affine Newton polyhedron: the
//! region below and to the left of it. The vertices of that region are the terms that can lead.

use itertools::Itertools;

use super::chart::{Chart, Mark, MarkStyle};
use super::scene::Colour;
use super::{Axis, Notation, Point};
use crate::arith::Integer;
use crate::context::Context;
use crate::detection::Support;
use crate::error::Result;
use crate::poly::Poly;

/// With more terms, only the vertices are labelled.
const MOST_LABELS: usize = 12;

/// `f` is not zero, and any variables after its first two belong to the coefficients.
pub fn newton_polygon(
    f: &Poly<Integer>,
    names: &[String; 2],
    notation: Notation,
    context: &Context,
) -> Result<Chart> {
    let support = Support::of(f, 2);
    let (vertices, candidates) = (support.vertices(context)?, support.head_candidates(context)?);
    let point = |m: &[u32]| -> Point { [m[0].into(), m[1].into()] };
    let reach = [0, 1].map(|k| f64::from(f.degree(k)));
    let margin = (reach[0].max(reach[1]) / 8.0).max(1.0);
    let axes = [0, 1].map(|k| Axis::counting(&names[k], [-margin / 2.0, reach[k] + margin]));
    let mut chart = Chart::to_scale(axes);

    // The candidates descend in the first variable, and so ascend in the second.
    let edge = -margin / 2.0;
    let border =
        candidates.iter().map(|m| point(m)).chain([[edge, reach[1]], [edge; 2], [reach[0], edge]]);
    chart.marks.push(Mark::new(MarkStyle::Area, Colour::RED, vec![border.collect()]));
    let corners = vertices.iter().map(|m| point(m)).collect_vec();
    let centre = [0, 1].map(|k| corners.iter().map(|p| p[k]).sum::<f64>() / corners.len() as f64);
    let angle = |p: &Point| (p[1] - centre[1]).atan2(p[0] - centre[0]);
    let mut outline =
        corners.into_iter().sorted_by(|p, q| angle(p).total_cmp(&angle(q))).collect_vec();
    outline.push(outline[0]);
    chart.marks.push(Mark::new(MarkStyle::Line, Colour::BLUE, vec![outline]));

    let terms = f.monomials().map(|m| m[..2].to_vec()).dedup().collect_vec();
    for m in terms.iter().sorted_by_key(|m| !candidates.contains(m)) {
        let is_labelled = terms.len() <= MOST_LABELS || vertices.contains(m);
        let (style, colour) = match candidates.contains(m) {
            true => (MarkStyle::Dot, Colour::RED),
            false if vertices.contains(m) => (MarkStyle::Ring, Colour::BLUE),
            false => (MarkStyle::Speck, Colour::INK),
        };
        let label = is_labelled.then(|| notation.monomial(names, m));
        chart.marks.push(Mark { label, ..Mark::points(style, colour, [point(m)]) });
    }
    let heads = candidates.iter().map(|m| notation.monomial(names, m)).join(", ");
    chart.explain(MarkStyle::Dot, Colour::RED, format!("head candidates: {heads}"));
    if vertices.len() > candidates.len() {
        chart.explain(MarkStyle::Ring, Colour::BLUE, "vertices that never lead");
    }
    if terms.len() > vertices.len() {
        chart.explain(MarkStyle::Speck, Colour::INK, "other terms");
    }
    chart.explain(MarkStyle::Line, Colour::BLUE, "Newton polygon");
    chart.explain(MarkStyle::Area, Colour::RED, "affine Newton polyhedron");
    Ok(chart)
}
