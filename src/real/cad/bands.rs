//! The solutions of a formula, variable by variable, between roots of polynomials in the earlier variables.

use std::cmp::Ordering;

use itertools::Itertools;

use super::ordinate::Ordinate;
use super::projection::CadRequest;
use super::sample::Sample;
use super::stack::{Address, Cylinders, SignedCell, Stack};
use crate::arith::{Integer, Integers, Rational, small_factors};
use crate::error::Result;
use crate::logic::Proposition;
use crate::poly::Generator;
use crate::real::workspace::{Factored, Workspace};
use crate::solve::{Expression, Surd, exact_number};

/// The values of one variable within a cell.
#[derive(Clone, PartialEq)]
pub enum Band<B = Expression> {
    At(B),
    /// The lower and the upper bound, unless it is infinite, each with whether it belongs to the band.
    Between([Option<(B, bool)>; 2]),
}

/// One of the distinct real roots of a polynomial, as a function on a cell.
#[derive(Clone)]
struct RootFunction {
    polynomial: Generator,
    /// Its place from the left, their number, and the sign of the leading coefficient.
    position: (usize, usize, Ordering),
    value: Ordinate,
}

impl PartialEq for RootFunction {
    fn eq(&self, other: &Self) -> bool {
        self.position == other.position && self.polynomial == other.polynomial
    }
}

/// The bands of one level, each with those over it.
#[derive(PartialEq)]
struct Layers(Vec<(Band<RootFunction>, Self)>);

impl Cylinders {
    fn root_function(
        &self,
        base: &SignedCell,
        stack: &Stack,
        index: usize,
        work: &Workspace,
    ) -> Result<RootFunction> {
        let (tier, slice) = (&self.tiers[base.level()], &stack.slices[index]);
        let place = *slice
            .roots_of
            .iter()
            .min_by_key(|&&place| tier.factors[place].degrees[tier.variable])
            .expect("a bound is a section");
        let residue = stack.residues.iter().find(|residue| residue.0 == place);
        let polynomial = residue.map_or(&tier.factors[place].poly, |residue| &residue.1).clone();
        let count = |slices: &[super::Slice]| {
            slices.iter().filter(|slice| slice.roots_of.contains(&place)).count()
        };
        // The leading coefficient of a residue may change its sign within the cell.
        let lead = if residue.is_some() {
            Ordering::Equal
        } else {
            base.sample.sign(&polynomial.leading_coefficient_in(tier.variable), true, work)?
        };
        Ok(RootFunction {
            polynomial,
            position: (count(&stack.slices[..index]), count(&stack.slices), lead),
            value: slice.value.clone(),
        })
    }

    /// None if the formula fails throughout. Neighbours with the same layers are one band.
    fn layers(
        &self,
        formula: &Proposition<Address>,
        base: &SignedCell,
        work: &Workspace,
    ) -> Result<Option<Layers>> {
        let formula = base.rest_of(formula)?;
        if let Some(truth) = formula.truth() {
            let whole = |inner, _| Layers(vec![(Band::Between([None, None]), inner)]);
            return Ok(
                truth.then(|| (base.level()..self.tiers.len()).fold(Layers(Vec::new()), whole))
            );
        }
        let ((stack, own), mut bands) = (self.stack_for(&formula, base, work)?, Vec::new());
        let inner = |index| {
            self.layers(&formula, &self.lifted(base, &stack, index, &own, work)?, work)
                .map(|layers| (index, layers))
        };
        let mut cells =
            (0..stack.slices.len()).map(inner).collect::<Result<Vec<_>>>()?.into_iter().peekable();
        while let Some((first, layers)) = cells.next() {
            let last = cells
                .peeking_take_while(|next| !stack.is_constrained && next.1 == layers)
                .last()
                .map_or(first, |next| next.0);
            let Some(layers) = layers else { continue };
            let is_section = |index: usize| !stack.slices[index].roots_of.is_empty();
            let end = |own: usize, beyond: Option<usize>| {
                let section = if is_section(own) {
                    Some(own)
                } else {
                    beyond.filter(|&index| index < stack.slices.len())
                };
                section
                    .map(|index| {
                        Ok::<_, crate::error::Error>((
                            self.root_function(base, &stack, index, work)?,
                            index == own,
                        ))
                    })
                    .transpose()
            };
            let band = match first == last && is_section(first) {
                true => Band::At(self.root_function(base, &stack, first, work)?),
                false => {
                    Band::Between([end(first, first.checked_sub(1))?, end(last, Some(last + 1))?])
                }
            };
            bands.push((band, layers));
        }
        Ok((!bands.is_empty()).then_some(Layers(bands)))
    }
}

