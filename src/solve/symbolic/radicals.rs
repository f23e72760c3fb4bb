//! Solves a triangular chain from the bottom up, by radicals where a link is a tower of shifted pure equations.
//!
//! A fraction is only ever cancelled by factors of its denominator, and each denominator divides a product of initials
//! at the points of the chain. So the closed form holds wherever those do not vanish.

use itertools::Itertools;
use num_integer::Integer as _;

use super::chain::{Chain, Ground};
use super::expression::{ClosedForm, Generic};
use crate::arith::{Integer, Integers, small_factors};
use crate::error::Result;
use crate::factor::{Factors, pseudo_remainder};
use crate::poly::{Generator, MonomialOrder, Ring};

/// A numerator and a denominator.
type TopAndBottom = [Generator; 2];

/// The atoms found so far. Its variables are the unknowns of a chain, and then places for atoms.
struct Climb<'a> {
    ground: &'a Ground<'a>,
    ring: Ring,
    /// All positions as variables.
    plain: Ring,
    unknowns: usize,
    atoms: Vec<Generic>,
}

impl Ground<'_> {
    /// The closed form, and the position of the first link that radicals do not solve.
    pub(super) fn closed_form(&self, chain: &Chain) -> Result<(ClosedForm, Option<usize>)> {
        let unknowns = chain.sequence.len();
        let room =
            chain.links.iter().map(|(v, link)| link.degree(*v).ilog2() as usize).sum::<usize>();
        let ring = self.ring.with_order(MonomialOrder::lex(unknowns + room));
        let plain = self.space.ring.with_order(MonomialOrder::lex(ring.width()));
        let (old, mut unsolved) =
            ((0..unknowns).chain(unknowns + room..ring.width()).collect_vec(), None);
        let mut values = (0..unknowns).map(|v| [plain.variable(v), plain.one()]).collect_vec();
        let mut climb = Climb { ground: self, ring, plain, unknowns, atoms: Vec::new() };
        for (index, (v, link)) in chain.links.iter().enumerate() {
            let mut f = link.remap(climb.ring.width(), &old);
            for (lower, _) in &chain.links[..index] {
                f = f.substitute_quotient(*lower, &values[*lower], &self.space.context)?;
            }
            let f = climb.tidy(f, *v)?;
            let value = match climb.root(&f, *v)? {
                Some(value) => value,
                None => {
                    unsolved.get_or_insert(*v);
                    let mut places = (0..f.nvars()).collect_vec();
                    places.swap(*v, unknowns + climb.atoms.len());
                    [climb.adjoin(Generic::Root(f.select(&places))), climb.plain.one()]
                }
            };
            values[*v] = climb.lowest(&value, *v)?;
        }
        let positions = (0..self.ring.nvars())
            .filter_map(|unknown| chain.sequence.iter().position(|&own| own == unknown))
            .collect_vec();
        let sources = [
            &positions[..],
            &old[unknowns..],
            &(unknowns..unknowns + climb.atoms.len()).collect_vec(),
        ]
        .concat();
        let atom = |atom: &Generic| match atom {
            Generic::Radical { radicand, degree } => {
                Generic::Radical { radicand: radicand.select(&sources), degree: *degree }
            }
            Generic::Root(f) => Generic::Root(f.select(&sources)),
        };
        let coordinates = positions
            .iter()
            .map(|&v| values[v].each_ref().map(|part| part.select(&sources)))
            .collect();
        Ok((
            ClosedForm {
                first: self.ring.width(),
                atoms: climb.atoms.iter().map(atom).collect(),
                coordinates,
            },
            unsolved,
        ))
    }
}

impl Generic {
    /// The polynomial of which the atom at this position is a root.
    pub(super) fn equation(&self, position: usize) -> Result<Generator> {
        Ok(match self {
            Self::Radical { radicand, degree } => Generator::one(radicand.nvars(), &Integers)
                .mul_power(position, *degree)?
                .sub(radicand, &Integers),
            Self::Root(f) => f.clone(),
        })
    }
}

