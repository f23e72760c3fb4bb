//! Polynomials: their arithmetic, terms and text.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use num_rational::BigRational;

use super::control::compute;
use super::{Coordinate, Error, ErrorKind, Result, Ring, public_fraction};
use crate::arith::{Integer, Integers, Rational, power_by_squaring};
use crate::factor::LowestTerms;
use crate::poly::{Generator, Scaled};

/// A power is refused if it could take more bytes.
const MOST_BYTES: f64 = 4e9;

/// A power is also refused if one of its coefficients could have more bits.
pub(super) const MOST_BITS: f64 = 1e8;

/// A polynomial of a [`Ring`]. It is cheap to clone.
///
/// The operators `+ - * /` take references, and give a `Result`: the rings may differ, and a division
/// must be exact.
///
/// ```
/// let ring = rasir::Ring::new(&["x", "y"])?;
/// let (x, y) = (ring.variable("x")?, ring.variable("y")?);
/// let product = (&(&x + &y)? * &(&x - &y)?)?;
/// assert_eq!(product.to_string(), "x^2-y^2");
/// assert_eq!((&product / &ring.parse("2*x+2*y")?)?, ring.parse("(x-y)/2")?);
/// assert!((&product / &-&x).is_err());
/// # Ok::<(), rasir::Error>(())
/// ```
#[derive(Clone)]
pub struct Polynomial {
    pub(super) ring: Ring,
    /// The polynomial as a fraction, whose denominator is a polynomial in the parameters.
    pub(super) value: Arc<LowestTerms>,
}

impl Polynomial {
    /// A multiple of it by a non-zero coefficient.
    pub(super) fn numerator(&self) -> &Generator {
        &self.value.0.numerator
    }

    /// The rational number or the residue that it is, if it is one.
    ///
    /// ```
    /// assert_eq!(rasir::Ring::new(&["x"])?.parse("x+3-x")?.as_rational(), Some(rasir::BigInt::from(3).into()));
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn as_rational(&self) -> Option<BigRational> {
        (self.numerator().is_constant() && self.value.1.is_constant())
            .then(|| self.terms().pop().map(|term| term.1).unwrap_or_default())
    }

    /// The polynomial in the parameters by which its [`Polynomial::terms`] are divided; 1 in a ring without any.
    ///
    /// ```
    /// let f = rasir::Ring::new(&["x"])?.with_parameters(&["a"])?.parse("x/(2*a)+1")?;
    /// assert_eq!(format!("{f}, over {}", f.denominator()), "1/(2*a)*x+1, over a");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    #[must_use]
    pub fn denominator(&self) -> Self {
        self.ring.integral(self.value.1.clone())
    }

