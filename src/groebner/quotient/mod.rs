//! The quotient by a zero-dimensional ideal, as a vector space with commuting multiplications.
//!
//! The *standard* monomials, which no head divides, are its basis. The other products of a variable
//! and a standard monomial form the *border*; each is a head, or a variable times an earlier one.

mod claims;
mod fglm;
mod krylov;
mod multiplication;
mod shape;
mod substitution;
mod univariate_form;
mod vector;

use std::sync::Arc;

pub use claims::Satisfied;
use rustc_hash::FxHashMap;
pub use univariate_form::{Part, UnivariateForm};

use self::multiplication::NormalFormTable;
use self::vector::{ExactVector, Fractions, ResidueVectors};
use super::members::{Compact, Members};
use super::series::HilbertSeries;
use crate::arith::lanes::LaneField;
use crate::arith::{Integer, Integers, PrimeField, RingOps};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::factor::{representative, with_prime_field};
use crate::lifting::Primes;
use crate::poly::{Generator, Poly, Ring, Univariates};

/// Matrices are dense, which bounds the dimension that memory allows.
pub const MAX_DIMENSION: usize = 20_000;

#[derive(Clone, Copy, Hash)]
enum MonomialPlace {
    Standard(usize),
    Border(usize),
}

/// Where the normal form of a border monomial comes from.
#[derive(Clone, Hash)]
enum Origin {
    Known(ExactVector),
    /// The tail of this member of the compact basis.
    Member(usize),
    Multiple {
        variable: usize,
        of: usize,
    },
}

#[derive(Clone)]
pub struct FiniteAlgebra {
    characteristic: Integer,
    /// The standard monomials in the variables of the basis, by ascending degree.
    standard: Arc<Vec<Vec<u32>>>,
    places: Arc<FxHashMap<Vec<u32>, MonomialPlace>>,
    border: Vec<Origin>,
    /// For each variable, its product with each standard monomial.
    products: Vec<Vec<MonomialPlace>>,
    compact: Option<Tails>,
    /// A bound on the total degree of the monomials that the reduction of the border meets, if the order gives one.
    reach: Option<u64>,
}

/// A compact basis, with the position of each of its monomials that is standard.
#[derive(Clone)]
struct Tails {
    basis: Arc<Compact>,
    positions: Arc<[u32]>,
    /// The monic factors of the members modulo another prime, in place of their own.
    image: Option<(LaneField, Arc<[Vec<u32>]>)>,
}

impl Tails {
    /// The normal form of a member's head, as positions and factors for the lane kernel.
    fn terms(&self, member: usize) -> impl Iterator<Item = (usize, u32)> {
        let (monomials, own) = self.basis.tail(member);
        let factors = self.image.as_ref().map_or(own, |(_, factors)| &factors[member][1..]);
        monomials.iter().map(|&m| self.positions[m as usize] as usize).zip(factors.iter().copied())
    }

    fn normal_form(&self, member: usize) -> ExactVector {
        let (lanes, mut entries) =
            (self.image.as_ref().map_or(self.basis.field, |image| image.0), Vec::new());
        for (position, factor) in self.terms(member) {
            entries.resize(entries.len().max(position + 1), Integer::ZERO);
            entries[position] = lanes.field().neg(&lanes.value_of_negated(factor)).into();
        }
        ExactVector::integers(entries)
    }
}

fn lowered(monomial: &[u32], variable: usize) -> Vec<u32> {
    let mut lowered = monomial.to_vec();
    lowered[variable] -= 1;
    lowered
}

impl FiniteAlgebra {
    /// The dimension of the quotient by the ideal with these heads, if it is finite and not 0.
    pub fn dimension_of(
        heads: &[Vec<u32>],
        ring: &Ring,
        context: &Context,
    ) -> Result<Option<Integer>> {
        let is_power = |head: &&Vec<u32>| head.iter().filter(|&&e| e > 0).count() == 1;
        if heads.iter().filter(is_power).count() < ring.nvars() {
            return Ok(None);
        }
        let series = HilbertSeries::new(heads, ring.nvars(), context)?;
        Ok(series.dimension_and_degree().map(|pair| pair.1))
    }

