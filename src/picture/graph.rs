//! Graphs of functions of one variable.

use itertools::Itertools;

use super::axis::window;
use super::chart::Chart;
use super::{Axis, Extent, Point};
use crate::arith::{Integer, Integers};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::Poly;

const STEPS: usize = 2000;

pub struct GraphedFunction {
    pub value: Box<dyn Fn(f64) -> f64>,
    /// The numerator and the denominator of a rational function, in the first of two variables.
    pub fraction: Option<[Poly<Integer>; 2]>,
}

impl GraphedFunction {
    /// The zeros, poles and turning points of a rational function of low degree, on the first axis.
    fn landmarks(&self, context: &Context) -> Result<Vec<Point>> {
        let is_small = |parts: &&[Poly<Integer>; 2]| parts.iter().all(|f| f.total_degree() <= 40);
        let Some([a, b]) = self.fraction.as_ref().filter(is_small) else { return Ok(Vec::new()) };
        let product = |f: &Poly<Integer>, g| f.derivative(0, &Integers).mul(g, &Integers, context);
        let slope = product(a, b)?.sub(&product(b, a)?, &Integers);
        let roots = [a, b, &slope].into_iter().filter(|f| !f.is_zero()).map(|f| {
            super::curve::real_points(&[f.clone(), Poly::variable(2, 1, &Integers)], context)
        });
        roots.flatten_ok().collect()
    }
}

/// `names` is the legend: one for each function, or none.
pub fn graphs(
    functions: &[GraphedFunction],
    names: &[String],
    extents: &[Extent; 2],
    context: &Context,
) -> Result<Chart> {
    let unplaced = functions.iter().filter(|_| extents[0].range.is_none());
    let landmarks: Vec<_> = unplaced.map(|f| f.landmarks(context)).flatten_ok().try_collect()?;
    let free = Extent { name: String::new(), range: None };
    let [x, _] =
        window(&[Extent { name: extents[0].name.clone(), ..extents[0] }, free], &landmarks);
    let sampled = |f: &GraphedFunction| {
        let places = (0..=STEPS).map(|i| x.at(i as f64 / STEPS as f64));
        places.map(|x| context.check().map(|()| [x, (f.value)(x)])).collect::<Result<Vec<_>>>()
    };
    let samples: Vec<_> = functions.iter().map(sampled).try_collect()?;
    let y =
        Axis::new(&extents[1].name, extents[1].range.map_or_else(|| fitting_range(&samples), Ok)?);
    let mut chart = Chart::new([x, y], 1.6);
    for (index, (f, samples)) in functions.iter().zip(&samples).enumerate() {
        let mut paths: Vec<Vec<Point>> = Vec::new();
        for (&p, &q) in samples.iter().tuple_windows() {
            context.check()?;
            for [p, q] in pieces(&f.value, p, q, &chart.axes[1], 24) {
                match paths.last_mut().filter(|path| path.last() == Some(&p)) {
                    Some(path) => path.push(q),
                    None => paths.push(vec![p, q]),
                }
            }
        }
        chart.series(index, paths, names.get(index));
    }
    Ok(chart)
}

/// The visible pieces from `p` to `q`. A steep one is halved until it is short; one that stays
/// steep is a pole or a jump, and is left out.
fn pieces(f: &dyn Fn(f64) -> f64, p: Point, q: Point, y: &Axis, depth: u32) -> Vec<[Point; 2]> {
    let [a, b] = [p, q].map(|point| y.fraction(point[1]));
    if (a - b).abs() < 0.25 || depth == 0 || !(a.max(b) >= 0.0 && a.min(b) <= 1.0) {
        let is_shown = (a - b).abs() < 0.25 && a.max(b) >= 0.0 && a.min(b) <= 1.0;
        let clamped = [p, q].map(|[x, value]| [x, value.clamp(y.low, y.high)]);
        return is_shown.then_some(clamped).into_iter().collect();
    }
    let x = p[0].midpoint(q[0]);
    // Only the steeper half may go on for long, or noise would take exponential time.
    let (middle, halves) = ([x, f(x)], |c: f64| !((c - a).abs() < (c - b).abs() || b.is_nan()));
    let depths = [depth - 1, depth.min(3) - 1];
    let first = usize::from(!halves(y.fraction(middle[1])));
    [pieces(f, p, middle, y, depths[first]), pieces(f, middle, q, y, depths[1 - first])].concat()
}

/// The least and the greatest of some values, but for the spikes at poles.
pub(super) fn bulk(values: impl Iterator<Item = f64>) -> Option<[f64; 2]> {
    let finite = values.filter(|value| value.abs() < 1e300).sorted_by(f64::total_cmp).collect_vec();
    let last = finite.len().checked_sub(1)?;
    let (whole, bulk) = ([finite[0], finite[last]], [finite[last / 40], finite[last - last / 40]]);
    let has_spikes = bulk[0] < bulk[1] && whole[1] - whole[0] > 10.0 * (bulk[1] - bulk[0]);
    Some(if has_spikes { bulk } else { whole })
}

/// A range that holds the bulk of the values.
fn fitting_range(samples: &[Vec<Point>]) -> Result<[f64; 2]> {
    let range = |samples: &Vec<Point>| bulk(samples.iter().map(|point| point[1]));
    let (low, high) = (samples.iter().filter_map(range).flatten().minmax().into_option())
        .ok_or_else(|| {
            Error::InvalidInput("the function has no real value in this range".into())
        })?;
    let is_flat = high - low <= 1e-12 * low.abs();
    let margin = if is_flat { low.abs().max(1.0) } else { (high - low) / 20.0 };
    Ok([low - margin, high + margin])
}
