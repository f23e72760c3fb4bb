//! Irreducible factors over any field of coefficients, and what they show of an ideal before any
//! basis is known.
//!
//! Over a number field, the variables are first changed so that `f` is monic in one of them, and so
//! that its distinct factors have distinct irreducible norms ([Tra76]). Each factor is then the gcd
//! of `f` and a factor of its norm: a basis in that one variable, with the others as parameters.

use itertools::Itertools;

use super::Ideals;
use crate::arith::{Integer, Integers};
use crate::context::{Random, seeded_by};
use crate::error::Result;
use crate::factor::resultant;
use crate::groebner::{Strategy, normal_forms};
use crate::poly::{Field, Generator, MonomialOrder, Poly, Ring};
use crate::route::Method;

/// Beyond so many ways to pick a factor of each generator, one basis for all of them is cheaper.
const MAX_CHOICES: usize = 48;

/// Generators with the same zeros as a part of some variety, and polynomials that may be taken not
/// to vanish on that part.
#[derive(Clone, Default)]
pub(super) struct Choice {
    pub generators: Vec<Generator>,
    pub nonzero: Vec<Generator>,
}

/// A linear change of variables: each of these gets a polynomial added, in this order.
struct Shear(Vec<(usize, Generator)>);

impl Ideals<'_> {
    /// The normalised irreducible factors that are not in the field, with their multiplicities. The
    /// roots of a finite field count as variables, so its factors may split further.
    pub fn factors(&self, f: &Generator) -> Result<Vec<(Generator, u32)>> {
        let is_number_field = self.characteristic().is_zero() && !self.field.tower().is_empty();
        let f = if is_number_field { &self.reduced_scalars(f)? } else { f };
        let mut factors =
            if f.is_zero() { Vec::new() } else { self.ring.factors(f, self.context)? };
        factors.retain(|(g, _)| !self.is_scalar(g));
        if !is_number_field {
            return Ok(factors);
        }
        let mut refined = Vec::<(Generator, u32)>::new();
        for (g, outer) in factors {
            for (h, inner) in self.factors_by_norm(&g)? {
                match refined.iter_mut().find(|known| known.0 == h) {
                    Some(known) => known.1 += outer * inner,
                    None => refined.push((h, outer * inner)),
                }
            }
        }
        refined.retain(|(g, _)| !self.is_scalar(g));
        Ok(refined)
    }

    /// A multiple of `f` by a rational number, with its coefficients reduced by the tower.
    fn reduced_scalars(&self, f: &Generator) -> Result<Generator> {
        let ring = &self.with_parameters_as_variables(&MonomialOrder::lex(self.field.parameters()));
        Ok(normal_forms(std::slice::from_ref(f), &[], ring, self.context)?.swap_remove(0).0)
    }

    fn factors_by_norm(&self, f: &Generator) -> Result<Vec<(Generator, u32)>> {
        let (first_root, context) = (self.width() - self.field.tower().len(), self.context);
        let whole = &Ring::new(self.field.constants().clone(), MonomialOrder::grevlex(first_root));
        let normalised = |g: Generator| Ok(self.of(whole).ideal(&[g])?.basis.swap_remove(0));
        let occurring = f.variables().into_iter().filter(|&v| v < first_root).collect_vec();
        if whole.degree(f) == 1 {
            return Ok(vec![(normalised(f.clone())?, 1)]);
        }
        let is_monic_in = |f: &Generator, v: usize| whole.is_scalar(&f.leading_coefficient_in(v));
        let rank = |v: &&usize| (!is_monic_in(f, **v), f.degree(**v));
        let main = *occurring.iter().min_by_key(rank).expect("a factor is no number");
        let tilted = if is_monic_in(f, main) { &[][..] } else { &occurring };
        let sources =
            [main].into_iter().chain((0..self.width()).filter(|&v| v != main)).collect_vec();
        let line = &Ring::new(
            self.field.constants().clone().with_parameters(first_root - 1),
            MonomialOrder::grevlex(1),
        );
        let degree: u32 = self.field.tower().iter().enumerate().map(|(v, g)| g.degree(v)).product();
        // In one variable, Buchberger's algorithm is Euclid's.
        let (euclid, mut random) = (&Method::named(Strategy::BUCHBERGER), seeded_by(f));
        'shears: for range in 1.. {
            let shear = Shear::new(main, tilted, first_root..self.width(), range, &mut random);
            let sheared = self.reduced_scalars(&shear.apply(f, self)?)?;
            if !is_monic_in(&sheared, main) {
                continue;
            }
            let norms = self.ring.factors(&self.norm(&sheared)?, context)?;
            if let [(_, 1)] = norms[..] {
                break;
            }
            let mut factors = Vec::new();
            for (norm, multiplicity) in norms {
                let pair = [&sheared, &norm].map(|g| g.select(&sources));
                let gcd =
                    Ideals { method: euclid, ..self.of(line) }.ideal(&pair)?.basis.swap_remove(0);
                if gcd.degree(0) * degree != norm.degree(main) {
                    continue 'shears;
                }
                let factor = shear.inverse().apply(&gcd.remap(self.width(), &sources), self)?;
                factors.push((normalised(factor)?, multiplicity));
            }
            return Ok(factors);
        }
        Ok(vec![(normalised(f.clone())?, 1)])
    }

    /// A multiple of the product of the conjugates of `f`.
    fn norm(&self, f: &Generator) -> Result<Generator> {
        let roots = self.width() - self.field.tower().len()..;
        roots.zip(self.defining_polynomials()).try_fold(f.clone(), |f, (root, defining)| {
            Ok(resultant(&defining, &f, root, self.context)?.primitive_part())
        })
    }

    /// The distinct irreducible factors of each generator that is not zero.
    pub(super) fn factor_lists(&self, generators: &[Generator]) -> Result<Vec<Vec<Generator>>> {
        let mut lists = Vec::new();
        for f in self.non_zero(generators) {
            if self.field.tower().is_empty()
                || !self.ideal(std::slice::from_ref(&f))?.basis.is_empty()
            {
                lists.push(self.factors(&f)?.into_iter().map(|pair| pair.0).collect());
            }
        }
        Ok(lists)
    }

    /// The product of each list.
    pub(super) fn products(&self, lists: &[Vec<Generator>]) -> Result<Vec<Generator>> {
        let product = |list: &Vec<_>| list.iter().try_fold(self.one(), |f, g| self.mul(&f, g));
        lists.iter().map(product).collect()
    }

    /// Ways to pick a factor from each list, which together have all the zeros of the products.
    pub(super) fn choices(&self, lists: Vec<Vec<Generator>>) -> Result<Vec<Choice>> {
        let (mut choices, mut budget) = (Vec::new(), MAX_CHOICES * (lists.len() + 1));
        if choose(lists.clone(), Choice::default(), &mut choices, &mut budget) {
            return Ok(choices);
        }
        Ok(vec![Choice { generators: self.products(&lists)?, nonzero: Vec::new() }])
    }
}

