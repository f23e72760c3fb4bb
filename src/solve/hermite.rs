//! Hermite's quadratic form, for a basis whose coefficients hold parameters.
//!
//! On the quotient by an ideal with finitely many zeros, the form takes f and g to the trace of the multiplication by
//! q*f*g. Its rank counts the distinct zeros at which q does not vanish. Its signature is the number of real zeros
//! where q is positive, less the number where it is negative ([PRS93]).

use itertools::Itertools;
use rustc_hash::FxHashMap;

use crate::arith::{Integer, Integers};
use crate::error::Result;
use crate::factor::PolyMatrix;
use crate::groebner::normal_forms;
use crate::ideal::Staircase;
use crate::parametric::{Condition, Space};
use crate::poly::{Generator, Ring};

/// A rational function of the parameters: its numerator and denominator.
type Ratio = [Condition; 2];

/// The multiplication in a quotient, wherever no head coefficient of the basis vanishes.
pub struct Hermite<'a> {
    basis: &'a [Generator],
    /// Its roots count as parameters.
    ring: Ring,
    space: &'a Space,
    standard: Vec<Vec<u32>>,
    /// The coordinates of each product of two standard monomials.
    products: FxHashMap<Vec<u32>, Vec<Ratio>>,
}

fn times(a: &[u32], b: &[u32]) -> Vec<u32> {
    a.iter().zip(b).map(|(a, b)| a + b).collect()
}

impl<'a> Hermite<'a> {
    /// None if the basis has infinitely many zeros.
    pub fn new(basis: &'a [Generator], ring: &Ring, space: &'a Space) -> Result<Option<Self>> {
        let ring = ring.with_field(space.ring.field.clone().with_parameters(space.parameters()));
        let staircase = Staircase {
            generators: basis.iter().map(|g| ring.head(g)).collect(),
            nvars: ring.nvars(),
        };
        if !staircase.is_unit_ideal() && staircase.unbounded_variable().is_some() {
            return Ok(None);
        }
        let mut standard =
            staircase.list(&space.context)?.iter().map(|monomial| monomial.to_vec()).collect_vec();
        standard.sort_by(|a, b| ring.order.compare(a, b));
        let monomials = standard
            .iter()
            .cartesian_product(&standard)
            .map(|(a, b)| times(a, b))
            .unique()
            .collect_vec();
        let terms =
            monomials.iter().map(|monomial| ring.term(&space.ring.one(), monomial)).collect_vec();
        let mut hermite = Self { basis, ring, space, standard, products: FxHashMap::default() };
        hermite.products = monomials.into_iter().zip(hermite.coordinates(&terms)?).collect();
        Ok(Some(hermite))
    }

    fn coordinates(&self, polynomials: &[Generator]) -> Result<Vec<Vec<Ratio>>> {
        let in_basis = |(top, bottom): (Generator, Generator)| {
            let (terms, bottom) =
                (self.ring.terms(&top), self.ring.coefficients(&bottom).swap_remove(0));
            let coordinate = |monomial: &Vec<u32>| {
                let term = terms.iter().find(|term| term.0 == monomial);
                [
                    term.map_or(Condition::zero(bottom.nvars()), |term| term.1.clone()),
                    bottom.clone(),
                ]
            };
            self.standard.iter().map(coordinate).collect()
        };
        Ok(normal_forms(polynomials, self.basis, &self.ring, &self.space.context)?
            .into_iter()
            .map(in_basis)
            .collect())
    }

    fn product(&self, i: usize, j: usize) -> &[Ratio] {
        &self.products[&times(&self.standard[i], &self.standard[j])]
    }

