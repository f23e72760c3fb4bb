//! The quotient by a zero-dimensional ideal, as a vector space with commuting multiplications.
//!
//! The *standard* monomials, which no head divides, are its basis. The other products of a variable
//! and a standard monomial form the *border*; each is a head, or a variable times an earlier one.

mod fglm;
mod multiplication;
mod shape;
mod univariate_form;
mod vector;

pub(super) use fglm::Lift;
pub use univariate_form::UnivariateForm;
pub(super) use vector::{Exact, Residues, Vectors};

use rustc_hash::FxHashMap;

use self::multiplication::Multiplier;
use self::vector::Fractions;
use super::dimension::HilbertSeries;
use super::{Generator, head, head_index};
use crate::arith::{Integer, Integers, PrimeField, Ring, word_fields};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::factor::{representative, with_prime_field};
use crate::groebner::Ambient;
use crate::poly::{Poly, Univariates};

/// Matrices are dense, which bounds the dimension that memory allows.
const MAX_DIMENSION: usize = 20_000;

#[derive(Clone, Copy)]
enum Place {
    Standard(usize),
    Border(usize),
}

/// Where the normal form of a border monomial comes from.
#[derive(Clone)]
enum Origin {
    Known(Exact),
    Multiple { variable: usize, of: usize },
}

#[derive(Clone)]
pub struct FiniteAlgebra {
    characteristic: Integer,
    /// The standard monomials in the variables of the basis, by ascending degree.
    standard: Vec<Vec<u32>>,
    places: FxHashMap<Vec<u32>, Place>,
    border: Vec<Origin>,
    /// For each variable, its product with each standard monomial.
    products: Vec<Vec<Place>>,
}

fn lowered(monomial: &[u32], variable: usize) -> Vec<u32> {
    let mut lowered = monomial.to_vec();
    lowered[variable] -= 1;
    lowered
}

impl FiniteAlgebra {
    /// The dimension of the quotient by the ideal of a Gröbner basis, if it is finite and not 0.
    fn dimension_of(
        basis: &[Generator],
        ambient: &Ambient,
        context: &Context,
    ) -> Result<Option<Integer>> {
        let heads: Vec<_> = basis.iter().map(|g| head(g, &ambient.order)).collect();
        let series = HilbertSeries::new(&heads, ambient.order.nvars(), context)?;
        Ok(series.dimension_and_degree().filter(|pair| pair.0 == 0).map(|pair| pair.1))
    }

    /// Whether `new` accepts this basis.
    pub fn exists(basis: &[Generator], ambient: &Ambient, context: &Context) -> Result<bool> {
        let plain = basis.iter().all(|g| g.nvars() == ambient.order.nvars());
        Ok(plain
            && Self::dimension_of(basis, ambient, context)?
                .is_some_and(|d| d <= MAX_DIMENSION.into()))
    }

    /// For the reduced basis of a zero-dimensional ideal without parameters.
    pub fn new(basis: &[Generator], ambient: &Ambient, context: &Context) -> Result<Self> {
        if !Self::exists(basis, ambient, context)? {
            return Err(Error::InvalidInput(match Self::dimension_of(basis, ambient, context)? {
                Some(count) => {
                    format!("the ideal has degree {count}; the limit is {MAX_DIMENSION}")
                }
                None => "the ideal is not zero-dimensional".into(),
            }));
        }
        let nvars = ambient.order.nvars();
        let heads: FxHashMap<_, _> = basis.iter().map(|g| (head(g, &ambient.order), g)).collect();
        let mut algebra = Self {
            characteristic: ambient.characteristic.clone(),
            standard: vec![vec![0; nvars]],
            places: [(vec![0; nvars], Place::Standard(0))].into_iter().collect(),
            border: Vec::new(),
            products: vec![Vec::new(); nvars],
        };
        let (mut next, mut pending_heads) = (0, Vec::new());
        while let Some(standard) = algebra.standard.get(next).cloned() {
            context.check()?;
            for variable in 0..nvars {
                let mut product = standard.clone();
                product[variable] += 1;
                if let Some(&g) =
                    heads.get(&product).filter(|_| !algebra.places.contains_key(&product))
                {
                    pending_heads.push((algebra.border.len(), g));
                    algebra.places.insert(product.clone(), Place::Border(algebra.border.len()));
                    algebra.border.push(Origin::Known(Exact::integers(Vec::new())));
                }
                let place = algebra.place(product);
                algebra.products[variable].push(place);
            }
            next += 1;
        }
        for (index, g) in pending_heads {
            let lead = &g.coefficients()[head_index(g, &ambient.order)];
            algebra.border[index] = Origin::Known(algebra.coordinates(&g.neg(&Integers), lead));
        }
        Ok(algebra)
    }

    /// The place of a product that is no new head, once all of lower degree have theirs.
    fn place(&mut self, monomial: Vec<u32>) -> Place {
        if let Some(&place) = self.places.get(&monomial) {
            return place;
        }
        let origin = (0..monomial.len()).rev().filter(|&v| monomial[v] > 0).find_map(|variable| {
            let Place::Border(of) = self.places[&lowered(&monomial, variable)] else { return None };
            Some(Origin::Multiple { variable, of })
        });
        let place = if origin.is_some() {
            Place::Border(self.border.len())
        } else {
            Place::Standard(self.dimension())
        };
        match origin {
            Some(origin) => self.border.push(origin),
            None => self.standard.push(monomial.clone()),
        }
        self.places.insert(monomial, place);
        place
    }

    /// The standard terms of `f` over a denominator.
    fn coordinates(&self, f: &Generator, denominator: &Integer) -> Exact {
        let mut numerators = Vec::new();
        for (monomial, c) in f.terms() {
            if let Some(&Place::Standard(position)) = self.places.get(monomial) {
                numerators.resize(numerators.len().max(position + 1), Integer::ZERO);
                numerators[position] = c.clone();
            }
        }
        Exact { numerators, denominator: denominator.clone() }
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
        let start = self.border.len();
        self.border.push(Origin::Known(self.coordinates(normal_form, denominator)));
        for monomial in &self.standard[1..] {
            let variable = monomial.iter().rposition(|&e| e > 0).unwrap_or(0);
            if let Place::Standard(parent) = self.places[&lowered(monomial, variable)] {
                self.border.push(Origin::Multiple { variable, of: start + parent });
            }
        }
        self.products.push((start..self.border.len()).map(Place::Border).collect());
        self.nvars() - 1
    }

    /// The prime fields over which an algebra over Q has an image.
    pub(super) fn admissible_fields(&self) -> impl Iterator<Item = PrimeField> {
        word_fields().filter(|field| {
            let vanishes = |origin: &Origin| match origin {
                Origin::Known(vector) => field.embed(&vector.denominator) == 0,
                Origin::Multiple { .. } => false,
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
            let powers = Multiplier::new(self, Fractions, context).powers(variable, count)?;
            polys.iter().map(|f| Exact::integers(f.clone()).times(&powers).numerators).collect()
        } else {
            with_prime_field!(&self.characteristic, |field| {
                let powers =
                    Multiplier::new(self, Residues(field), context).powers(variable, count)?;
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
