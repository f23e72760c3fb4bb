//! Polynomial rings with named variables, parameters and algebraic numbers.

use std::fmt;
use std::sync::Arc;

use itertools::Itertools;
use num_bigint::BigInt;
use num_rational::BigRational;

use super::control::compute;
use super::{Error, ErrorKind, Ideal, Polynomial, Result};
use crate::arith::{Integer, Integers, Rational, Rationals, check_prime};
use crate::context::Context;
use crate::factor::{FractionField, LowestTerms};
use crate::poly::{
    self, BlockKind, Field, Generator, MonomialOrder, Poly, Scaled, checked_exponent,
};
use crate::value::name_length;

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
    fn kind(self) -> BlockKind {
        match self {
            Self::Grevlex => BlockKind::Grevlex,
            Self::Grlex => BlockKind::Grlex,
            Self::Lex => BlockKind::Lex,
        }
    }
}

/// The polynomials in some variables over Q, GF(p), a number field, or the rational functions of some parameters over one of
/// these. It is cheap to clone.
///
/// Polynomials can be combined if their rings have the same names and field. The order
/// only says how they are written, and which basis an ideal gives by default.
///
/// ```
/// let ring = rasir::Ring::new(&["x", "y"])?.modulo(7)?;
/// assert_eq!(ring.parse("(x+y)^7")?.to_string(), "x^7+y^7");
/// assert_eq!(ring.to_string(), "GF(7)[x,y]");
/// # Ok::<(), rasir::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ring {
    /// A name for each position of the engine's ring.
    symbols: Arc<[String]>,
    pub(super) engine: Arc<poly::Ring>,
    blocks: Arc<[(Order, usize)]>,
}

impl std::hash::Hash for Ring {
    fn hash<H: std::hash::Hasher>(&self, state: &mut H) {
        (&self.symbols, &self.engine.field, &self.blocks).hash(state);
    }
}

impl Ring {
    /// The variables come first among the `symbols`, and the `blocks` count them.
    fn assembled(symbols: Vec<String>, field: Field, blocks: &[(Order, usize)]) -> Result<Self> {
        if let Some(name) =
            symbols.iter().find(|name| name.is_empty() || name_length(name) != name.len())
        {
            return Err(Error::invalid(format!("{name:?} is not a name for a variable")));
        } else if let Some(name) = symbols.iter().duplicates().next() {
            return Err(Error::invalid(format!("the variable {name} is listed twice")));
        } else if symbols.len() == field.generators() {
            return Err(Error::invalid("a ring needs a variable that is no parameter"));
        }
        let blocks: Arc<[_]> = blocks.iter().copied().filter(|block| block.1 > 0).collect();
        let order = MonomialOrder::blocks(
            &blocks.iter().map(|(order, size)| (order.kind(), *size)).collect_vec(),
        );
        Ok(Self { symbols: symbols.into(), engine: poly::Ring::new(field, order).into(), blocks })
    }

    /// The ring over Q, ordered by grevlex. A name is a letter or `_`, and then letters, digits or `_`.
    ///
    /// ```
    /// assert!(rasir::Ring::new(&["x_1", "θ"]).is_ok());
    /// assert!(rasir::Ring::new(&["x", "x"]).is_err());
    /// ```
    pub fn new(variables: &[impl AsRef<str>]) -> Result<Self> {
        let names = variables.iter().map(|name| name.as_ref().to_owned()).collect_vec();
        Self::assembled(names, Field::Rationals, &[(Order::Grevlex, variables.len())])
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
        self.over(self.symbols.to_vec(), p, self.engine.field.tower().to_vec())
    }

    /// The ring with these symbols and the same parameters, over the field of these roots in characteristic `p`.
    fn over(&self, symbols: Vec<String>, p: Integer, tower: Vec<Generator>) -> Result<Self> {
        let vanishes = |(root, f): (usize, &Generator)| {
            !p.is_zero() && f.leading_coefficient_in(root).content().modulo(&p).is_zero()
        };
        if tower.iter().enumerate().any(vanishes) {
            return Err(Error::new(
                ErrorKind::DivisionByZero,
                format!("the leading coefficient of a defining polynomial is 0 modulo {p}"),
            ));
        }
        let ring = Self::assembled(
            symbols,
            Field::of_characteristic(p).with_roots(tower).with_parameters(self.parameters().len()),
            &self.blocks,
        )?;
        if !ring.roots().is_empty() {
            compute(|context| ring.engine.check_field(context))?;
        }
        Ok(ring)
    }