impl Climb<'_> {
    fn mul(&self, a: &Generator, b: &Generator) -> Result<Generator> {
        a.mul(b, &Integers, &self.ground.space.context)
    }

    fn adjoin(&mut self, atom: Generic) -> Generator {
        self.atoms.push(atom);
        self.plain.variable(self.unknowns + self.atoms.len() - 1)
    }

    /// An equation for `v`, reduced by the atoms and the variety, and without its content.
    fn tidy(&self, mut f: Generator, v: usize) -> Result<Generator> {
        let (space, context) = (self.ground.space, &self.ground.space.context);
        for (index, atom) in self.atoms.iter().enumerate().rev() {
            let (position, equation) =
                (self.unknowns + index, atom.equation(self.unknowns + index)?);
            if f.degree(position) >= equation.degree(position) {
                f = pseudo_remainder(&f, &equation, position, &Integers, context)?;
            }
        }
        let f = space.modulo(&[f], self.ground.zero, &self.ring)?.swap_remove(0);
        let coefficients = f.coefficients_in(v);
        let content = self.plain.gcd(
            &coefficients.iter().map(|pair| &pair.1).sorted_by_key(|c| c.len()).collect_vec(),
            context,
        )?;
        let f = self.plain.div(&f, &content, context)?.primitive_part();
        Ok(if f.leading_coefficient_in(v).coefficients()[0].is_negative() {
            f.neg(&Integers)
        } else {
            f
        })
    }

    /// A value for `v` in lowest terms.
    fn lowest(&self, [top, bottom]: &TopAndBottom, v: usize) -> Result<TopAndBottom> {
        let equation = self.tidy(bottom.mul_power(v, 1)?.sub(top, &Integers), v)?;
        Ok([equation.coefficient_of(v, 0).neg(&Integers), equation.coefficient_of(v, 1)])
    }

    /// The roots of `f` in `v`, if it is linear, or a polynomial in a power of `v` less the mean of its roots that is solved so too.
    fn root(&mut self, f: &Generator, v: usize) -> Result<Option<TopAndBottom>> {
        let degree = f.degree(v);
        let [lead, next] = [degree, degree - 1].map(|exponent| f.coefficient_of(v, exponent));
        if degree == 1 {
            return Ok(Some([next.neg(&Integers), lead]));
        }
        let scale =
            if next.is_zero() { self.plain.one() } else { lead.scale(&degree.into(), &Integers) };
        let shift = [self.plain.variable(v).sub(&next, &Integers), scale.clone()];
        let centred =
            self.tidy(f.substitute_quotient(v, &shift, &self.ground.space.context)?, v)?;
        let power = centred.monomials().fold(0, |power, exponents| exponents[v].gcd(&power));
        let outer = centred.map_monomials(f.nvars(), |old, new| {
            new.copy_from_slice(old);
            new[v] /= power;
        });
        let Some(value) = (power > 1).then(|| self.root(&outer, v)).transpose()?.flatten() else {
            return Ok(None);
        };
        let [top, bottom] = self.radical(self.lowest(&value, v)?, power)?;
        Ok(Some([top.sub(&self.mul(&next, &bottom)?, &Integers), self.mul(&scale, &bottom)?]))
    }

    /// The roots of a fraction, with no denominator and no whole power under the sign.
    fn radical(&mut self, fraction: TopAndBottom, degree: u32) -> Result<TopAndBottom> {
        let context = &self.ground.space.context;
        let (mut outside, mut radicand) = ([self.plain.one(), self.plain.one()], self.plain.one());
        for (side, part) in fraction.into_iter().enumerate() {
            let (number, mut factors) =
                self.plain.factorisation(&part.into(), Factors::Squarefree, context)?;
            let number = &number.numerator.coefficients()[0];
            radicand = if number.is_negative() { radicand.neg(&Integers) } else { radicand };
            let constant =
                |(n, exponent): (Integer, u32)| (self.plain.one().scale(&n, &Integers), exponent);
            factors.extend(small_factors(&number.abs(), degree).into_iter().map(constant));
            for (factor, exponent) in factors {
                let whole = if side == 0 { exponent / degree } else { exponent.div_ceil(degree) };
                outside[side] =
                    self.mul(&outside[side], &factor.pow(whole, &Integers, context)?)?;
                radicand = self.mul(
                    &radicand,
                    &factor.pow(exponent.abs_diff(whole * degree), &Integers, context)?,
                )?;
            }
        }
        let atom = self.adjoin(Generic::Radical { radicand, degree });
        Ok([self.mul(&outside[0], &atom)?, outside[1].clone()])
    }
}