    /// The ring that it lies in.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x"])?;
    /// assert_eq!(ring.parse("x+1")?.ring(), &ring);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn ring(&self) -> &Ring {
        &self.ring
    }

    /// The exponents and the coefficient of each term, from the head down. Over GF(p), coefficients lie in `1..p`.
    /// There is an exponent for each of [`Ring::symbols`].
    ///
    /// ```
    /// let terms = rasir::Ring::new(&["x", "y"])?.parse("x-y^2/2")?.terms();
    /// assert_eq!((&terms[0].0[..], terms[0].1.to_string()), (&[0, 2][..], "-1/2".into()));
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn terms(&self) -> Vec<(Vec<u32>, BigRational)> {
        let f = self.value.0.to_rational();
        f.sorted_terms(&self.ring.engine.order)
            .into_iter()
            .map(|(m, c)| (m.to_vec(), public_fraction(c)))
            .collect()
    }

    /// The number of terms, which is 0 for zero alone.
    ///
    /// ```
    /// assert_eq!(rasir::Ring::new(&["x"])?.parse("(x+1)^5")?.term_count(), 6);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn term_count(&self) -> usize {
        self.numerator().len()
    }

    /// The total degree in the variables; `None` for zero.
    ///
    /// ```
    /// assert_eq!(rasir::Ring::new(&["x", "y"])?.parse("x^2*y+x")?.degree(), Some(3));
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn degree(&self) -> Option<u64> {
        (self.term_count() > 0).then(|| self.ring.engine.degree(self.numerator()))
    }

    /// A power. One that could take over 4 GB is refused.
    ///
    /// ```
    /// let f = rasir::Ring::new(&["x"])?.parse("x+1")?;
    /// assert_eq!(f.pow(2)?.to_string(), "x^2+2*x+1");
    /// assert_eq!(f.pow(1 << 30).unwrap_err().kind(), &rasir::ErrorKind::TooLarge);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn pow(&self, exponent: u32) -> Result<Self> {
        let (f, k, p) = (self.numerator(), f64::from(exponent), self.ring.engine.characteristic());
        let in_box: f64 = f.degrees().iter().map(|&degree| f64::from(degree) * k + 1.0).product();
        let products: f64 = (1..f.len()).map(|i| 1.0 + k / i as f64).product();
        let growth = |n: Integer| if n.bits() > 1 { k * n.bits() as f64 } else { 0.0 };
        let bits = if p.is_zero() {
            growth(f.coefficients().iter().map(Integer::abs).sum())
        } else {
            p.bits() as f64
        };
        if in_box.min(products) * (bits / 8.0 + 16.0 + 4.0 * f.nvars() as f64)
            + growth(self.value.0.denominator.clone())
            > MOST_BYTES
            || bits.max(growth(self.value.0.denominator.clone())) > MOST_BITS
        {
            return Err(Error::new(
                ErrorKind::TooLarge,
                format!("the power {exponent} of this polynomial is too large to hold"),
            ));
        }
        self.ring.computed(|field| {
            if !p.is_zero() || !self.ring.roots().is_empty() {
                // Reduced powers stay small, so squaring beats multiplying by the base again and again.
                return power_by_squaring(
                    field.embed(field.ring.one()),
                    &*self.value,
                    [exponent.into()].into_iter(),
                    |a, b| field.mul(a, b),
                );
            }
            let ((top, bottom), context) = (&*self.value, field.context);
            let top = Scaled {
                numerator: f.pow(exponent, &Integers, context)?,
                denominator: top.denominator.long_pow(exponent, context)?,
            };
            Ok((top, bottom.pow(exponent, &Integers, context)?))
        })
    }

    /// `numerator` over the denominators of this polynomial.
    fn with_numerator(&self, numerator: Generator) -> Result<Self> {
        self.ring.computed(|field| {
            field.fraction(
                Scaled::new(field.ring.residue(numerator), self.value.0.denominator.clone()),
                self.value.1.clone().into(),
            )
        })
    }

    /// The partial derivative.
    ///
    /// ```
    /// assert_eq!(rasir::Ring::new(&["x", "y"])?.parse("x^3*y")?.derivative("x")?.to_string(), "3*x^2*y");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn derivative(&self, variable: &str) -> Result<Self> {
        self.with_numerator(
            self.numerator().derivative(self.ring.variable_position(variable)?, &Integers),
        )
    }

    /// The polynomial with `value` in place of a variable or a parameter.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// assert_eq!(ring.parse("x^2+y")?.substitute("x", &ring.parse("y/2")?)?.to_string(), "1/4*y^2+y");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn substitute(&self, variable: &str, value: &Self) -> Result<Self> {
        self.ring.admit(&value.ring)?;
        let position = self.ring.position(variable)?;
        if self.ring.roots().iter().any(|root| root == variable) {
            return Err(Error::invalid(format!(
                "{variable} is an algebraic number, and takes no other value"
            )));
        }
        let horner = |f: &Generator, denominator: &Integer| {
            let (mut sum, mut degree) =
                (self.ring.computed(|field| Ok(field.zero()))?, f.degree(position));
            for (exponent, c) in f.coefficients_in(position) {
                let c = self
                    .ring
                    .computed(|field| Ok(field.embed(Scaled::new(c, denominator.clone()))))?;
                (sum, degree) = ((&(&sum * &value.pow(degree - exponent)?)? + &c)?, exponent);
            }
            &sum * &value.pow(degree)?
        };
        &horner(self.numerator(), &self.value.0.denominator)?
            / &horner(&self.value.1, &Integer::ONE)?
    }

    /// Its value at a point, such as one of [`Ideal::solve`](super::Ideal::solve). It is exact if all coordinates are.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// let points = ring.ideal(["x^2+2", "y-3"])?.solve(&rasir::SolveOptions::new())?;
    /// assert_eq!(ring.parse("x^2*y")?.evaluate(&points[0])?.to_f64(), [-6.0, 0.0]);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn evaluate(&self, point: &[Coordinate]) -> Result<Coordinate> {
        let names = self.ring.names();
        if point.len() != names.len() {
            return Err(Error::invalid(format!(
                "the point has {} coordinates, but the ring has {} variables",
                point.len(),
                names.len()
            )));
        }
        let is_exact = point.iter().all(|coordinate| matches!(coordinate, Coordinate::Exact(_)));
        if !is_exact && !self.ring.engine.characteristic().is_zero() {
            return Err(Error::invalid(format!(
                "a point over {} has exact coordinates",
                self.ring.engine.field
            )));
        }
        // The imaginary unit is one more variable, whose powers are reduced at the end.
        let unit = "_".repeat(1 + self.ring.symbols().iter().map(String::len).max().unwrap_or(0));
        let complex = self.ring.with_parameters(&[&unit])?;
        let (i, mut value) = (complex.variable(&unit)?, complex.convert(self)?);
        for (name, coordinate) in names.iter().zip(point) {
            let coordinate = match coordinate {
                Coordinate::Exact(re) => complex.constant(re.clone())?,
                Coordinate::Approximate { re, im } => {
                    (&complex.constant(re.clone())? + &(&complex.constant(im.clone())? * &i)?)?
                }
            };
            value = value.substitute(name, &coordinate)?;
        }
        let (place, mut parts) =
            (complex.position(&unit)?, [Rational::default(), Rational::default()]);
        if !value.value.1.is_constant() || value.numerator().variables().iter().any(|&v| v != place)
        {
            return Err(Error::invalid(
                "the value holds a parameter or a root; substitute gives it as a polynomial",
            ));
        }
        for (exponents, c) in value.value.0.to_rational().terms() {
            parts[exponents[place] as usize % 2] +=
                if exponents[place] % 4 < 2 { c.clone() } else { -c.clone() };
        }
        let [re, im] = parts.each_ref().map(public_fraction);
        Ok(if is_exact { Coordinate::Exact(re) } else { Coordinate::Approximate { re, im } })
    }

    /// LaTeX, for math mode.
    ///
    /// ```
    /// let f = rasir::Ring::new(&["x1", "alpha"])?.parse("x1^2/2-alpha")?;
    /// assert_eq!(f.to_latex(), r"\frac{1}{2} x_{1}^{2} - \alpha");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn to_latex(&self) -> String {
        self.written(|algebra, layout, value| algebra.tex_in(Some(layout), value))
    }
}

