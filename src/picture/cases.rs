//! The real points of the segments of a comprehensive system with two parameters.
//!
//! A segment without equations fills the plane. Otherwise the common factors of its equations are
//! curves, and what remains of the equations has finitely many zeros. Lower dimensions are drawn last.

use itertools::Itertools;

use super::axis::window;
use super::chart::{Chart, LegendKey, Mark, MarkStyle};
use super::curve::real_points;
use super::scene::{Colour, rectangle};
use super::{Curve, Extent, Point};
use crate::arith::{Integer, Integers};
use crate::context::Context;
use crate::error::Result;
use crate::factor::factorise;
use crate::parametric::Segment;
use crate::poly::Poly;

#[derive(Default)]
struct Figure {
    fills_plane: bool,
    curves: Vec<Curve>,
    /// The points of the curves that are left out.
    holes: Vec<Point>,
    points: Vec<Point>,
}

impl Figure {
    fn of<T>(segment: &Segment<T>, context: &Context) -> Result<Self> {
        let [mut zero, nonzero] = [&segment.zero, &segment.nonzero]
            .map(|side| side.iter().filter(|f| !f.is_zero()).cloned().collect_vec());
        let mut figure = Self::default();
        let Some(first) = zero.first() else {
            return Ok(Self { fills_plane: !nonzero.is_empty(), ..figure });
        };
        let quotients = |all: &[Poly<Integer>], factor| -> Result<Option<Vec<_>>> {
            all.iter().map(|f| f.div_exact(factor, &Integers, context)).collect()
        };
        let factors = factorise(first, &Integers, context)?.factors;
        for (factor, _) in &factors {
            if quotients(&zero, factor)?.is_some() && quotients(&nonzero, factor)?.is_none() {
                figure.curves.push(Curve::of_polynomial(factor, context)?);
                figure.holes.extend(real_points(
                    &[&nonzero[..], std::slice::from_ref(factor)].concat(),
                    context,
                )?);
            }
            while let Some(rest) = quotients(&zero, factor)? {
                zero = rest;
            }
        }
        for condition in &nonzero {
            let inverted = condition
                .remap(3, &[0, 1])
                .mul_power(2, 1)?
                .sub(&Poly::one(3, &Integers), &Integers);
            let system = zero.iter().map(|f| f.remap(3, &[0, 1])).chain([inverted]).collect_vec();
            figure.points.extend(real_points(&system, context)?);
        }
        Ok(figure)
    }
}

/// The value of each segment is what the legend says of it: its conditions, and its result.
pub fn cases(
    segments: &[Segment<[String; 2]>],
    extents: &[Extent; 2],
    context: &Context,
) -> Result<Chart> {
    let figures: Vec<_> =
        segments.iter().map(|segment| Figure::of(segment, context)).try_collect()?;
    let landmarks = figures.iter().flat_map(|figure| {
        figure
            .curves
            .iter()
            .flat_map(|curve| &curve.landmarks)
            .chain(&figure.holes)
            .chain(&figure.points)
    });
    let mut chart = Chart::to_scale(window(extents, &landmarks.copied().collect_vec()));
    let (mut marks, [x, y]) = (Vec::new(), chart.axes.clone());
    for (index, (mut figure, segment)) in figures.into_iter().zip(segments).enumerate() {
        let (colour, mut paths) = (Colour::nth(index), Vec::new());
        for curve in &figure.curves {
            let zeros = curve.trace(&chart.axes, context)?;
            let is_hole = |p: &Point| {
                figure.holes.iter().any(|q| (p[0] - q[0]).hypot(p[1] - q[1]) < x.span() / 200.0)
            };
            figure.points.extend(zeros.points.into_iter().filter(|point| !is_hole(point)));
            // The contour around an isolated zero has no length.
            let has_length = |path: &Vec<Point>| {
                path.iter().any(|p| (p[0] - path[0][0]).hypot(p[1] - path[0][1]) > 1e-9 * x.span())
            };
            paths.extend(zeros.paths.into_iter().filter(has_length));
        }
        let visible = |points: &[Point]| {
            points.iter().copied().filter(|&point| chart.holds(point)).collect_vec()
        };
        let (points, holes) = (
            visible(&figure.points),
            if paths.is_empty() { Vec::new() } else { visible(&figure.holes) },
        );
        let style = match (figure.fills_plane, paths.is_empty(), points.is_empty()) {
            (true, ..) => MarkStyle::Area,
            (_, false, _) => MarkStyle::Line,
            (.., false) => MarkStyle::Dot,
            _ => MarkStyle::Nothing,
        };
        marks.extend(figure.fills_plane.then(|| {
            (
                0,
                Mark::new(
                    MarkStyle::Area,
                    colour,
                    vec![rectangle([x.low, y.low], [x.high, y.high])],
                ),
            )
        }));
        marks.push((1, Mark::new(MarkStyle::Line, colour, paths).labelled(index.to_string())));
        marks.push((2, Mark::points(MarkStyle::Ring, colour, holes)));
        let points = points.into_iter().unique_by(|point| point.map(f64::to_bits));
        marks.extend(points.map(|point| {
            (3, Mark::points(MarkStyle::Dot, colour, [point]).labelled(index.to_string()))
        }));
        let absence = if style == MarkStyle::Nothing { " (no real point here)" } else { "" };
        let [conditions, result] = &segment.value;
        let lines = [
            (style, format!("{index}: {conditions}{absence}")),
            (MarkStyle::Nothing, format!("    → {result}")),
        ];
        chart.legend.extend(lines.map(|(style, text)| LegendKey {
            style,
            colour,
            tag: Some(String::new()),
            text,
        }));
    }
    chart.marks = marks.into_iter().sorted_by_key(|mark| mark.0).map(|mark| mark.1).collect();
    Ok(chart)
}
