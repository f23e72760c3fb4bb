//! `rootof(f,t,k)`: the k-th of the distinct roots of `f` in `t`, in the order of `solve`.
//!
//! It is an application in which `t` is bound. So whatever looks into it takes it apart into coefficients, and puts it
//! together again with a variable that those do not hold.

use itertools::Itertools;

use super::nature::{Nature, nature_of};
use crate::arith::{Integer, Rational};
use crate::value::{Algebra, BigFloat, Fault, Fraction, Number, Polynomial, Result, Value, Var};

pub const ROOTOF: &str = "rootof";

/// The arguments of `rootof`.
pub struct NumberedRoot {
    pub polynomial: Polynomial,
    pub variable: Var,
    /// The place of the root among all, counted from 0.
    pub place: usize,
}

impl NumberedRoot {
    pub fn of(function: &str, arguments: &[Value]) -> Option<Self> {
        let (ROOTOF, [f, t, Value::Int(k @ 1..)]) = (function, arguments) else { return None };
        Some(Self {
            polynomial: Polynomial::clone(&*f.as_polynomial()?),
            variable: t.as_var()?,
            place: *k as usize - 1,
        })
    }

    /// Each exponent that occurs, with its coefficient.
    fn terms(&self) -> impl Iterator<Item = (u32, Value)> {
        let terms = self.polynomial.collect_by(std::slice::from_ref(&self.variable)).into_iter();
        terms.map(|(monomial, coefficient)| (monomial[0], coefficient.into()))
    }

    pub fn nature(&self) -> Nature {
        self.terms().map(|term| nature_of(&term.1)).max().unwrap_or(Nature::Algebraic)
    }
}

impl Var {
    pub fn as_numbered_root(&self) -> Option<NumberedRoot> {
        NumberedRoot::of(self.name(), self.arguments()?)
    }
}

impl Algebra {
    /// The root at `place` of the polynomial with these terms. Its variable is `preferred`, unless a coefficient holds that.
    pub fn numbered_root(
        &self,
        terms: Vec<(u32, Value)>,
        preferred: &str,
        place: usize,
    ) -> Result<Value> {
        let wrong = |c: &Value| Fault::needs("a polynomial with scalar coefficients", c);
        let fractions: Vec<_> =
            terms.iter().map(|(_, c)| Fraction::of(c).ok_or_else(|| wrong(c))).try_collect()?;
        let held =
            Polynomial::common_vars(fractions.iter().flat_map(|c| [&c.numerator, &c.denominator]));
        let held = held
            .iter()
            .flat_map(|var| var.names_within().into_iter().chain([var.clone()]))
            .collect_vec();
        let mut names = [preferred.to_owned()].into_iter().chain((0..).map(|n| format!("t{n}")));
        let t = self.indeterminate(
            &names.find(|name| held.iter().all(|var| var.name() != name)).unwrap_or_default(),
        );
        let powers = terms
            .iter()
            .map(|(exponent, c)| self.multiply(c, &self.power(&t, &(*exponent).into())?));
        let sum = self.sum(powers.try_collect()?)?;
        let f = Fraction::of(&sum).ok_or_else(|| wrong(&sum))?.numerator;
        let f = f.as_rational().map_or(f.clone(), |(integral, _)| {
            Polynomial::integral(f.vars(), integral.div_integer(&integral.content()))
        });
        let variable = t.as_var().expect("a name is an indeterminate");
        match f.exponents_of(&variable).max().unwrap_or(0) {
            degree if place >= degree as usize => Err(Fault::new(format!(
                "{} has no root number {}: its degree in {} is {degree}",
                Value::from(f).abbreviated(),
                place + 1,
                variable.name()
            ))),
            1 => self.divide(
                &self.negate(&f.coefficient_of(&variable, 0).into())?,
                &f.coefficient_of(&variable, 1).into(),
            ),
            _ => self.application(ROOTOF, vec![f.into(), t, (place + 1).into()]),
        }
    }

    /// The root at the same place of the polynomial with `map` of each coefficient.
    pub(in crate::value) fn map_root(
        &self,
        root: &NumberedRoot,
        mut map: impl FnMut(&Value) -> Result<Value>,
    ) -> Result<Value> {
        let terms =
            root.terms().map(|(exponent, c)| Ok::<_, Fault>((exponent, map(&c)?))).try_collect()?;
        self.numbered_root(terms, root.variable.name(), root.place)
    }

    /// The derivative of a root, by implicit differentiation.
    pub(in crate::value) fn root_derivative(
        &self,
        itself: &Var,
        root: &NumberedRoot,
        var: &Var,
    ) -> Result<Value> {
        if *var == root.variable {
            return Ok(Value::ZERO);
        }
        let (f, at_root) =
            (root.polynomial.clone().into(), [(root.variable.clone(), itself.clone().into())]);
        let [along, across] = [var, &root.variable]
            .map(|v| self.substitute(&self.derivative(&f, v)?, &at_root, false));
        self.divide(&self.negate(&along?)?, &across?)
    }

    /// As [`Self::approximate`]. Coefficients that are not algebraic are rounded first.
    pub(in crate::value) fn approximate_root(
        &self,
        itself: &Var,
        root: &NumberedRoot,
        bits: Option<usize>,
    ) -> Result<Value> {
        let precision = bits.unwrap_or(53);
        let rounded = |c: &Value| {
            let value = self.approximate(c, Some(2 * precision + 64))?;
            let parts = value
                .as_number()
                .map(|z| <[_; 2]>::from(z.parts()).map(|part| part.binary_value()));
            Ok(if let Some([Some(re), Some(im)]) = parts {
                Number::complex(re.into(), im.into()).into()
            } else {
                value
            })
        };
        let exact = match itself.nature() {
            Nature::Algebraic => itself.clone().into(),
            Nature::Transcendental => self.map_root(root, rounded)?,
            Nature::Free => return self.map_root(root, |c| self.approximate(c, bits)),
        };
        let parts =
            self.algebraic_number(&exact)?.approximation(precision as u64 + 8, &self.context)?;
        let [re, im] = parts.map(|part: Rational| {
            match Number::Big(BigFloat::from_rational(&part, precision)) {
                _ if *part.numer() == Integer::ZERO => Ok(Number::ZERO),
                big if bits.is_some() => Ok(big),
                big => Number::double(big.to_double().unwrap_or(f64::INFINITY)),
            }
        });
        Ok(Number::complex(re?, im?).into())
    }
}