impl Workspace {
    /// Disjoint cells whose union is the formula's solutions, each with a band for each of the `variables` in turn.
    pub fn cells(&self, formula: &Factored, variables: &[usize]) -> Result<Vec<Vec<Band>>> {
        let request = CadRequest {
            formula,
            blocks: variables.iter().map(|&v| vec![v]).collect(),
            others: Vec::new(),
            is_open: false,
        };
        let layers = self.decomposed(&request, |cylinders| {
            cylinders.layers(&cylinders.addressed(formula)?, &SignedCell::default(), self)
        })?;
        layers.map_or(Ok(Vec::new()), |layers| self.listed(&layers, variables, &Sample::default()))
    }

    /// The rational values of earlier variables that are `fixed` are put in.
    fn listed(
        &self,
        layers: &Layers,
        variables: &[usize],
        fixed: &Sample,
    ) -> Result<Vec<Vec<Band>>> {
        let Some((&v, later)) = variables.split_first() else { return Ok(vec![Vec::new()]) };
        let mut cells = Vec::new();
        for (band, inner) in &layers.0 {
            let (own, fixed) = match band {
                Band::At(root) => {
                    let is_fixed = self.specialised_root(root, v, fixed)?.1
                        && matches!(root.value, Ordinate::Rational(_));
                    (
                        Band::At(self.closed_form(root, v, fixed)?),
                        if is_fixed { fixed.with(v, root.value.clone()) } else { fixed.clone() },
                    )
                }
                Band::Between(ends) => {
                    let [low, high] = ends.each_ref().map(|end| {
                        end.as_ref()
                            .map(|(root, is_in)| {
                                self.closed_form(root, v, fixed).map(|form| (form, *is_in))
                            })
                            .transpose()
                    });
                    (Band::Between([low?, high?]), fixed.clone())
                }
            };
            cells.extend(
                self.listed(inner, later, &fixed)?
                    .into_iter()
                    .map(|rest| [vec![own.clone()], rest].concat()),
            );
        }
        Ok(cells)
    }

    /// The polynomial with the `fixed` values put in, and whether no other variable is left.
    fn specialised_root(
        &self,
        root: &RootFunction,
        variable: usize,
        fixed: &Sample,
    ) -> Result<(Generator, bool)> {
        let f = fixed.specialised(&root.polynomial, self)?;
        let is_number = f.variables() == [variable];
        Ok((f, is_number))
    }

    fn closed_form(&self, root: &RootFunction, v: usize, fixed: &Sample) -> Result<Expression> {
        let ((f, is_number), (place, count, lead), width) =
            (self.specialised_root(root, v, fixed)?, root.position, self.width());
        if let Some(number) = root.value.as_algebraic().filter(|_| is_number) {
            return exact_number(&number, self.ideals(&self.ring));
        }
        let (f, surd) = (
            f.remap(width + 1, &(0..width).collect_vec()),
            Generator::variable(width + 1, width, &Integers),
        );
        let ([c, b, a], narrow) =
            ([0, 1, 2].map(|exponent| f.coefficient_of(v, exponent)), |f: Generator| {
                f.select(&(0..width).collect_vec())
            });
        let quotient = |top: Generator, bottom| Expression {
            surds: Vec::new(),
            numerator: narrow(top.neg(&Integers)),
            denominator: narrow(bottom),
        };
        Ok(match (f.degree(v), count) {
            (1, _) => quotient(c, b),
            (2, 1) if lead.is_ne() => quotient(b, a.scale(&2.into(), &Integers)),
            (2, _) if lead.is_ne() => {
                let discriminant = self.quadratic_discriminant(&f, v)?;
                let outside: Integer = small_factors(&discriminant.content(), 2)
                    .into_iter()
                    .map(|(p, exponent)| p.pow(exponent / 2))
                    .product();
                let turn = Rational::new(i64::from((place == 0) == lead.is_gt()).into(), 2.into());
                let surds = vec![Surd::Radical {
                    radicand: discriminant.div_integer(&(&outside * &outside)),
                    degree: 2,
                    turn,
                }];
                Expression {
                    surds,
                    numerator: surd.scale(&outside, &Integers).sub(&b, &Integers),
                    denominator: a.scale(&2.into(), &Integers),
                }
            }
            _ => {
                let polynomial = f.substitute(v, &surd, &Integers, self)?;
                Expression {
                    surds: vec![Surd::Root { polynomial, place }],
                    numerator: surd,
                    denominator: Generator::one(width + 1, &Integers),
                }
            }
        })
    }
}
