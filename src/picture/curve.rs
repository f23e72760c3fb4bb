//! Plane curves: their landmarks, which a window should show, and their points in a window.
//!
//! A square-free polynomial changes sign across its curve, except at isolated points. Those, and
//! ovals too small for the grid, each hold a solution of `f = df/dy = 0`, which is found exactly.

use itertools::Itertools;
use num_traits::ToPrimitive;

use super::axis::USUAL_REACH;
use super::contour::{Contour, Zeros};
use super::{Axis, Point};
use crate::arith::{Integer, Integers, Rational};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::factor::{factorise, squarefree_part};
use crate::ideal::Ideals;
use crate::poly::{Field, MonomialOrder, Poly, Ring};
use crate::solve::{Coordinate, solutions};

/// The cells along a side of the grid.
const CELLS: usize = 480;
/// Up to this degree a polynomial is factored and moved to the window exactly.
const MODEST_DEGREE: u64 = 60;
/// Up to this degree, and this product of degree and bits, solving for landmarks takes no time.
const SOLVED_DEGREE: u64 = 10;
const SOLVED_SIZE: u64 = 2000;

#[derive(Default)]
pub struct Curve {
    parts: Vec<CurvePart>,
    paths: Vec<super::ParametricPath>,
    pub(super) landmarks: Vec<Point>,
}

enum CurvePart {
    /// With points on all its bounded components, if they could be solved for.
    Polynomial(Poly<Integer>, Option<Vec<Point>>),
    Function(Box<dyn Fn(Point) -> f64>),
}

/// The first two coordinates of the real solutions, of which there are finitely many.
pub(super) fn real_points(system: &[Poly<Integer>], context: &Context) -> Result<Vec<Point>> {
    let nvars = system.first().map_or(2, Poly::nvars);
    let space = &Ring::new(Field::Rationals, MonomialOrder::grevlex(nvars));
    let ring = Ideals::new(space, context);
    let mut points: Vec<_> = solutions(ring, system, true)?
        .iter()
        .map(|point| point.coordinates(64, context))
        .collect::<Result<_>>()?;
    points.sort_by_key(|point| point.iter().map(Coordinate::parts).collect::<Vec<_>>());
    Ok(points
        .iter()
        .map(|p| [0, 1].map(|k| p[k].parts()[0].to_f64().unwrap_or(f64::NAN)))
        .collect())
}

/// The real points that an irreducible curve shares with another, unless it is part of that.
fn meeting(f: &Poly<Integer>, g: Poly<Integer>, context: &Context) -> Result<Vec<Point>> {
    match real_points(&[f.clone(), g], context) {
        Err(Error::InfinitelyManySolutions { .. }) => Ok(Vec::new()),
        points => points,
    }
}

/// The union of some curves.
impl FromIterator<Self> for Curve {
    fn from_iter<I: IntoIterator<Item = Self>>(curves: I) -> Self {
        let mut union = Self::default();
        for curve in curves {
            union.parts.extend(curve.parts);
            union.paths.extend(curve.paths);
            union.landmarks.extend(curve.landmarks);
        }
        union
    }
}

impl Curve {
    pub fn of_path(path: super::ParametricPath) -> Self {
        Self { landmarks: path.landmarks(), paths: vec![path], parts: Vec::new() }
    }
    /// The zeros of a non-zero polynomial in two variables.
    pub fn of_polynomial(f: &Poly<Integer>, context: &Context) -> Result<Self> {
        let factors = match f.total_degree() {
            ..=MODEST_DEGREE => factorise(f, &Integers, context)?.factors,
            _ => vec![(squarefree_part(f, &Integers, context)?, 1)],
        };
        let mut curve = Self::default();
        for (f, _) in factors {
            let degree = f.total_degree();
            if degree > SOLVED_DEGREE || degree * Integer::height(f.coefficients()) > SOLVED_SIZE {
                curve.add_unsolved(CurvePart::Polynomial(f, None), context)?;
                continue;
            }
            let [fx, fy] = [0, 1].map(|k| f.derivative(k, &Integers));
            let normal = fx.mul_power(1, 1)?.sub(&fy.mul_power(0, 1)?, &Integers);
            let mut points = [meeting(&f, fx, context)?, meeting(&f, fy, context)?].concat();
            // A bounded figure is framed by its tangents. Others are shown where they cross the axes.
            for k in (0..2).filter(|_| points.len() < 4).collect_vec() {
                points.extend(meeting(&f, Poly::variable(2, k, &Integers), context)?);
            }
            if points.is_empty() {
                points = meeting(&f, normal, context)?;
            }
            curve.landmarks.extend(&points);
            curve.parts.push(CurvePart::Polynomial(f, Some(points)));
        }
        Ok(curve)
    }

    pub fn of_function(f: Box<dyn Fn(Point) -> f64>, context: &Context) -> Result<Self> {
        let mut curve = Self::default();
        curve.add_unsolved(CurvePart::Function(f), context)?;
        Ok(curve)
    }

