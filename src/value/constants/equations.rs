//! The equation of each algebraic constant, and which of its roots the constant is.

use itertools::Itertools;
use num_integer::Integer as _;

use super::RootTower;
use super::nature::Definition;
use super::rootof::NumberedRoot;
use crate::arith::{Integer, Integers, Rational, RingOps, binomial};
use crate::error::Error;
use crate::poly::{Poly, Univariates};
use crate::roots::{Embedding, RootBranch};
use crate::value::{Algebra, Fault, Fraction, Polynomial, Result, Value, Var, VarKind};

/// The greatest degree that the constants of one call may have together, unless `newalg` made them all.
const MAX_DEGREE: usize = 512;

fn check_degree(degree: Integer) -> Result<usize> {
    let wanted = || format!("radicals of a joint degree up to {MAX_DEGREE}");
    let small =
        degree.as_small().map(|degree| degree as usize).filter(|&degree| degree <= MAX_DEGREE);
    small.ok_or_else(|| Fault::needs_but(&wanted(), "theirs is higher"))
}

impl Algebra {
    /// A polynomial in `root` and in older constants, and which of its roots `root` is.
    pub(super) fn equation(&self, root: &Var) -> Result<(Polynomial, RootBranch)> {
        let in_root = |coefficients: &[Integer]| {
            Polynomial::integral(
                std::slice::from_ref(root),
                Poly::from_dense(1, 0, coefficients, &Integers),
            )
        };
        let definition = match root.kind() {
            VarKind::Application(arguments) => Definition::of(root.name(), arguments),
            VarKind::Root(index) => {
                let variables = self.variables.borrow();
                let as_root = |var: &Var| match var.kind() {
                    VarKind::Companion(index) => variables.roots()[*index].var.clone(),
                    _ => var.clone(),
                };
                return Ok((
                    variables.roots()[*index].definition.rename(as_root),
                    RootBranch::GreatestReal,
                ));
            }
            _ => return Ok((in_root(&[1, 0, 1].map(Integer::from)), RootBranch::Principal)),
        };
        let number = |n: Integer| Ok((in_root(&[-n, Integer::ONE]), RootBranch::Principal));
        let place = |n: Integer| RootBranch::Numbered(n.as_small().unwrap_or(0) as usize);
        match definition.expect("only algebraic constants have equations") {
            Definition::Integer(n) => number(n.into()),
            Definition::Radical { base, exponent } => {
                Ok((self.radical_equation(root, base, &exponent)?, RootBranch::Principal))
            }
            Definition::Numbered(NumberedRoot { polynomial, variable, place }) => {
                let renamed =
                    polynomial.rename(|var| if *var == variable { root } else { var }.clone());
                Ok((renamed, RootBranch::Numbered(place)))
            }
            Definition::Cosine(angle) => {
                let (turn, q) = (angle.denom() * Integer::from(2), angle.denom());
                let p = angle.numer().mod_floor(&turn).min((-angle.numer()).mod_floor(&turn));
                if q.is_one() {
                    return number(Integer::ONE - &p - &p);
                }
                // Chebyshev's polynomial of the second kind has the roots cos(k*pi/q) for 0 < k < q.
                let (ring, twice) = (Univariates(&Integers), [0, 2].map(Integer::from));
                let next = |[lower, upper]: [Vec<_>; 2], _| {
                    [upper.clone(), ring.sub(&ring.mul(&twice, &upper), &lower)]
                };
                let [_, chebyshev] =
                    (1..check_degree(q.clone())?).fold([Vec::new(), ring.one()], next);
                Ok((in_root(&chebyshev), place(q - Integer::ONE - p)))
            }
            Definition::Tangent(angle) => {
                let (q, below) = (angle.denom(), (angle.denom() - Integer::ONE) / Integer::from(2));
                if *q == 2.into() {
                    return Err(Error::DivisionByZero.into());
                }
                // The imaginary part of (1+t*i)^q has the roots tan(k*pi/q) for |k| < q/2.
                let coefficient = |k: i64| {
                    Ok::<_, Error>(
                        binomial(q, k, &self.context)?
                            * Integer::from([0, 1, 0, -1][k as usize % 4]),
                    )
                };
                let coefficients: Vec<_> =
                    (0..=check_degree(q.clone())? as i64).map(coefficient).try_collect()?;
                Ok((in_root(&coefficients), place((angle.numer() + below).mod_floor(q))))
            }
        }
    }

    /// The principal value of `z^(p/q)` is that of `z^(1/q)` to the power `p`, and not a principal root of `z^p`.
    fn radical_equation(
        &self,
        root: &Var,
        base: &Value,
        exponent: &Rational,
    ) -> Result<Polynomial> {
        let degree = check_degree(exponent.denom().clone())?;
        let (power, value) = match exponent.numer() {
            p if p.is_one() => (degree as u32, base.clone()),
            p => (
                1,
                self.power(
                    &self.power(base, &Rational::new(Integer::ONE, degree.into()).into())?,
                    &p.clone().into(),
                )?,
            ),
        };
        let Fraction { numerator, denominator } =
            Fraction::of(&value).expect("an algebraic number is a scalar");
        let monomial =
            Polynomial::integral(std::slice::from_ref(root), Poly::term(&[power], Integer::ONE));
        monomial.unreduced_product(&denominator, &self.context)?.subtract(&numerator, &self.context)
    }
}

impl RootTower {
    /// The complex value of each root.
    pub fn embedding(&self, algebra: &Algebra) -> Result<&Embedding> {
        if let Some(known) = self.embedding.get() {
            return Ok(known);
        }
        let (mut field, context) = (Embedding::default(), &algebra.context);
        for (newest, root) in self.roots.iter().enumerate().rev() {
            let (equation, branch) = algebra.equation(root)?;
            let f = equation
                .written_out(&self.roots[newest..], &Self::ring(field.tower().to_vec()), context)?
                .numerator;
            if root.arguments().is_some() {
                check_degree(Integer::from(field.degree()) * Integer::from(f.degree(0)))?;
            }
            if f.degree(0) == 0 {
                return Err(Error::DivisionByZero.into());
            }
            field = field.with_root(field.root(&f, branch, context)?);
        }
        Ok(self.embedding.get_or_init(|| field))
    }
}
