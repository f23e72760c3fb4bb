//! Parametrised curves, as polygons through many of their points.

use itertools::Itertools;

use super::{Axis, Point};
use crate::context::Context;
use crate::error::Result;

const STEPS: usize = 4000;
/// A step that crosses this share of the window is halved, at most so often. One that stays long is a jump.
const LONG_STEP: f64 = 0.01;
const HALVINGS: u32 = 10;

pub struct ParametricPath {
    pub point: Box<dyn Fn(f64) -> Point>,
    pub range: [f64; 2],
}

impl ParametricPath {
    fn samples(&self) -> impl Iterator<Item = (f64, Point)> {
        let axis = Axis::new("", self.range);
        (0..=STEPS)
            .map(move |step| axis.at(step as f64 / STEPS as f64))
            .map(|t| (t, (self.point)(t)))
    }

    /// The corners of a box that holds it, but for where it runs off to a pole.
    pub(super) fn landmarks(&self) -> Vec<Point> {
        let [x, y] = [0, 1].map(|k| super::graph::bulk(self.samples().map(|sample| sample.1[k])));
        x.zip(y).map_or(Vec::new(), |(x, y)| vec![[x[0], y[0]], [x[1], y[1]]])
    }

    /// The visible parts of the curve, in fractions of the window.
    pub(super) fn trace(&self, axes: &[Axis; 2], context: &Context) -> Result<Vec<Vec<Point>>> {
        let place = |(t, point): (f64, Point)| (t, [0, 1].map(|k| axes[k].fraction(point[k])));
        let is_inside = |point: &Point| point.iter().all(|c| (0.0..=1.0).contains(c));
        let mut paths: Vec<Vec<Point>> = Vec::new();
        for (start, end) in self.samples().map(place).tuple_windows() {
            context.check()?;
            let mut steps = vec![(start, end, HALVINGS)];
            while let Some(((s, p), (t, q), halvings)) = steps.pop() {
                let is_short = (p[0] - q[0]).hypot(p[1] - q[1]) < LONG_STEP;
                let may_show = (0..2).all(|k| p[k].max(q[k]) >= 0.0 && p[k].min(q[k]) <= 1.0);
                if is_short && is_inside(&p) && is_inside(&q) {
                    match paths.last_mut().filter(|path| path.last() == Some(&p)) {
                        Some(path) => path.push(q),
                        None => paths.push(vec![p, q]),
                    }
                } else if may_show && halvings > 0 {
                    let middle = place((s.midpoint(t), (self.point)(s.midpoint(t))));
                    steps.extend([(middle, (t, q), halvings - 1), ((s, p), middle, halvings - 1)]);
                }
            }
        }
        Ok(paths)
    }
}