/// The operators, which work in the field of fractions of the ring.
macro_rules! operators {
    ($($operator:ident $method:ident),*) => {$(
        impl $operator for &Polynomial {
            type Output = Result<Polynomial>;

            fn $method(self, other: Self) -> Self::Output {
                self.ring.admit(&other.ring)?;
                self.ring.computed(|field| field.$method(&self.value, &other.value))
            }
        }
    )*};
}

operators!(Add add, Sub sub, Mul mul);

impl Neg for &Polynomial {
    type Output = Polynomial;

    fn neg(self) -> Polynomial {
        Polynomial {
            value: self.ring.fractions(&super::control::context()).neg(&self.value).into(),
            ..self.clone()
        }
    }
}

impl Div for &Polynomial {
    type Output = Result<Polynomial>;

    fn div(self, other: Self) -> Self::Output {
        self.ring.admit(&other.ring)?;
        if other.term_count() == 0 || !self.ring.parameters().is_empty() {
            return self.ring.computed(|field| field.div(&self.value, &other.value));
        }
        let quotient = compute(|context| {
            self.ring
                .engine
                .quotient(&self.value.0, &other.value.0, context)?
                .ok_or(crate::error::Error::InexactDivision)
        })?;
        self.ring.element((quotient, self.value.1.clone()))
    }
}

impl PartialEq for Polynomial {
    fn eq(&self, other: &Self) -> bool {
        self.ring.is_like(&other.ring) && self.value == other.value
    }
}

impl Eq for Polynomial {}

impl Hash for Polynomial {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.value.hash(state);
    }
}

impl fmt::Display for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.written(|algebra, layout, value| algebra.text_in(Some(&layout), value)))
    }
}

impl fmt::Debug for Polynomial {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
