//! The real roots of a polynomial over a sample point, and their order.

use std::cmp::Ordering;

use itertools::Itertools;

use super::ordinate::{NestedRoot, Ordinate};
use super::sample::{Sample, numeric_bits};
use crate::arith::{Integers, Rational};
use crate::error::Result;
use crate::poly::{Generator, Poly};
use crate::real::workspace::Workspace;
use crate::roots::{AlgebraicNumber, Ball, enclose_real_roots, enclosed_quotient, precisions};

impl Sample {
    /// Balls about the real roots of `f`, once it is divided by its `surplus`.
    pub(super) fn enclosed_roots(
        &self,
        f: &Generator,
        surplus: Option<&Generator>,
        variable: usize,
        bits: u64,
        work: &Workspace,
    ) -> Result<Option<Vec<Ball>>> {
        let balls = |f: &Generator| {
            self.balls(
                &(0..=f.degree(variable))
                    .map(|exponent| f.coefficient_of(variable, exponent))
                    .collect_vec(),
                bits,
                work,
            )
        };
        work.spend(6_000 * u64::from(f.degree(variable) + 1))?;
        let coefficients = match surplus {
            Some(surplus) => enclosed_quotient(balls(f)?, &balls(surplus)?, bits),
            None => balls(f)?,
        };
        enclose_real_roots(&coefficients, bits, work)
    }

    /// The distinct real roots of `f` in `variable` over this point, in any order. None if it vanishes for all values.
    pub fn roots(
        &self,
        f: &Generator,
        variable: usize,
        work: &Workspace,
    ) -> Result<Option<Vec<Ordinate>>> {
        let mut f =
            self.trimmed(self.reduced(self.specialised(f, work)?, false, work)?, variable, work)?;
        if f.is_zero() {
            return Ok(None);
        }
        let mut roots = Vec::new();
        while self.vanishes(&f.coefficient_of(variable, 0), work)? {
            let lower = (0..f.nvars()).map(|v| u32::from(v == variable)).collect_vec();
            (f, roots) = (
                f.filter(|monomial| monomial[variable] > 0).div_monomial(&lower),
                vec![Ordinate::Rational(Rational::default())],
            );
        }
        if f.degree(variable) > 0 {
            roots.extend(self.nonzero_roots(f, variable, work)?);
        }
        Ok(Some(roots))
    }

    fn nonzero_roots(
        &self,
        f: Generator,
        variable: usize,
        work: &Workspace,
    ) -> Result<Vec<Ordinate>> {
        if f.variables().len() == 1 {
            let dense = f.to_dense(variable, &Integers)?;
            work.spend(1_500 * dense.len() as u64)?;
            if let [constant, lead] = &dense[..] {
                return Ok(vec![Ordinate::Rational(Rational::new(-constant, lead.clone()))]);
            }
            return Ok(AlgebraicNumber::roots_of(
                &Poly::from_dense(1, 0, &dense, &Integers),
                true,
                work,
            )?
            .into_iter()
            .map_into()
            .collect());
        }
        let (mut surplus, patience) = (None, numeric_bits(&f));
        for bits in precisions() {
            if let Some(balls) = self.enclosed_roots(&f, surplus.as_ref(), variable, bits, work)? {
                let root = |ball: Ball| NestedRoot {
                    base: self.clone(),
                    variable,
                    polynomial: f.clone(),
                    surplus: surplus.clone(),
                    best: (bits, ball.clone()).into(),
                    isolating: ball,
                };
                let mut roots =
                    balls.into_iter().map(|ball| Ordinate::Nested(root(ball).into())).collect_vec();
                // A multiple root is a simple one of some repeated gcd.
                for better in surplus
                    .map_or(Ok(Vec::new()), |surplus| self.nonzero_roots(surplus, variable, work))?
                {
                    let gap = |&place: &usize, bits| {
                        Ok(roots[place]
                            .ball(bits, work)?
                            .minus(&Ordinate::ball(&better, bits, work)?))
                    };
                    let place =
                        AlgebraicNumber::zeros_among((0..roots.len()).collect(), 1, gap)?[0];
                    roots[place] = better;
                }
                return Ok(roots);
            } else if bits == patience && f.degree(variable) > 1 {
                surplus = Some(self.gcd(&f, &f.derivative(variable, &Integers), variable, work)?)
                    .filter(|common| common.degree(variable) > 0);
            }
        }
        unreachable!("the precisions never end")
    }

    /// Compares two values of `variable` over this point.
    pub fn compare(
        &self,
        pair: [&Ordinate; 2],
        variable: usize,
        work: &Workspace,
    ) -> Result<Ordering> {
        if let [Ordinate::Rational(a), Ordinate::Rational(b)] = pair {
            return Ok(a.cmp(b));
        }
        let ([a, r], [b, s]) = (pair[0].to_doubles(work)?, pair[1].to_doubles(work)?);
        if (a - b).abs() > 2.0 * (r + s) {
            return work.spend(500).map(|()| a.total_cmp(&b));
        }
        for bits in precisions() {
            work.spend(1_000 + bits)?;
            if let Some(sign) = pair[0].ball(bits, work)?.minus(&pair[1].ball(bits, work)?).sign() {
                return Ok(sign);
            } else if bits == 64 && self.coincide(pair, variable, work)? {
                break;
            }
        }
        Ok(Ordering::Equal)
    }

    fn coincide(
        &self,
        mut pair: [&Ordinate; 2],
        variable: usize,
        work: &Workspace,
    ) -> Result<bool> {
        pair.sort_by_key(|value| value.complexity());
        if let [Ordinate::Algebraic(a), Ordinate::Algebraic(b)] = pair {
            return a.equals(b, work);
        }
        let point = self.with(variable, pair[0].clone());
        if !point.vanishes(&pair[1].polynomial(variable, work.width()), work)? {
            return Ok(false);
        }
        let ends = pair[1].isolating_interval().into_iter().flatten();
        let sides = ends.map(|end| {
            point.sign(&Ordinate::Rational(end).polynomial(variable, work.width()), false, work)
        });
        sides.process_results(|mut sides| !sides.all_equal())
    }
}
