//! Normal forms in a quotient algebra by multiplication with one variable at a time.
//!
//! Unlike [FGLM93], we fill the multiplication matrices on demand: many columns are never read.

use rustc_hash::FxHashMap;

use super::vector::{ExactVector, MultiplicationColumn, VectorSpace};
use super::{FiniteAlgebra, MonomialPlace, Origin};
use crate::arith::Integer;
use crate::context::Context;
use crate::error::Result;

/// Columns of a matrix, each with its position.
type PlacedColumns<'a, V> = Vec<(usize, MultiplicationColumn<'a, <V as VectorSpace>::Vector>)>;

/// The normal forms found so far.
pub struct NormalFormTable<'a, V: VectorSpace> {
    algebra: &'a FiniteAlgebra,
    vectors: V,
    border: Vec<Option<V::Vector>>,
    monomials: FxHashMap<Vec<u32>, V::Vector>,
    context: &'a Context,
}

impl<'a, V: VectorSpace> NormalFormTable<'a, V> {
    pub fn new(algebra: &'a FiniteAlgebra, vectors: V, context: &'a Context) -> Self {
        let one =
            (vec![0; algebra.nvars()], vectors.convert(&ExactVector::integers(vec![Integer::ONE])));
        let border = vec![None; algebra.border.len()];
        Self { algebra, vectors, border, monomials: [one].into_iter().collect(), context }
    }

    /// The columns of a variable's matrix at these positions, or the border monomials that they
    /// lack.
    fn known_columns(
        &self,
        variable: usize,
        positions: Vec<usize>,
    ) -> std::result::Result<PlacedColumns<'_, V>, Vec<usize>> {
        let (mut columns, mut missing) = (Vec::with_capacity(positions.len()), Vec::new());
        for position in positions {
            match self.algebra.products[variable][position] {
                MonomialPlace::Standard(target) => {
                    columns.push((position, MultiplicationColumn::Unit(target)))
                }
                MonomialPlace::Border(index) => match &self.border[index] {
                    Some(vector) => columns.push((position, MultiplicationColumn::Full(vector))),
                    None => missing.push(index),
                },
            }
        }
        if missing.is_empty() { Ok(columns) } else { Err(missing) }
    }

    fn combine(&self, vector: &V::Vector, columns: &PlacedColumns<V>) -> Result<V::Vector> {
        let work = |(_, column): &(_, MultiplicationColumn<_>)| match column {
            MultiplicationColumn::Unit(_) => 10,
            MultiplicationColumn::Full(column) => self.vectors.work([vector, column]),
        };
        self.context.spend(300 + columns.iter().map(work).sum::<u64>())?;
        Ok(self.vectors.combine(vector, columns))
    }

    /// Each border monomial depends on smaller ones only, so the stack empties.
    fn fill(&mut self, mut stack: Vec<usize>) -> Result<()> {
        while let Some(&index) = stack.last() {
            self.context.check()?;
            let found = match &self.algebra.border[index] {
                _ if self.border[index].is_some() => {
                    stack.pop();
                    continue;
                }
                Origin::Known(exact) => {
                    self.context.spend(
                        exact.numerators.len() as u64 * (5 + exact.denominator.bits() / 128),
                    )?;
                    Ok(self.vectors.convert(exact))
                }
                Origin::Member(member) => {
                    Ok(self.vectors.convert(&self.algebra.tails().normal_form(*member)))
                }
                Origin::Multiple { variable, of } => match &self.border[*of] {
                    Some(vector) => {
                        match self.known_columns(*variable, self.vectors.support(vector)) {
                            Ok(columns) => Ok(self.combine(vector, &columns)?),
                            Err(missing) => Err(missing),
                        }
                    }
                    None => Err(vec![*of]),
                },
            };
            match found {
                Ok(vector) => self.border[index] = Some(vector),
                Err(missing) => stack.extend(missing),
            }
        }
        Ok(())
    }

    fn prepare(&mut self, variable: usize, positions: Vec<usize>) -> Result<()> {
        let missing = self.known_columns(variable, positions).err();
        missing.map_or(Ok(()), |missing| self.fill(missing))
    }

    /// The normal form of a border monomial.
    pub fn border(&mut self, index: usize) -> Result<&V::Vector> {
        self.fill(vec![index])?;
        Ok(self.border[index].as_ref().expect("it has been filled"))
    }

    /// All columns of a variable's matrix, with their positions.
    pub fn matrix(&mut self, variable: usize) -> Result<PlacedColumns<'_, V>> {
        let all = || (0..self.algebra.dimension()).collect::<Vec<_>>();
        self.prepare(variable, all())?;
        Ok(self.known_columns(variable, all()).unwrap_or_default())
    }

    pub fn times(&mut self, variable: usize, vector: &V::Vector) -> Result<V::Vector> {
        let support = self.vectors.support(vector);
        self.prepare(variable, support.clone())?;
        self.combine(vector, &self.known_columns(variable, support).unwrap_or_default())
    }

    /// The normal form of a monomial. It is reached by way of the last variables.
    pub fn monomial(&mut self, exponents: &[u32]) -> Result<V::Vector> {
        let (mut monomial, mut steps) = (exponents.to_vec(), Vec::new());
        while let Some(variable) = monomial
            .iter()
            .rposition(|&e| e > 0)
            .filter(|_| !self.monomials.contains_key(&monomial))
        {
            monomial[variable] -= 1;
            steps.push(variable);
        }
        let mut vector = self.monomials[&monomial].clone();
        for variable in steps.into_iter().rev() {
            vector = self.times(variable, &vector)?;
            monomial[variable] += 1;
            self.monomials.insert(monomial.clone(), vector.clone());
        }
        Ok(vector)
    }

    /// The normal forms of the first `count` powers of a variable.
    pub fn powers(&mut self, variable: usize, count: usize) -> Result<Vec<V::Vector>> {
        (0..count).map(|exponent| self.monomial(&self.algebra.power(variable, exponent))).collect()
    }
}
