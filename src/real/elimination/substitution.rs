//! Virtual substitution ([Wei97]), and the steps with an equation that come before it.
//!
//! If a formula holds for some x, it does so far to the left, or at or just beyond a root at which an atom becomes true.
//! Roots of degree up to 2 are put in as formulas without radicals. Under an equation, only its roots matter.

use itertools::Itertools;
use num_integer::Integer as _;

use crate::arith::Integers;
use crate::error::Result;
use crate::factor::pseudo_remainder;
use crate::logic::Signs;
use crate::poly::Generator;
use crate::real::workspace::{Factor, Factored, Workspace};

/// A value for the variable.
#[derive(Clone, PartialEq, Eq, Hash)]
enum TestPoint {
    Infinity,
    /// The root of a polynomial of degree 1.
    Linear(Generator),
    /// The root of a polynomial of degree 2 at which its slope has this sign, or is 0.
    Quadratic(Generator, Signs),
}

/// The substitution for one variable, from one side.
pub struct Substitution<'a> {
    pub work: &'a Workspace,
    pub variable: usize,
    /// Positive if the test points are lower bounds, and negative if they are upper ones.
    pub direction: Signs,
}

impl Substitution<'_> {
    fn coefficients<const N: usize>(&self, f: &Generator) -> [Generator; N] {
        std::array::from_fn(|exponent| f.coefficient_of(self.variable, exponent as u32))
    }

    /// The formula that the product of `f` and `g` has these `signs`, where `g` does not vanish.
    fn product(
        &self,
        g: &Generator,
        signs: Signs,
        f: impl Fn(Signs) -> Result<Factored>,
    ) -> Result<Factored> {
        if !signs.is_ordered() {
            return f(signs);
        }
        let case = |sign: Signs| match self.work.atom(g, sign)? {
            never if never.truth() == Some(false) => Ok(never),
            own => Ok(Factored::and([own, f(signs.times(sign))?])),
        };
        Ok(Factored::or([case(Signs::POSITIVE)?, case(Signs::NEGATIVE)?]))
    }

    /// The formula that `g` has these `signs` at the roots of `f`, whose leading coefficient does not vanish. `of_remainder` gives
    /// that for a polynomial of lower degree.
    fn modulo(
        &self,
        g: &Generator,
        f: &Generator,
        signs: Signs,
        of_remainder: impl Fn(&Generator, Signs) -> Result<Factored>,
    ) -> Result<Factored> {
        let v = self.variable;
        let Some(gap) = g.degree(v).checked_sub(f.degree(v)) else { return of_remainder(g, signs) };
        let remainder = pseudo_remainder(g, f, v, &Integers, &self.work.context)?;
        if gap % 2 == 1 {
            of_remainder(&remainder, signs)
        } else {
            self.product(&f.leading_coefficient_in(v), signs, |signs| {
                of_remainder(&remainder, signs)
            })
        }
    }

    fn at(&self, g: &Generator, signs: Signs, point: &TestPoint) -> Result<Factored> {
        let work = self.work;
        match point {
            TestPoint::Linear(f) => self.modulo(g, f, signs, |r, signs| work.atom(r, signs)),
            TestPoint::Quadratic(f, slope) => self.modulo(g, f, signs, |r, signs| {
                let ([v, u], [_, b, a]) = (self.coefficients(r), self.coefficients(f));
                if u.is_zero() {
                    return work.atom(&v, signs);
                }
                let rational = work
                    .mul(&a, &v)?
                    .scale(&2.into(), &Integers)
                    .sub(&work.mul(&u, &b)?, &Integers);
                let norm = work.mul(&rational, &rational)?.sub(
                    &work
                        .mul(&work.mul(&u, &u)?, &work.quadratic_discriminant(f, self.variable)?)?,
                    &Integers,
                );
                self.product(&a, signs, |signs| {
                    self.with_radical([&rational, &u, &norm], *slope, signs)
                })
            }),
            TestPoint::Infinity => {
                let terms = g
                    .coefficients_in(self.variable)
                    .into_iter()
                    .sorted_by_key(|pair| std::cmp::Reverse(pair.0));
                self.by_first_nonzero(terms.collect(), signs, |(exponent, c), signs| {
                    work.atom(c, signs.times((-self.direction).power(*exponent)))
                })
            }
        }
    }

    /// The formula that `a + slope*b*sqrt(d)` has these `signs`, where the norm is `a^2 - b^2*d`.
    fn with_radical(
        &self,
        [a, b, norm]: [&Generator; 3],
        slope: Signs,
        signs: Signs,
    ) -> Result<Factored> {
        if signs.is_strict() {
            return self.with_radical([a, b, norm], slope, !signs).map(Factored::negated);
        }
        let atom = |f, signs| self.work.atom(f, signs);
        let case = |sign: Signs| {
            Ok::<_, crate::error::Error>([atom(a, sign)?, atom(b, sign.times(slope))?])
        };
        if signs == Signs::ZERO {
            let ([up, up_too], [down, down_too]) =
                (case(Signs::NONNEGATIVE)?, case(Signs::NONPOSITIVE)?);
            return Ok(Factored::and([
                atom(norm, signs)?,
                Factored::or([Factored::and([up, down_too]), Factored::and([down, up_too])]),
            ]));
        }
        let [first, second] = case(signs)?;
        Ok(Factored::or([
            Factored::and([first, atom(norm, Signs::NONNEGATIVE)?]),
            Factored::and([second, atom(norm, Signs::NONPOSITIVE)?]),
        ]))
    }

    /// The formula that the first of some quantities that is not 0 has these `signs`. If all are 0, that is their sign.
    fn by_first_nonzero<T>(
        &self,
        quantities: Vec<T>,
        signs: Signs,
        has: impl Fn(&T, Signs) -> Result<Factored>,
    ) -> Result<Factored> {
        if !signs.is_strict() {
            return self.by_first_nonzero(quantities, !signs, has).map(Factored::negated);
        }
        quantities.iter().rev().try_fold(Factored::FALSE, |later, own| {
            Ok(match signs.is_ordered() && later.truth() != Some(false) {
                true => Factored::and([
                    has(own, signs | Signs::ZERO)?,
                    Factored::or([has(own, signs)?, later]),
                ]),
                false => Factored::or([has(own, signs)?, later]),
            })
        })
    }

    /// The formula at the point, or else just beyond it.
    fn formula_at(
        &self,
        formula: &Factored,
        point: &TestPoint,
        is_beyond: bool,
    ) -> Result<Factored> {
        let v = self.variable;
        self.work.substituted(formula, v, |g, signs| match point {
            TestPoint::Infinity if signs.is_ordered() => self.at(&g.poly, signs, point),
            _ if is_beyond && signs.is_ordered() => {
                let derivatives = std::iter::successors(Some(g.poly.clone()), |g| {
                    (g.degree(v) > 0).then(|| g.derivative(v, &Integers))
                });
                self.by_first_nonzero(
                    (0..).zip(derivatives).collect(),
                    signs,
                    |(order, g), signs| {
                        self.at(g, signs.times(self.direction.power(*order)), point)
                    },
                )
            }
            _ => self.at(&g.poly, signs, if is_beyond { &TestPoint::Infinity } else { point }),
        })
    }

    /// The signs of the slope at those roots where an atom with these `signs` becomes true.
    fn slopes(&self, signs: Signs) -> Vec<Signs> {
        let both = [Signs::POSITIVE, Signs::NEGATIVE];
        both.into_iter()
            .filter(|&slope| !signs.is_ordered() || signs.meets(slope.times(self.direction)))
            .collect()
    }

    /// The roots of `f` that have one of these `slopes`, each with the condition that it exists.
    fn roots(&self, f: &Generator, slopes: &[Signs]) -> Result<Vec<(Factored, TestPoint)>> {
        let (v, work, lead) = (self.variable, self.work, &f.leading_coefficient_in(self.variable));
        match f.degree(v) {
            0 => Ok(Vec::new()),
            1 => Ok(vec![(
                work.atom(lead, slopes.iter().fold(Signs::NONE, |all, &slope| all | slope))?,
                TestPoint::Linear(f.clone()),
            )]),
            _ => {
                let exists = Factored::and([
                    work.atom(lead, Signs::NONZERO)?,
                    work.atom(&work.quadratic_discriminant(f, self.variable)?, Signs::NONNEGATIVE)?,
                ]);
                let (is_lower, lower) = (
                    work.atom(lead, Signs::ZERO)?,
                    self.roots(&f.filter(|monomial| monomial[v] < 2), slopes)?,
                );
                let lower = lower
                    .into_iter()
                    .map(|(guard, point)| (Factored::and([is_lower.clone(), guard]), point));
                Ok(slopes
                    .iter()
                    .map(|&slope| (exists.clone(), TestPoint::Quadratic(f.clone(), slope)))
                    .chain(lower)
                    .collect())
            }
        }
    }

    /// The test points of a formula of degree at most 2, each with its condition and whether the value lies just beyond it.
    fn test_points(&self, formula: &Factored) -> Result<Vec<(Factored, TestPoint, bool)>> {
        let mut points = vec![(Factored::TRUE, TestPoint::Infinity, false)];
        for (f, signs) in formula.atoms().filter(|atom| atom.0.holds(self.variable)).unique() {
            points.extend(
                self.roots(&f.poly, &self.slopes(signs))?
                    .into_iter()
                    .map(|(guard, point)| (guard, point, signs.is_strict())),
            );
        }
        points.retain(|point| point.0.truth() != Some(false));
        Ok(points)
    }

    pub fn count(&self, formula: &Factored) -> Result<usize> {
        self.test_points(formula).map(|points| points.len())
    }

    /// Formulas without the variable, one of which holds exactly if `formula` does for some value. Each is made on demand.
    pub fn branches<'f>(
        &'f self,
        formula: &'f Factored,
    ) -> Result<impl Iterator<Item = Result<Factored>> + 'f> {
        let branch = |(guard, point, is_beyond)| {
            Ok(Factored::and([guard, self.formula_at(formula, &point, is_beyond)?]))
        };
        Ok(self.test_points(formula)?.into_iter().map(branch))
    }

    /// Formulas without the variable for the roots of an `equation` of degree at most 2, where its leading coefficient does not vanish.
    pub fn at_roots(&self, formula: &Factored, equation: &Factor) -> Result<Vec<Factored>> {
        let count = equation.degrees[self.variable] as usize;
        let roots = self.roots(&equation.poly, &self.slopes(Signs::ZERO))?.into_iter().take(count);
        roots
            .map(|(guard, point)| {
                Ok(Factored::and([guard, self.formula_at(formula, &point, false)?]))
            })
            .collect()
    }

    /// The formula, where the leading coefficient of its `equation` does not vanish, with the other equations reduced by that.
    pub fn with_remainders(&self, formula: &Factored, equation: &Factor) -> Result<Factored> {
        let reduced = self.work.substituted(formula, self.variable, |g, signs| {
            match g != equation && formula.equations().contains(g) {
                true => {
                    self.modulo(&g.poly, &equation.poly, signs, |r, signs| self.work.atom(r, signs))
                }
                false => Ok(Factored::Atom(g.clone(), signs)),
            }
        })?;
        Ok(Factored::and([
            self.work.atom(&equation.poly.leading_coefficient_in(self.variable), Signs::NONZERO)?,
            reduced,
        ]))
    }

    /// The formula where the leading coefficient of its `equation` vanishes.
    pub fn degenerate(&self, formula: &Factored, equation: &Factor) -> Result<Factored> {
        let (v, f) = (self.variable, &equation.poly);
        let tail = f.filter(|monomial| monomial[v] < equation.degrees[v]);
        let lower = self.work.substituted(formula, v, |g, signs| {
            if g == equation {
                self.work.atom(&tail, signs)
            } else {
                Ok(Factored::Atom(g.clone(), signs))
            }
        })?;
        Ok(Factored::and([self.work.atom(&f.leading_coefficient_in(v), Signs::ZERO)?, lower]))
    }

    /// If the variable occurs only in powers of one power, but for its own sign, the formula with that power as the variable.
    pub fn deflated(&self, formula: &Factored) -> Result<Option<Factored>> {
        let (v, is_sign) = (self.variable, |f: &Factor| f.as_variable().is_some());
        let own = formula.atoms().filter(|atom| atom.0.holds(v)).collect_vec();
        let power = own
            .iter()
            .filter(|atom| !is_sign(atom.0))
            .flat_map(|atom| atom.0.poly.monomials())
            .fold(0, |power, monomial| monomial[v].gcd(&power));
        let bound = formula
            .conjuncts()
            .iter()
            .filter_map(Factored::as_atom)
            .find(|(f, signs)| f.as_variable() == Some(v) && signs.is_ordered());
        if power < 2
            || power % 2 == 0
                && bound.is_none()
                && own.iter().any(|(f, signs)| is_sign(f) && signs.is_ordered())
        {
            return Ok(None);
        }
        // The new variable has the sign of the old one.
        let is_negated =
            power % 2 == 0 && bound.is_some_and(|bound| bound.1.meets(Signs::NEGATIVE));
        let lower = self.work.substituted(formula, v, |f, signs| {
            let term = |(monomial, c): (&[u32], &crate::arith::Integer)| {
                let mut monomial = monomial.to_vec();
                monomial[v] /= power;
                (if is_negated && monomial[v] % 2 == 1 { -c } else { c.clone() }, monomial)
            };
            let terms = f.poly.terms().map(term).map(|(c, monomial)| (monomial, c));
            if is_sign(f) {
                Ok(Factored::Atom(f.clone(), signs))
            } else {
                self.work.atom(&Generator::from_terms(f.poly.nvars(), terms, &Integers), signs)
            }
        })?;
        let range = if power % 2 == 0 && bound.is_none() { Signs::NONNEGATIVE } else { Signs::ANY };
        Ok(Some(Factored::and([self.work.atom(&self.work.ring.variable(v), range)?, lower])))
    }
}
