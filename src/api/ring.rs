//! Polynomial rings over Q and GF(p), with named variables.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::{Error, ErrorKind, Ideal, Polynomial, Result, parse};
use crate::arith::{Integer, Integers, Rational, Rationals, check_prime};
use crate::poly::{self, BlockKind, Field, MonomialOrder, Poly, checked_exponent};

/// A monomial order, under which the first variable is the greatest.
///
/// ```
/// use rasir::{Order, Ring};
///
/// let ring = Ring::new(&["x", "y"])?;
/// assert_eq!(ring.parse("x+y^2")?.to_string(), "y^2+x");
/// assert_eq!(ring.with_order(Order::Lex).parse("x+y^2")?.to_string(), "x+y^2");
/// # Ok::<(), rasir::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Order {
    /// Graded reverse lexicographic, which is usually the fastest.
    Grevlex,
    /// Graded lexicographic.
    Grlex,
    /// Lexicographic, which eliminates variables.
    Lex,
}

impl Order {
    pub(super) fn on(self, nvars: usize) -> MonomialOrder {
        match self {
            Self::Grevlex => MonomialOrder::grevlex(nvars),
            Self::Grlex => MonomialOrder::blocks(&[(BlockKind::Grlex, nvars)]),
            Self::Lex => MonomialOrder::lex(nvars),
        }
    }
}

/// The polynomials in some variables over Q or GF(p). It is cheap to clone.
///
/// Polynomials can be combined if their rings have the same variables and characteristic. The order
/// only says how they are written, and which basis an ideal gives by default.
///
/// ```
/// let ring = rasir::Ring::new(&["x", "y"])?.modulo(7)?;
/// assert_eq!(ring.parse("(x+y)^7")?.to_string(), "x^7+y^7");
/// assert_eq!(ring.to_string(), "GF(7)[x,y]");
/// # Ok::<(), rasir::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Ring {
    names: Arc<[String]>,
    pub(super) p: Integer,
    order: Order,
}

impl Ring {
    /// The ring over Q, ordered by grevlex. A name is a letter or `_`, and then letters, digits or `_`.
    ///
    /// ```
    /// assert!(rasir::Ring::new(&["x_1", "θ"]).is_ok());
    /// assert!(rasir::Ring::new(&["x", "x"]).is_err());
    /// ```
    pub fn new(variables: &[impl AsRef<str>]) -> Result<Self> {
        let names = variables.iter().map(|name| name.as_ref().to_owned()).collect_vec();
        if let Some(name) = names.iter().find(|name| !parse::is_name(name)) {
            return Err(Error::invalid(format!("{name:?} is not a name for a variable")));
        } else if let Some(name) = names.iter().duplicates().next() {
            return Err(Error::invalid(format!("the variable {name} is listed twice")));
        } else if names.is_empty() {
            return Err(Error::invalid("a ring needs a variable"));
        }
        Ok(Self { names: names.into(), p: Integer::ZERO, order: Order::Grevlex })
    }

