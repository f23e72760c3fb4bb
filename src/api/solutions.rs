//! The solutions of an ideal.

use itertools::Itertools;
use num_rational::BigRational;
use num_traits::ToPrimitive;

use super::control::compute;
use super::{Error, Ideal, Polynomial, Result, public_fraction};
use crate::ideal::Ideals;
use crate::roots::Embedding;
use crate::solve::{self, Conjunction, Problem, Relation, Wanted, points_modulo};

const MOST_DIGITS: u32 = 100_000;

/// One coordinate of a solution; [`Ideal::solve`] has an example.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Coordinate {
    /// A rational number, or a residue.
    Exact(BigRational),
    /// Any other number, to the digits that were asked for.
    Approximate {
        /// The real part.
        re: BigRational,
        /// The imaginary part, which is 0 in a real solution.
        im: BigRational,
    },
}

impl Coordinate {
    /// The real and the imaginary part as doubles.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x"])?;
    /// let points = ring.ideal(["x^2+2"])?.solve(&rasir::SolveOptions::new())?;
    /// assert_eq!(points[1][0].to_f64(), [0.0, 2f64.sqrt()]);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn to_f64(&self) -> [f64; 2] {
        let double = |q: &BigRational| q.to_f64().unwrap_or(f64::NAN);
        match self {
            Self::Exact(value) => [double(value), 0.0],
            Self::Approximate { re, im } => [re, im].map(double),
        }
    }
}

/// What a polynomial must be at a solution; [`SolveOptions::condition`] has an example.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Sign {
    /// Not 0.
    NonZero,
    /// Greater than 0.
    Positive,
    /// At least 0.
    NonNegative,
}

/// Which solutions [`Ideal::solve`] gives, and how precisely; that has an example.
#[derive(Clone, Debug)]
#[must_use]
pub struct SolveOptions {
    pub(super) real: bool,
    pub(super) families: bool,
    digits: u32,
    pub(super) conditions: Vec<(Polynomial, Sign)>,
}

impl Default for SolveOptions {
    fn default() -> Self {
        Self::new()
    }
}

impl SolveOptions {
    /// All complex solutions, to 17 digits.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x"])?;
    /// assert_eq!(ring.ideal(["x^3-1"])?.solve(&rasir::SolveOptions::new())?.len(), 3);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn new() -> Self {
        Self { real: false, families: false, digits: 17, conditions: Vec::new() }
    }

    /// Whether only the real solutions are wanted. They are told from the others exactly.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x"])?;
    /// assert_eq!(ring.ideal(["x^3-1"])?.solve(&rasir::SolveOptions::new().real(true))?.len(), 1);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn real(self, real: bool) -> Self {
        Self { real, ..self }
    }

    /// Whether [`Ideal::solve_exact`] also takes infinitely many solutions. A free unknown then stands for itself.
    ///
    /// ```
    /// let ideal = rasir::Ring::new(&["x", "y"])?.ideal(["x*y-1"])?;
    /// assert_eq!(ideal.solve_exact(&rasir::SolveOptions::new().families(true))?[0][0].to_string(), "1/y");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn families(self, families: bool) -> Self {
        Self { families, ..self }
    }

    /// The correct digits of each coordinate, from 1 to 100,000.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x"])?;
    /// assert!(ring.ideal(["x^2-2"])?.solve(&rasir::SolveOptions::new().digits(0)).is_err());
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn digits(self, digits: u32) -> Self {
        Self { digits, ..self }
    }

    /// Keeps the solutions at which `f` has this sign, decided exactly. An order implies real solutions.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x"])?;
    /// let options = rasir::SolveOptions::new().condition(ring.parse("x")?, rasir::Sign::Positive);
    /// assert_eq!(ring.ideal(["x^4-2"])?.solve(&options)?.len(), 1);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn condition(mut self, f: Polynomial, sign: Sign) -> Self {
        self.conditions.push((f, sign));
        self
    }
}

impl Ideal {
    /// The distinct solutions, real ones first and ascending; over GF(p), the points with coordinates
    /// in that field. It fails if there are infinitely many.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// let points = ring.ideal(["x^2-2", "3*y-1"])?.solve(&rasir::SolveOptions::new().digits(30))?;
    /// assert_eq!(points[1][0].to_f64(), [2f64.sqrt(), 0.0]);
    /// assert_eq!(points[1][1], rasir::Coordinate::Exact("1/3".parse().unwrap()));
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn solve(&self, options: &SolveOptions) -> Result<Vec<Vec<Coordinate>>> {
        if !(1..=MOST_DIGITS).contains(&options.digits) {
            return Err(Error::invalid(format!(
                "the digits must be from 1 to {MOST_DIGITS}, not {}",
                options.digits
            )));
        }
        if !self.ring().parameters().is_empty() || options.families {
            return Err(Error::invalid(
                "solutions with parameters or free unknowns are no numbers; solve_exact gives them",
            ));
        } else if !self.ring().roots().is_empty() {
            let number = |c: super::Datum| {
                c.as_coordinate().ok_or_else(|| {
                    Error::invalid(format!("the coordinate {c} is no number; solve_exact gives it"))
                })
            };
            let points = self.ask("solve", options, &[("digits", options.digits)])?.into_items();
            return points
                .into_iter()
                .map(|point| point.into_items().into_iter().map(number).collect())
                .collect();
        }
        let mut conditions = self.cleared().into_iter().map(|f| (f, Relation::Zero)).collect_vec();
        for (f, sign) in &options.conditions {
            self.ring().admit(&f.ring)?;
            let relation = match sign {
                Sign::NonZero => Relation::NonZero,
                Sign::Positive => Relation::Positive,
                Sign::NonNegative => Relation::NonNegative,
            };
            conditions.push((f.numerator().clone(), relation));
        }
        let (alternatives, ring) = (&[Conjunction(conditions)], &*self.graded().engine);
        let is_real = options.real || alternatives[0].is_ordered();
        if !ring.characteristic().is_zero() {
            if is_real {
                return Err(Error::invalid(format!(
                    "{} has no real numbers and no order",
                    ring.field
                )));
            }
            let points =
                compute(|context| points_modulo(Ideals::new(ring, context), alternatives))?;
            let exact = |residue| {
                Coordinate::Exact(BigRational::from_integer(num_bigint::BigInt::from(residue)))
            };
            return Ok(points
                .into_iter()
                .map(|point| point.into_iter().map(exact).collect())
                .collect());
        }
        let (wanted, bits) = (
            if is_real { Wanted::Real } else { Wanted::Complex },
            u64::from(options.digits) * 10 / 3 + 16,
        );
        let points = compute(|context| {
            let problem = Problem {
                ring: Ideals::new(ring, context),
                alternatives,
                embedding: &Embedding::default(),
            };
            problem.approximations(&problem.solve(wanted)?, wanted, bits)
        })?;
        let public = |coordinate: &solve::Coordinate| match coordinate {
            solve::Coordinate::Exact(value) => Coordinate::Exact(public_fraction(value)),
            solve::Coordinate::Approximate([re, im]) => {
                Coordinate::Approximate { re: public_fraction(re), im: public_fraction(im) }
            }
        };
        Ok(points.iter().map(|point| point.1.iter().map(public).collect()).collect())
    }
}