    /// For the reduced basis of a zero-dimensional ideal over Q or GF(p).
    pub fn new(members: &Members, ring: &Ring, context: &Context) -> Result<Self> {
        debug_assert!(ring.field.is_prime_field());
        let refuse = |cause: String| Err(Error::InvalidInput(cause));
        match Self::dimension_of(&members.heads(ring), ring, context)? {
            None => return refuse("the ideal is not zero-dimensional".into()),
            Some(count) if count > MAX_DIMENSION.into() => {
                return refuse(format!(
                    "the ideal has degree {count}; the limit is {MAX_DIMENSION}"
                ));
            }
            Some(_) => {}
        }
        let nvars = ring.nvars();
        let heads: FxHashMap<_, _> = members.heads(ring).into_iter().zip(0..).collect();
        let mut algebra = Self {
            characteristic: ring.characteristic().clone(),
            standard: vec![vec![0; nvars]].into(),
            places: Arc::new([(vec![0; nvars], MonomialPlace::Standard(0))].into_iter().collect()),
            border: Vec::new(),
            products: vec![Vec::new(); nvars],
            compact: None,
            reach: None,
        };
        let (mut next, mut pending_heads) = (0, Vec::new());
        while let Some(standard) = algebra.standard.get(next).cloned() {
            context.check()?;
            for variable in 0..nvars {
                let mut product = standard.clone();
                product[variable] += 1;
                if let Some(&member) =
                    heads.get(&product).filter(|_| !algebra.places.contains_key(&product))
                {
                    pending_heads.push((algebra.border.len(), member));
                    Arc::make_mut(&mut algebra.places)
                        .insert(product.clone(), MonomialPlace::Border(algebra.border.len()));
                    algebra.border.push(Origin::Member(member));
                }
                let place = algebra.place(product);
                algebra.products[variable].push(place);
            }
            next += 1;
        }
        let weights = ring.order.degree_weights();
        if ring.order.is_graded() && !weights.contains(&0) {
            let degrees = algebra.standard.iter().map(|monomial| ring.order.degree(monomial));
            algebra.reach =
                degrees.max().zip(weights.iter().max()).map(|(degree, weight)| degree + weight);
        }
        if let Some(basis) = members.compact() {
            let position = |monomial: &[u32]| match algebra.places.get(monomial) {
                Some(&MonomialPlace::Standard(position)) => position as u32,
                _ => u32::MAX,
            };
            let positions = basis.unpacker.tabulate(position).into();
            algebra.compact = Some(Tails { basis: basis.clone(), positions, image: None });
            return Ok(algebra);
        }
        for (index, member) in pending_heads {
            let g = &members.as_slice()[member];
            let lead = g.head(&ring.order).1;
            algebra.border[index] = Origin::Known(algebra.coordinates(&g.neg(&Integers), lead));
        }
        Ok(algebra)
    }

    /// For the algebra of a compact basis: that of the basis with these monic factors instead.
    pub(super) fn with_image(&self, lanes: LaneField, factors: Vec<Vec<u32>>) -> Self {
        let image = Some((lanes, factors.into()));
        let compact = self.compact.clone().map(|tails| Tails { image, ..tails });
        Self { characteristic: lanes.modulus().into(), compact, ..self.clone() }
    }

    fn tails(&self) -> &Tails {
        self.compact.as_ref().expect("only a compact basis has members as origins")
    }

    /// The place of a product that is no new head, once all of lower degree have theirs.
    fn place(&mut self, monomial: Vec<u32>) -> MonomialPlace {
        if let Some(&place) = self.places.get(&monomial) {
            return place;
        }
        let origin = (0..monomial.len()).rev().filter(|&v| monomial[v] > 0).find_map(|variable| {
            let MonomialPlace::Border(of) = self.places[&lowered(&monomial, variable)] else {
                return None;
            };
            Some(Origin::Multiple { variable, of })
        });
        let place = if origin.is_some() {
            MonomialPlace::Border(self.border.len())
        } else {
            MonomialPlace::Standard(self.dimension())
        };
        match origin {
            Some(origin) => self.border.push(origin),
            None => Arc::make_mut(&mut self.standard).push(monomial.clone()),
        }
        Arc::make_mut(&mut self.places).insert(monomial, place);
        place
    }