    /// The same variables over GF(p) for a prime of any size, or over Q for 0.
    ///
    /// ```
    /// assert_eq!(rasir::Ring::new(&["x"])?.modulo(5)?.parse("x/2")?.to_string(), "3*x");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn modulo(&self, characteristic: impl Into<BigInt>) -> Result<Self> {
        let p = Integer::from(characteristic.into());
        if p.is_negative() || p.is_one() {
            return Err(Error::new(
                ErrorKind::NotPrime,
                format!("the characteristic must be 0 or a prime, not {p}"),
            ));
        } else if !p.is_zero() {
            check_prime(&p).map_err(Error::of_engine)?;
        }
        Ok(Self { p, ..self.clone() })
    }

    /// The same polynomials under another order; [`Order`] has an example.
    #[must_use]
    pub fn with_order(&self, order: Order) -> Self {
        Self { order, ..self.clone() }
    }

    /// The names of the variables.
    ///
    /// ```
    /// assert_eq!(rasir::Ring::new(&["x", "y"])?.names(), ["x", "y"]);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn names(&self) -> &[String] {
        &self.names
    }

    /// 0 for Q, and `p` for GF(p).
    ///
    /// ```
    /// assert_eq!(rasir::Ring::new(&["x"])?.characteristic(), 0.into());
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn characteristic(&self) -> BigInt {
        self.p.clone().into()
    }

    /// The order of the terms.
    ///
    /// ```
    /// assert_eq!(rasir::Ring::new(&["x"])?.order(), rasir::Order::Grevlex);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn order(&self) -> Order {
        self.order
    }

    /// The variable with this name.
    ///
    /// ```
    /// let y = rasir::Ring::new(&["x", "y"])?.variable("y")?;
    /// assert_eq!(y.pow(2)?.to_string(), "y^2");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn variable(&self, name: &str) -> Result<Polynomial> {
        Ok(self.integral(Poly::variable(self.nvars(), self.position(name)?, &Integers)))
    }

    /// A constant.
    ///
    /// ```
    /// let half = rasir::BigRational::new(1.into(), 2.into());
    /// assert_eq!(rasir::Ring::new(&["x"])?.constant(half)?.to_string(), "1/2");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn constant(&self, value: BigRational) -> Result<Polynomial> {
        self.from_terms([(vec![0; self.nvars()], value)])
    }

    /// The sum of terms, each with an exponent for every variable, in any sequence.
    ///
    /// ```
    /// let three = rasir::BigRational::from_integer(3.into());
    /// assert_eq!(rasir::Ring::new(&["x", "y"])?.from_terms([([2, 1], three)])?.to_string(), "3*x^2*y");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn from_terms<E: AsRef<[u32]>>(
        &self,
        terms: impl IntoIterator<Item = (E, BigRational)>,
    ) -> Result<Polynomial> {
        let checked = |(exponents, coefficient): (E, BigRational)| {
            let (own, (numerator, denominator)) = (exponents.as_ref(), coefficient.into_raw());
            if own.len() != self.nvars() {
                return Err(Error::invalid(format!(
                    "a term has {} exponents, but the ring has {} variables",
                    own.len(),
                    self.nvars()
                )));
            }
            checked_exponent(own.iter().max().map_or(0, |&e| e.into()))
                .map_err(Error::of_engine)?;
            match Integer::from(denominator) {
                zero if zero.is_zero() => {
                    Err(Error::of_engine(crate::error::Error::DivisionByZero))
                }
                one if one.is_one() => Ok((exponents, Integer::from(numerator).into())),
                denominator => Ok((exponents, Rational::new(numerator.into(), denominator))),
            }
        };
        let terms: Vec<_> = terms.into_iter().map(checked).try_collect()?;
        let (numerator, denominator) =
            Poly::from_terms(self.nvars(), terms, &Rationals).clear_denominators();
        Polynomial::new(self, numerator, denominator)
    }

    /// Reads integers, decimals, variables, brackets, `+ - * /`, and `^` or `**`. Nothing else is evaluated.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// assert_eq!(ring.parse("(x - 0.5)**2 + y/3")?.to_string(), "x^2-x+1/3*y+1/4");
    /// assert!(ring.parse("sin(x)").is_err());
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn parse(&self, text: &str) -> Result<Polynomial> {
        parse::polynomial(self, text)
    }

    /// The ideal of the polynomials that [`Ring::parse`] reads from `generators`.
    ///
    /// ```
    /// let ideal = rasir::Ring::new(&["x", "y"])?.ideal(["x^2+y^2-1", "x-y"])?;
    /// assert_eq!(ideal.dimension()?, Some(0));
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn ideal(&self, generators: impl IntoIterator<Item = impl AsRef<str>>) -> Result<Ideal> {
        let generators: Vec<_> =
            generators.into_iter().map(|text| self.parse(text.as_ref())).try_collect()?;
        Ideal::new(self, generators)
    }

    pub(super) fn nvars(&self) -> usize {
        self.names.len()
    }

    pub(super) fn position(&self, name: &str) -> Result<usize> {
        self.names.iter().position(|own| own == name).ok_or_else(|| {
            let message = format!(
                "the ring has no variable {name}; its variables are {}",
                self.names.join(", ")
            );
            Error::new(ErrorKind::UnknownVariable { name: name.into() }, message)
        })
    }

    /// Ascending, and each once.
    pub(super) fn positions(&self, names: &[impl AsRef<str>]) -> Result<Vec<usize>> {
        names
            .iter()
            .map(|name| self.position(name.as_ref()))
            .process_results(|all| all.sorted().dedup().collect())
    }

    pub(super) fn field(&self) -> Field {
        Field::of_characteristic(self.p.clone())
    }

    pub(super) fn engine(&self, order: Order) -> poly::Ring {
        poly::Ring::new(self.field(), order.on(self.nvars()))
    }

    /// `f` has residues as its coefficients over GF(p).
    pub(super) fn integral(&self, f: Poly<Integer>) -> Polynomial {
        Polynomial { ring: self.clone(), numerator: f.into(), denominator: Integer::ONE }
    }

    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.p == other.p && self.names == other.names
    }

    pub(super) fn admit(&self, other: &Self) -> Result<()> {
        match self.is_like(other) {
            true => Ok(()),
            false => Err(Error::new(
                ErrorKind::DifferentRings,
                format!("the rings {self} and {other} differ"),
            )),
        }
    }
}

impl fmt::Display for Ring {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}[{}]", self.field(), self.names.join(","))
    }
}