    /// If the usual window is empty, wider ones are searched for landmarks.
    fn add_unsolved(&mut self, part: CurvePart, context: &Context) -> Result<()> {
        for widening in 0..6 {
            let reach = USUAL_REACH * 4f64.powi(widening);
            let axes = ["", ""].map(|name| Axis::new(name, [-reach, reach]));
            let Zeros { paths, points } = part.zeros(&axes, 64, context)?;
            if !paths.is_empty() || !points.is_empty() {
                let found = paths.into_iter().flatten().chain(points).filter(|_| widening > 0);
                self.landmarks.extend(found.map(|point| [0, 1].map(|k| axes[k].at(point[k]))));
                break;
            }
        }
        self.parts.push(part);
        Ok(())
    }

    /// The curve within the window. No path passes near one of the points.
    pub(super) fn trace(&self, axes: &[Axis; 2], context: &Context) -> Result<Zeros> {
        let mut all = Zeros::default();
        for part in &self.parts {
            let Zeros { paths, points } = part.zeros(axes, CELLS, context)?;
            all.paths.extend(paths);
            all.points.extend(points);
        }
        for path in &self.paths {
            all.paths.extend(path.trace(axes, context)?);
        }
        let within = |cells: f64, p: &Point, q: &Point| {
            (p[0] - q[0]).hypot(p[1] - q[1]) * (CELLS as f64) < cells
        };
        // What is no longer than a cell or two is a point to the eye.
        let near =
            |cells, p: &Point| all.paths.iter().flatten().filter(|q| within(cells, p, q)).count();
        let specks = all.paths.iter().filter(|path| path[0] == path[1]).map(|path| &path[0]);
        let mut points: Vec<Point> = Vec::new();
        for point in all.points.iter().chain(specks.take(CELLS)) {
            context.check()?;
            if !points.iter().any(|other| within(2.0, point, other))
                && near(8.0, point) == near(2.0, point)
            {
                points.push(*point);
            }
        }
        all.points = points;
        let everything = all.paths.iter_mut().flatten().chain(&mut all.points);
        everything.for_each(|point| *point = [0, 1].map(|k| axes[k].at(point[k])));
        Ok(all)
    }
}

impl CurvePart {
    /// The zeros of this part, in fractions of the window.
    fn zeros(&self, axes: &[Axis; 2], cells: usize, context: &Context) -> Result<Zeros> {
        let place = |point: Point| [0, 1].map(|k| axes[k].at(point[k]));
        let (f, known) = match self {
            Self::Function(f) => {
                return Contour { f: &|point| f(place(point)), cells, is_wild: true }
                    .zeros(context);
            }
            Self::Polynomial(f, known) => (f, known),
        };
        let f = evaluator(f, [0, 1].map(|k| axes[k].at(0.5)), context)?;
        let contour = Contour { f: &|point| f(place(point)), cells, is_wild: known.is_none() };
        let mut zeros = contour.zeros(context)?;
        let known = known.iter().flatten().map(|p| [0, 1].map(|k| axes[k].fraction(p[k])));
        zeros.points.extend(known.filter(|p| p.iter().all(|c| (0.0..=1.0).contains(c))));
        Ok(zeros)
    }
}

/// A positive multiple of `f` in floating point. It is expanded about `centre` exactly first, since
/// far from the origin its own terms would cancel to mere rounding errors.
pub(super) fn evaluator(
    f: &Poly<Integer>,
    mut centre: Point,
    context: &Context,
) -> Result<impl Fn(Point) -> f64 + use<>> {
    let mut f = f.clone();
    let is_modest = f.total_degree() <= MODEST_DEGREE;
    for (k, centre) in centre.iter_mut().enumerate() {
        let numerator = (*centre * 2f64.powi(20)).round();
        if !is_modest || numerator == 0.0 || numerator.abs() > 1e18 {
            *centre = 0.0;
            continue;
        }
        *centre = numerator / 2f64.powi(20);
        // Horner's rule at `x + centre`, with the denominator cleared.
        let shifted = Poly::variable(2, k, &Integers).scale(&(&Integer::ONE << 20), &Integers);
        let shifted =
            shifted.add(&Poly::constant(2, Integer::small(numerator as i64), &Integers), &Integers);
        let mut sum = Poly::zero(2);
        for (done, exponent) in (0..).zip((0..=f.degree(k)).rev()) {
            let next =
                f.coefficient_of(k, exponent).scale(&(&Integer::ONE << (20 * done)), &Integers);
            sum = sum.mul(&shifted, &Integers, context)?.add(&next, &Integers);
        }
        f = sum;
    }
    let unit = &Integer::ONE << Integer::height(f.coefficients()).saturating_sub(300);
    let term = |(m, c): (&[u32], &Integer)| {
        let c = Rational::new_raw(c.clone(), unit.clone()).to_f64().unwrap_or(0.0);
        (c, m[0] as i32, m[1] as i32)
    };
    let terms = f.terms().map(term).collect_vec();
    Ok(move |point: Point| {
        let [x, y] = [0, 1].map(|k| point[k] - centre[k]);
        terms.iter().map(|&(c, i, j)| c * x.powi(i) * y.powi(j)).sum()
    })
}