/// Completes `choice` in all ways, unless they are too many or take more than `budget` steps.
fn choose(
    mut lists: Vec<Vec<Generator>>,
    mut choice: Choice,
    choices: &mut Vec<Choice>,
    budget: &mut usize,
) -> bool {
    choice.generators.extend(lists.extract_if(.., |list| list.len() == 1).flatten());
    lists.retain(|list| !list.iter().any(|f| choice.generators.contains(f)));
    let Some(shortest) = lists.iter().position_min_by_key(|list| list.len()) else {
        choices.push(choice);
        return choices.len() <= MAX_CHOICES;
    };
    for factor in lists.swap_remove(shortest) {
        *budget = budget.saturating_sub(1);
        let mut next = choice.clone();
        next.generators.push(factor.clone());
        let open = lists.iter().filter(|list| !list.contains(&factor)).cloned().collect();
        if *budget == 0 || !choose(open, next, choices, budget) {
            return false;
        }
        lists.iter_mut().for_each(|list| list.retain(|f| *f != factor));
        choice.nonzero.push(factor);
    }
    true
}

impl Shear {
    /// Adds multiples of `main` to the `tilted` variables, and then multiples of the roots to `main`.
    fn new(
        main: usize,
        tilted: &[usize],
        roots: std::ops::Range<usize>,
        range: i64,
        random: &mut Random,
    ) -> Self {
        let width = roots.end;
        let mut multiple = |v: usize| {
            let c = Integer::from(random.i64(1..=range) * if random.bool() { 1 } else { -1 });
            Poly::variable(width, v, &Integers).scale(&c, &Integers)
        };
        let mut steps =
            tilted.iter().filter(|&&v| v != main).map(|&v| (v, multiple(main))).collect_vec();
        steps.extend(roots.map(|root| (main, multiple(root))));
        Self(steps)
    }

    fn inverse(&self) -> Self {
        Self(self.0.iter().rev().map(|(v, offset)| (*v, offset.neg(&Integers))).collect())
    }

    fn apply(&self, f: &Generator, ring: &Ideals) -> Result<Generator> {
        debug_assert!(*ring.field.prime_field() == Field::Rationals);
        self.0.iter().try_fold(f.clone(), |f, (v, offset)| {
            f.substitute(*v, &ring.add(&ring.variable(*v), offset), &Integers, ring.context)
        })
    }
}
