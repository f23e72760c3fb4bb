//! Rational functions of radicals and numbered roots.
//!
//! Their polynomials have the positions of the ring, and then one for each radical or root, the innermost first.

use itertools::Itertools;

use crate::arith::Rational;
use crate::poly::Generator;

/// One root of a polynomial, whose coefficients may hold the earlier surds.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Surd {
    /// The principal root of this degree, times the root of unity that lies so many turns round the circle.
    Radical { radicand: Generator, degree: u32, turn: Rational },
    /// The root at this place, from 0, in the order of solutions. The surd's own position is the variable.
    Root { polynomial: Generator, place: usize },
}

/// A coordinate in closed form. An unknown that occurs in it is free.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Expression {
    pub surds: Vec<Surd>,
    pub numerator: Generator,
    pub denominator: Generator,
}

impl Expression {
    /// Whether the value of the expression depends on each of its surds.
    pub fn needs(&self) -> Vec<bool> {
        let first = self.numerator.nvars() - self.surds.len();
        let mut degrees = self
            .numerator
            .degrees()
            .into_iter()
            .zip(self.denominator.degrees())
            .map(|(a, b)| a + b)
            .collect_vec();
        for (index, Surd::Radical { radicand: f, .. } | Surd::Root { polynomial: f, .. }) in
            self.surds.iter().enumerate().rev()
        {
            if degrees[first + index] > 0 {
                f.variables().into_iter().for_each(|v| degrees[v] = 1);
            }
        }
        degrees[first..].iter().map(|&degree| degree > 0).collect()
    }

    pub fn is_in_radicals(&self) -> bool {
        self.surds
            .iter()
            .zip(self.needs())
            .all(|(surd, is_needed)| !is_needed || matches!(surd, Surd::Radical { .. }))
    }
}

/// Any root of a polynomial.
#[derive(Clone, PartialEq, Eq)]
pub(super) enum Generic {
    Radical { radicand: Generator, degree: u32 },
    Root(Generator),
}

/// The points of one component: one for each choice of the atoms.
#[derive(Clone, PartialEq, Eq)]
pub(super) struct ClosedForm {
    /// The position of the first atom.
    pub first: usize,
    pub atoms: Vec<Generic>,
    /// The numerator and denominator of each unknown.
    pub coordinates: Vec<[Generator; 2]>,
}

impl ClosedForm {
    /// The point at which the atoms are these surds.
    pub fn at(&self, surds: &[Surd]) -> Vec<Expression> {
        let expression = |[numerator, denominator]: [Generator; 2]| Expression {
            surds: surds.to_vec(),
            numerator,
            denominator,
        };
        self.coordinates.iter().cloned().map(expression).collect()
    }

    fn choices(&self) -> impl Iterator<Item = Vec<Surd>> {
        let values = |(position, atom): (usize, &Generic)| match atom {
            Generic::Radical { radicand, degree } => {
                // A negative number under a root gives way to half a turn.
                let is_negative =
                    radicand.is_constant() && radicand.coefficients()[0].is_negative();
                let radicand = if is_negative {
                    radicand.neg(&crate::arith::Integers)
                } else {
                    radicand.clone()
                };
                let turn = |k: u32| {
                    Rational::new((2 * k + u32::from(is_negative)).into(), (2 * degree).into())
                };
                let turns = (0..*degree).map(|k| if *degree == 2 { turn(1 - k) } else { turn(k) });
                turns
                    .map(|turn| Surd::Radical { radicand: radicand.clone(), degree: *degree, turn })
                    .collect_vec()
            }
            Generic::Root(f) => (0..f.degree(position) as usize)
                .map(|place| Surd::Root { polynomial: f.clone(), place })
                .collect(),
        };
        (self.first..).zip(&self.atoms).map(values).multi_cartesian_product()
    }

    pub fn solutions(&self) -> Vec<Vec<Expression>> {
        self.choices().map(|surds| self.at(&surds)).collect()
    }

    /// The number of coordinates that need numbered roots, and then roughly the length of the text.
    pub fn cost(&self) -> (usize, u64) {
        let point = self.at(&self.choices().next().unwrap_or_default());
        let mut lengths = vec![1; self.first];
        let length = |f: &Generator, lengths: &[u64]| {
            let factors = |exponents: &[u32]| {
                exponents
                    .iter()
                    .zip(lengths)
                    .filter(|pair| *pair.0 > 0)
                    .map(|pair| 2 * pair.1)
                    .sum::<u64>()
            };
            f.terms().map(|(exponents, c)| c.bits() / 3 + 1 + factors(exponents)).sum::<u64>()
        };
        for Generic::Radical { radicand: f, .. } | Generic::Root(f) in &self.atoms {
            lengths.push(4 + length(f, &lengths) / 2);
        }
        // A denominator that can vanish makes for further cases.
        let total = self
            .coordinates
            .iter()
            .map(|[top, bottom]| length(top, &lengths) + 2 * length(bottom, &lengths))
            .sum();
        (point.iter().filter(|coordinate| !coordinate.is_in_radicals()).count(), total)
    }
}