    /// The same ring with a root of the polynomial `defining` in `name` adjoined to its field. That must be irreducible, and
    /// may hold the earlier roots.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x"])?.with_root("s", "s^2-2")?;
    /// assert_eq!(format!("{:?}", ring.parse("x^2-2")?.factor()?.1), "[(x-s, 1), (x+s, 1)]");
    /// assert_eq!(ring.parse("x/s")?.to_string(), "1/2*s*x");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn with_root(&self, name: &str, defining: &str) -> Result<Self> {
        let names = [&[name.to_owned()], self.roots()].concat();
        let line = Self::assembled(
            names.clone(),
            self.engine.field.constants().clone(),
            &[(Order::Lex, 1)],
        )?;
        let f = line.parse(defining)?;
        if f.degree().is_none_or(|degree| degree == 0) {
            return Err(Error::invalid(format!(
                "the defining polynomial of {name} must hold that name"
            )));
        }
        let newest = compute(|context| line.engine.unit_normal(f.numerator(), context))?;
        let older = self
            .engine
            .field
            .tower()
            .iter()
            .map(|g| g.remap(names.len(), &(1..names.len()).collect_vec()));
        self.over(
            [self.names(), self.parameters(), &names].concat(),
            self.engine.characteristic().clone(),
            [newest].into_iter().chain(older).collect(),
        )
    }

    /// The ring whose coefficients are rational functions of these further parameters. A variable among them becomes one.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?.with_parameters(&["a"])?;
    /// assert_eq!(format!("{:?}", ring.ideal(["a*x-1", "x*y-a"])?.groebner_basis()?), "[y-a^2, a*x-1]");
    /// assert_eq!(ring.to_string(), "Q(a)[x,y]");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn with_parameters(&self, parameters: &[impl AsRef<str>]) -> Result<Self> {
        let parameters = self
            .parameters()
            .iter()
            .cloned()
            .chain(parameters.iter().map(|name| name.as_ref().to_owned()))
            .unique()
            .collect_vec();
        let mut stays = self.names().iter().map(|name| !parameters.contains(name));
        let blocks = self
            .blocks
            .iter()
            .map(|&(order, size)| (order, stays.by_ref().take(size).filter(|stays| *stays).count()))
            .collect_vec();
        let variables = self.names().iter().filter(|name| !parameters.contains(name));
        let symbols = variables.chain(&parameters).chain(self.roots()).cloned().collect();
        Self::assembled(
            symbols,
            self.engine.field.constants().clone().with_parameters(parameters.len()),
            &blocks,
        )
    }

    /// The same polynomials under another order; [`Order`] has an example.
    #[must_use]
    pub fn with_order(&self, order: Order) -> Self {
        let blocks = [(order, self.nvars())];
        Self {
            engine: self
                .engine
                .with_order(MonomialOrder::blocks(&[(order.kind(), self.nvars())]))
                .into(),
            blocks: blocks.into(),
            ..self.clone()
        }
    }

    /// The same polynomials under a block order: each order takes so many of the variables, and earlier ones decide first.
    ///
    /// ```
    /// use rasir::{Order, Ring};
    ///
    /// let ring = Ring::new(&["t", "x", "y"])?.with_blocks(&[(Order::Lex, 1), (Order::Grevlex, 2)])?;
    /// assert_eq!(ring.ideal(["x-t^2", "y-t^3"])?.groebner_basis()?[0].to_string(), "x^3-y^2");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn with_blocks(&self, blocks: &[(Order, usize)]) -> Result<Self> {
        match blocks.iter().fold(0, |total: usize, block| total.saturating_add(block.1)) {
            total if total == self.nvars() => {
                Self::assembled(self.symbols.to_vec(), self.engine.field.clone(), blocks)
            }
            total => Err(Error::invalid(format!(
                "the blocks take {total} variables, but the ring has {}",
                self.nvars()
            ))),
        }
    }

    /// The blocks of its order, of which a plain order has one; [`Ring::with_blocks`] sets them.
    pub fn blocks(&self) -> &[(Order, usize)] {
        &self.blocks
    }

    /// The names of the variables, of the parameters and of the roots, in the sequence of the exponents of a term.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x"])?.with_root("i", "i^2+1")?.with_parameters(&["a"])?;
    /// assert_eq!(ring.symbols(), ["x", "a", "i"]);
    /// assert_eq!([ring.parameters(), ring.roots()], [["a"], ["i"]]);
    /// assert_eq!(ring.defining_polynomials(), ["i^2+1"]);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn symbols(&self) -> &[String] {
        &self.symbols
    }

    /// The names of the parameters; [`Ring::symbols`] has an example.
    pub fn parameters(&self) -> &[String] {
        &self.symbols[self.nvars()..][..self.engine.field.parameters()]
    }

    /// The names of the algebraic numbers, newest first; [`Ring::symbols`] has an example.
    pub fn roots(&self) -> &[String] {
        &self.symbols[self.symbols.len() - self.engine.field.tower().len()..]
    }

    /// The polynomial that defines each of [`Ring::roots`], as text; [`Ring::symbols`] has an example.
    pub fn defining_polynomials(&self) -> Vec<String> {
        let order = MonomialOrder::lex(self.roots().len());
        self.engine
            .field
            .tower()
            .iter()
            .map(|f| poly::sum_text(f.term_texts(self.roots(), &order)))
            .collect()
    }

    /// The names of the variables.
    ///
    /// ```
    /// assert_eq!(rasir::Ring::new(&["x", "y"])?.names(), ["x", "y"]);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn names(&self) -> &[String] {
        &self.symbols[..self.nvars()]
    }

    /// 0 for Q, and `p` for GF(p).
    ///
    /// ```
    /// assert_eq!(rasir::Ring::new(&["x"])?.characteristic(), 0.into());
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn characteristic(&self) -> BigInt {
        self.engine.characteristic().clone().into()
    }

    /// The order of the terms, or that of their first block.
    ///
    /// ```
    /// assert_eq!(rasir::Ring::new(&["x"])?.order(), rasir::Order::Grevlex);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn order(&self) -> Order {
        self.blocks[0].0
    }

    /// The variable, parameter or root with this name.
    ///
    /// ```
    /// let y = rasir::Ring::new(&["x", "y"])?.variable("y")?;
    /// assert_eq!(y.pow(2)?.to_string(), "y^2");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn variable(&self, name: &str) -> Result<Polynomial> {
        let f = self.reduced(self.engine.variable(self.position(name)?).into())?;
        self.element((f, self.engine.one()))
    }

    /// A constant.
    ///
    /// ```
    /// let half = rasir::BigRational::new(1.into(), 2.into());
    /// assert_eq!(rasir::Ring::new(&["x"])?.constant(half)?.to_string(), "1/2");
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn constant(&self, value: BigRational) -> Result<Polynomial> {
        self.from_terms([(vec![0; self.symbols.len()], value)])
    }

    /// The sum of terms, each with an exponent for each of [`Ring::symbols`], in any sequence.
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
            if own.len() != self.symbols.len() {
                return Err(Error::invalid(format!(
                    "a term has {} exponents, but the ring has {} variables",
                    own.len(),
                    self.symbols.len()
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
        let f =
            self.reduced(Scaled::from(&Poly::from_terms(self.symbols.len(), terms, &Rationals)))?;
        self.element((f, self.engine.one()))
    }

    /// A polynomial of another ring over the same numbers, as one of this ring. Its symbols go by their names.
    ///
    /// ```
    /// let f = rasir::Ring::new(&["y"])?.parse("y^2+1")?;
    /// assert_eq!(rasir::Ring::new(&["x", "y"])?.convert(&f)?.terms()[0].0, [0, 2]);
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn convert(&self, f: &Polynomial) -> Result<Polynomial> {
        if self.engine.field.constants() != f.ring.engine.field.constants()
            || self.roots() != f.ring.roots()
        {
            self.admit(&f.ring)?;
        }
        let moved = |g: &Generator| {
            let own = g.variables();
            let targets: Vec<_> =
                own.iter().map(|&v| self.position(&f.ring.symbols[v])).try_collect()?;
            Ok(g.select(&own).remap(self.symbols.len(), &targets))
        };
        let (top, bottom) =
            (Scaled { numerator: moved(f.numerator())?, ..f.value.0.clone() }, moved(&f.value.1)?);
        self.computed(|field| field.fraction(top, bottom.into()))
    }

    /// Reads integers, decimals, names, brackets, `+ - * /`, and `^` or `**`. Nothing else is evaluated.
    ///
    /// ```
    /// let ring = rasir::Ring::new(&["x", "y"])?;
    /// assert_eq!(ring.parse("(x - 0.5)**2 + y/3")?.to_string(), "x^2-x+1/3*y+1/4");
    /// assert!(ring.parse("sin(x)").is_err());
    /// # Ok::<(), rasir::Error>(())
    /// ```
    pub fn parse(&self, text: &str) -> Result<Polynomial> {
        self.parsed(text)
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
        self.engine.nvars()
    }

    pub(super) fn position(&self, name: &str) -> Result<usize> {
        self.symbols.iter().position(|own| own == name).ok_or_else(|| {
            let message = format!(
                "the ring has no variable {name}; its variables are {}",
                self.symbols.join(", ")
            );
            Error::new(ErrorKind::UnknownVariable { name: name.into() }, message)
        })
    }

    /// As [`Self::position`], for a name that is no parameter or root.
    pub(super) fn variable_position(&self, name: &str) -> Result<usize> {
        Some(self.position(name)?).filter(|&at| at < self.nvars()).ok_or_else(|| {
            Error::invalid(format!("{name} belongs to the coefficients, and is no variable"))
        })
    }

    pub(super) fn fractions<'a>(&'a self, context: &'a Context) -> FractionField<'a> {
        FractionField { ring: &self.engine, context }
    }

    /// A polynomial over Q in the symbols, with its integers and roots reduced.
    pub(super) fn reduced(&self, f: Scaled) -> Result<Scaled> {
        let p = self.engine.characteristic();
        if !p.is_zero() && f.denominator.modulo(p).is_zero() {
            return Err(Error::new(
                ErrorKind::DivisionByZero,
                format!("the denominator {} is 0 modulo {p}", f.denominator),
            ));
        }
        compute(|context| self.engine.reduced(f, context))
    }

    /// An element of the field of fractions, unless a variable is in its denominator.
    pub(super) fn element(&self, value: LowestTerms) -> Result<Polynomial> {
        match self.engine.is_scalar(&value.1) {
            true => Ok(Polynomial { ring: self.clone(), value: value.into() }),
            false => Err(Error::of_engine(crate::error::Error::InexactDivision)),
        }
    }

    /// The [`Self::element`] that `work` computes.
    pub(super) fn computed(
        &self,
        work: impl FnOnce(FractionField) -> crate::error::Result<LowestTerms>,
    ) -> Result<Polynomial> {
        self.element(compute(|context| work(self.fractions(context)))?)
    }

    /// A polynomial whose integers and roots are reduced.
    pub(super) fn integral(&self, f: Generator) -> Polynomial {
        Polynomial {
            ring: self.clone(),
            value: (f.into(), Poly::one(self.symbols.len(), &Integers)).into(),
        }
    }

    pub(super) fn is_like(&self, other: &Self) -> bool {
        self.engine.field == other.engine.field && self.symbols == other.symbols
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
        let adjoined = [self.roots(), self.parameters()].map(|names| {
            if names.is_empty() { String::new() } else { format!("({})", names.join(",")) }
        });
        write!(
            f,
            "{}{}[{}]",
            self.engine.field.prime_field(),
            adjoined.concat(),
            self.names().join(",")
        )
    }
}
