//! Pictures of curves and staircases, as text for a terminal or as SVG.
//!
//! A curve is first reduced to line segments in the unit square, which either medium then draws.

mod render;
mod stairs;

pub use stairs::Stairs;

use crate::context::Context;
use crate::error::{Error, Result};

#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    Text,
    Svg,
}

/// The range of a coordinate; `low < high`.
pub struct Axis {
    pub name: String,
    pub low: f64,
    pub high: f64,
}

impl Axis {
    /// The coordinate at this fraction of the range.
    fn at(&self, fraction: f64) -> f64 {
        self.low + fraction * (self.high - self.low)
    }

    fn fraction(&self, coordinate: f64) -> f64 {
        (coordinate - self.low) / (self.high - self.low)
    }
}

/// Fractions of the width and of the height, from the lower left corner.
type Point = [f64; 2];

pub struct Picture {
    x: Axis,
    y: Axis,
    segments: Vec<[Point; 2]>,
    medium: Medium,
}

impl Picture {
    /// The curve `f = 0`, by marching squares: it crosses each edge of a grid where `f` changes sign.
    pub fn zero_set(
        f: &dyn Fn(f64, f64) -> f64,
        x: Axis,
        y: Axis,
        medium: Medium,
        context: &Context,
    ) -> Result<Self> {
        let cells = if medium == Medium::Svg { 480 } else { 240 };
        let node = |i: usize, j: usize| {
            let point = [i as f64 / cells as f64, j as f64 / cells as f64];
            (point, f(x.at(point[0]), y.at(point[1])))
        };
        let row = |j| (0..=cells).map(|i| node(i, j)).collect::<Vec<_>>();
        let crossing = |(p, a): (Point, f64), (q, b): (Point, f64)| {
            let t = a / (a - b);
            ((a > 0.0) != (b > 0.0) && t.is_finite())
                .then(|| [0, 1].map(|k| p[k] + t * (q[k] - p[k])))
        };
        let (mut segments, mut below) = (Vec::new(), row(0));
        for j in 1..=cells {
            context.check()?;
            let above = row(j);
            for i in 0..cells {
                let corners = [below[i], below[i + 1], above[i + 1], above[i]];
                let points: Vec<_> =
                    (0..4).filter_map(|k| crossing(corners[k], corners[(k + 1) % 4])).collect();
                segments.extend(points.as_chunks().0);
            }
            below = above;
        }
        Ok(Self { x, y, segments, medium })
    }

    /// The graph of `f`. Without a range for `y`, one is chosen that leaves out the spikes at poles.
    pub fn graph(
        f: &dyn Fn(f64) -> f64,
        x: Axis,
        y: Option<Axis>,
        medium: Medium,
        context: &Context,
    ) -> Result<Self> {
        const STEPS: usize = 2000;
        let sample = |i| context.check().map(|()| f(x.at(i as f64 / STEPS as f64)));
        let values = (0..=STEPS).map(sample).collect::<Result<Vec<_>>>()?;
        let y = y.map_or_else(|| fitting_range(&values), Ok)?;
        let segment = |i: usize| {
            let [a, b] = [i, i + 1].map(|i| y.fraction(values[i]));
            let is_visible = a.max(b) >= 0.0 && a.min(b) <= 1.0;
            // A jump across the whole picture is a pole.
            (is_visible && (a - b).abs() < 1.0).then(|| {
                [(i, a), (i + 1, b)].map(|(i, y)| [i as f64 / STEPS as f64, y.clamp(0.0, 1.0)])
            })
        };
        let segments = (0..STEPS).filter_map(segment).collect();
        Ok(Self { x, y, segments, medium })
    }
}

fn fitting_range(values: &[f64]) -> Result<Axis> {
    let mut finite: Vec<_> = values.iter().copied().filter(|value| value.abs() < 1e300).collect();
    finite.sort_by(f64::total_cmp);
    let Some(last) = finite.len().checked_sub(1) else {
        return Err(Error::InvalidInput("the function has no real value in this range".into()));
    };
    let (whole, bulk) = ([finite[0], finite[last]], [finite[last / 40], finite[last - last / 40]]);
    let has_spikes = bulk[0] < bulk[1] && whole[1] - whole[0] > 10.0 * (bulk[1] - bulk[0]);
    let [low, high] = if has_spikes { bulk } else { whole };
    let margin = if low < high { 0.0 } else { low.abs().max(1.0) };
    Ok(Axis { name: String::new(), low: low - margin, high: high + margin })
}