    /// The standard terms of `f` over a denominator.
    fn coordinates(&self, f: &Generator, denominator: &Integer) -> ExactVector {
        let mut numerators = Vec::new();
        for (monomial, c) in f.terms() {
            if let Some(&MonomialPlace::Standard(position)) = self.places.get(monomial) {
                numerators.resize(numerators.len().max(position + 1), Integer::ZERO);
                numerators[position] = c.clone();
            }
        }
        ExactVector { numerators, denominator: denominator.clone() }
    }

    pub fn characteristic(&self) -> &Integer {
        &self.characteristic
    }

    pub fn dimension(&self) -> usize {
        self.standard.len()
    }

    fn nvars(&self) -> usize {
        self.products.len()
    }

    fn power(&self, variable: usize, exponent: usize) -> Vec<u32> {
        (0..self.nvars()).map(|v| if v == variable { exponent as u32 } else { 0 }).collect()
    }

    /// The same algebra with its variables listed anew: variable `v` is the old `sources[v]`.
    pub fn rearranged(mut self, sources: &[usize]) -> Self {
        self.products = sources.iter().map(|&v| std::mem::take(&mut self.products[v])).collect();
        for origin in &mut self.border {
            if let Origin::Multiple { variable, .. } = origin {
                *variable = sources.iter().position(|v| v == variable).unwrap_or(0);
            }
        }
        self
    }

    /// Adds a last variable that stands for a normal form over a denominator, and gives its number.
    pub fn adjoin(&mut self, normal_form: &Generator, denominator: &Integer) -> usize {
        self.reach = None;
        let start = self.border.len();
        self.border.push(Origin::Known(self.coordinates(normal_form, denominator)));
        for monomial in &self.standard[1..] {
            let variable = monomial.iter().rposition(|&e| e > 0).unwrap_or(0);
            if let MonomialPlace::Standard(parent) = self.places[&lowered(monomial, variable)] {
                self.border.push(Origin::Multiple { variable, of: start + parent });
            }
        }
        self.products.push((start..self.border.len()).map(MonomialPlace::Border).collect());
        self.nvars() - 1
    }

    /// The prime fields over which an algebra over Q has an image.
    pub fn admissible_fields(&self) -> impl Iterator<Item = PrimeField> {
        self.admissible_fields_by(())
    }

    /// The admissible fields for work that gives up after a few unlucky primes, which must then depend on all of `seed`.
    fn admissible_fields_by(&self, seed: impl std::hash::Hash) -> impl Iterator<Item = PrimeField> {
        let known = self.border.iter().filter_map(|origin| {
            if let Origin::Known(v) = origin { Some(&v.denominator) } else { None }
        });
        Primes::seeded_by(&(known.collect::<Vec<_>>(), seed)).filter(|field| {
            let vanishes = |origin: &Origin| match origin {
                Origin::Known(vector) => field.embed(&vector.denominator) == 0,
                _ => false,
            };
            !self.border.iter().any(vanishes)
        })
    }

    /// Multiples of the normal forms of dense polynomials in one variable.
    pub fn normal_forms(
        &self,
        polys: &[Vec<Integer>],
        variable: usize,
        context: &Context,
    ) -> Result<Vec<Generator>> {
        let count = polys.iter().map(Vec::len).max().unwrap_or(0);
        let vectors: Vec<Vec<Integer>> = if self.characteristic.is_zero() {
            let powers = NormalFormTable::new(self, Fractions, context).powers(variable, count)?;
            polys
                .iter()
                .map(|f| ExactVector::integers(f.clone()).times(&powers).numerators)
                .collect()
        } else {
            with_prime_field!(&self.characteristic, |field| {
                let powers = NormalFormTable::new(self, ResidueVectors(field), context)
                    .powers(variable, count)?;
                let value = |f: &Vec<Integer>| {
                    let mut sum = Vec::new();
                    f.iter().zip(&powers).for_each(|(c, power)| {
                        Univariates(field).add_scaled(&mut sum, power, &field.embed(c))
                    });
                    sum.iter().map(|c| representative(field, c)).collect()
                };
                polys.iter().map(value).collect()
            })
        };
        let nvars = self.standard[0].len();
        Ok(vectors
            .into_iter()
            .map(|v| Poly::from_terms(nvars, self.standard.iter().zip(v), &Integers))
            .collect())
    }
}