    /// The sum of the products of some pairs, in lowest terms.
    fn dot<'r>(&self, pairs: impl Iterator<Item = (&'r Ratio, &'r Ratio)>) -> Result<Ratio> {
        let (space, ring) = (self.space, &self.space.ring);
        let mut sum = [Condition::zero(space.parameters()), ring.one()];
        for (a, b) in pairs.filter(|(a, b)| !a[0].is_zero() && !b[0].is_zero()) {
            let [own, other] = self.cancelled([sum[1].clone(), space.product([&a[1], &b[1]])?])?;
            let top =
                ring.add(&space.product([&sum[0], &other])?, &space.product([&a[0], &b[0], &own])?);
            sum = [top, space.product([&sum[1], &other])?];
        }
        self.cancelled(sum)
    }

    fn cancelled(&self, [top, bottom]: Ratio) -> Result<Ratio> {
        let (ring, context) = (&self.space.ring, &self.space.context);
        let common = ring
            .gcd(&[&bottom, &top], context)?
            .primitive_part()
            .scale(&top.content().gcd(&bottom.content()), &Integers);
        Ok([top.div(&common, &Integers, context)?, bottom.div(&common, &Integers, context)?])
    }

    /// The value of a linear functional at each product of two standard monomials, from those at the monomials.
    fn at_products(&self, functional: &[Ratio]) -> Result<Vec<Vec<Ratio>>> {
        let monomials = self.products.keys().collect_vec();
        let values = self.space.context.map(&monomials, |&monomial| {
            self.dot(self.products[monomial].iter().zip(functional))
        })?;
        let values: FxHashMap<_, _> = monomials.into_iter().zip(values).collect();
        Ok(self
            .standard
            .iter()
            .map(|a| self.standard.iter().map(|b| values[&times(a, b)].clone()).collect())
            .collect())
    }

    /// A matrix of polynomials that is congruent to that of the form for `weight`.
    pub fn form(&self, weight: &Generator) -> Result<PolyMatrix<Integer>> {
        let (size, one) = (self.standard.len(), &[self.space.ring.one(), self.space.ring.one()]);
        let trace = |i| self.dot((0..size).map(|j| (&self.product(i, j)[j], one)));
        let mut form = self.at_products(&(0..size).map(trace).collect::<Result<Vec<_>>>()?)?;
        if *weight != self.ring.one() {
            let weight = self.coordinates(std::slice::from_ref(weight))?.swap_remove(0);
            form = self.at_products(
                &form
                    .iter()
                    .map(|row| self.dot(row.iter().zip(&weight)))
                    .collect::<Result<Vec<_>>>()?,
            )?;
        }
        self.cleared(&form)
    }

    /// Multiplies each row and its column by as little as clears their denominators.
    fn cleared(&self, form: &[Vec<Ratio>]) -> Result<PolyMatrix<Integer>> {
        let (space, mut scales) = (self.space, Vec::<Condition>::new());
        for (i, row) in form.iter().enumerate() {
            scales.push(space.ring.one());
            for (j, [_, bottom]) in row.iter().enumerate().take(i + 1) {
                loop {
                    let [_, rest] =
                        self.cancelled([space.product([&scales[i], &scales[j]])?, bottom.clone()])?;
                    if rest.is_constant() && rest.content().is_one() {
                        break;
                    }
                    let once =
                        space.product(&space.factors(&rest)?)?.scale(&rest.content(), &Integers);
                    scales[i] = space.product([&scales[i], &once])?;
                }
            }
        }
        let entry = |[top, bottom]: &Ratio, s, t| {
            space.product([top, &space.product([s, t])?.div(bottom, &Integers, &space.context)?])
        };
        form.iter()
            .zip(&scales)
            .map(|(row, s)| row.iter().zip(&scales).map(|(ratio, t)| entry(ratio, s, t)).collect())
            .collect()
    }
}

/// The leading principal minors of a matrix that is congruent to the symmetric `form`, as far as they can be kept out of
/// the ideal of the basis `zero`. Where that vanishes and the last minor does not, their number is the rank.
pub fn pivots(
    form: &PolyMatrix<Integer>,
    zero: &[Condition],
    space: &Space,
) -> Result<Vec<Condition>> {
    let (ring, size) = (&space.ring, form.len());
    let mut entries = space.remainders_alike(&form.concat(), zero)?.into_iter();
    let mut rows = (0..size).map(|_| entries.by_ref().take(size).collect_vec()).collect_vec();
    let mut minors = Vec::<Condition>::new();
    loop {
        let places = (0..rows.len()).flat_map(|i| (0..=i).map(move |j| (i, j)));
        let mut found = None;
        for (i, j) in places.sorted_by_key(|&(i, j)| (i != j, rows[i][j].len())) {
            if !space.implies(zero, &rows[i][j..=j])? {
                found = Some((i, j));
                break;
            }
        }
        let Some((k, j)) = found else { return Ok(minors) };
        if j != k {
            // All of the diagonal vanishes, so the sum of two vectors has twice their product as its square.
            rows[k] = rows[k].iter().zip(&rows[j]).map(|(a, b)| ring.add(a, b)).collect();
            rows.iter_mut().for_each(|row| row[k] = ring.add(&row[k], &row[j]));
        }
        let mut pivot_row = rows.remove(k);
        let pivot = pivot_row.remove(k);
        for i in 0..rows.len() {
            rows[i].remove(k);
            for j in 0..=i {
                let minor = ring.sub(
                    &space.product([&rows[i][j], &pivot])?,
                    &space.product([&pivot_row[i], &pivot_row[j]])?,
                );
                rows[i][j] = minors.last().map_or(Ok(minor.clone()), |previous| {
                    minor.div(previous, &Integers, &space.context)
                })?;
                rows[j][i] = rows[i][j].clone();
            }
        }
        minors.push(pivot);
    }
}
