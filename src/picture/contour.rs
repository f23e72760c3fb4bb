//! The zeros of a function on the unit square, from its values on a grid.
//!
//! Marching squares finds where the sign changes. Where the absolute value only dips between
//! neighbours of one sign, a search for the bottom of the dip tells whether it reaches zero.

use itertools::Itertools;

use super::Point;
use crate::context::Context;
use crate::error::Result;

/// A dip is taken to touch zero if it falls to this share of its rim.
const TOUCH: f64 = 1e-8;

pub struct Contour<'a> {
    pub f: &'a dyn Fn(Point) -> f64,
    pub cells: usize,
    /// Whether the function may jump, or touch zero without a change of sign.
    pub is_wild: bool,
}

#[derive(Default)]
pub struct Zeros {
    pub paths: Vec<Vec<Point>>,
    /// Zeros that may lie on no path.
    pub points: Vec<Point>,
}

/// A point with the function's value.
type ValuedPoint = (Point, f64);

fn between(p: Point, q: Point, share: f64) -> Point {
    [0, 1].map(|k| p[k] + share * (q[k] - p[k]))
}

impl Contour<'_> {
    fn sample(&self, point: Point) -> ValuedPoint {
        (point, (self.f)(point))
    }

    pub fn zeros(&self, context: &Context) -> Result<Zeros> {
        let (n, mut zeros) = (self.cells, Zeros::default());
        // One more line on each side lets zeros on the border be seen.
        let place = |i: usize| (i as f64 - 1.0) / n as f64;
        let row = |j| (0..n + 3).map(|i| self.sample([place(i), place(j)])).collect_vec();
        let grid =
            (0..n + 3).map(|j| context.check().map(|()| row(j))).collect::<Result<Vec<_>>>()?;
        for (j, i) in (0..n + 2).cartesian_product(0..n + 2) {
            context.check()?;
            zeros.paths.extend(self.pieces([
                grid[j][i],
                grid[j][i + 1],
                grid[j + 1][i + 1],
                grid[j + 1][i],
            ]));
            if i == 0 || j == 0 {
                continue;
            }
            let rims = [[grid[j][i - 1], grid[j][i + 1]], [grid[j - 1][i], grid[j + 1][i]]];
            let dips = rims.map(|rim| is_dip(rim, grid[j][i].1));
            let found = (0..2).filter(|&k| dips[k]).filter_map(|k| self.zero_in_dip(rims[k]));
            let found = found.collect_vec();
            if found.is_empty() && dips == [true; 2] && self.is_wild {
                zeros.points.extend(self.zero_in_hollow(grid[j][i], rims[0][0].1));
            }
            zeros.paths.extend(found.into_iter().map(|point| vec![point; 2]));
        }
        let is_inside = |point: &Point| point.iter().all(|c| (-1e-6..=1.0 + 1e-6).contains(c));
        zeros.paths.retain(|path| path.iter().all(is_inside));
        zeros.points.retain(is_inside);
        Ok(zeros)
    }

    /// The pieces of the curve in a cell with these corners.
    fn pieces(&self, corners: [ValuedPoint; 4]) -> Vec<Vec<Point>> {
        let mut points =
            (0..4).filter_map(|k| self.crossing(corners[k], corners[(k + 1) % 4])).collect_vec();
        // At a saddle, the sign in the middle tells which corners are cut off.
        if points.len() == 4
            && ((self.f)(between(corners[0].0, corners[2].0, 0.5)) > 0.0) != (corners[0].1 > 0.0)
        {
            points.rotate_left(1);
        }
        points.chunks_exact(2).map(Vec::from).collect()
    }

    /// The zero on an edge whose ends differ in sign, by bisection. At a pole or a jump there is none.
    fn crossing(&self, mut a: ValuedPoint, mut b: ValuedPoint) -> Option<Point> {
        if (a.1 > 0.0) == (b.1 > 0.0) || a.1.is_nan() || b.1.is_nan() {
            return None;
        }
        let mut gaps = Vec::new();
        for _ in 0..12 {
            gaps.push((a.1 - b.1).abs());
            let middle = self.sample(between(a.0, b.0, 0.5));
            if (middle.1 > 0.0) == (a.1 > 0.0) { a = middle } else { b = middle }
        }
        let (share, closes) = (a.1 / (a.1 - b.1), (a.1 - b.1).abs() < gaps[4] / 2.0);
        (closes || !self.is_wild)
            .then(|| between(a.0, b.0, if share.is_finite() { share } else { 0.5 }))
    }

    /// A zero between the two points of the rim, by ternary search.
    fn zero_in_dip(&self, rim: [ValuedPoint; 2]) -> Option<Point> {
        let ([mut p, mut q], height) = (rim.map(|end| end.0), rim[0].1.midpoint(rim[1].1));
        for _ in 0..if self.is_wild { 60 } else { 20 } {
            let [a, b] = [1.0, 2.0].map(|thirds| self.sample(between(p, q, thirds / 3.0)));
            let lower = if a.1 / height < b.1 / height {
                q = b.0;
                a
            } else {
                p = a.0;
                b
            };
            if lower.1 / height < if self.is_wild { TOUCH } else { -TOUCH } {
                return Some(lower.0);
            }
        }
        None
    }

    /// An isolated zero near `best`, by steps downhill that shrink when none helps.
    fn zero_in_hollow(&self, mut best: ValuedPoint, height: f64) -> Option<Point> {
        let mut step = 0.5 / self.cells as f64;
        for _ in 0..400 {
            let around = [-step, 0.0, step].into_iter().cartesian_product([-step, 0.0, step]);
            let samples = around.map(|(x, y)| self.sample([best.0[0] + x, best.0[1] + y]));
            match samples.min_by(|a, b| (a.1 / height).total_cmp(&(b.1 / height))) {
                _ if best.1 / height < TOUCH => return Some(best.0),
                Some(lower) if lower.1 / height < best.1 / height => best = lower,
                _ if step < 1e-13 => break,
                _ => step /= 2.0,
            }
        }
        None
    }
}

/// Whether `middle` lies clearly nearer to zero than its two neighbours, on the same side.
fn is_dip([(_, a), (_, b)]: [ValuedPoint; 2], middle: f64) -> bool {
    a * b > 0.0
        && middle * a >= 0.0
        && middle.abs() <= a.abs().min(b.abs())
        && 3.0 * middle.abs() < (a + b).abs()
}
