//! What the heads of a basis tell: Hilbert series, dimension, degree and independent variables.

use super::Ideal;
use crate::arith::Integer;
use crate::context::Context;
use crate::error::Result;
use crate::groebner::HilbertSeries;

impl Ideal<'_> {
    /// The Hilbert series of the quotient by the ideal of the grevlex heads.
    pub fn hilbert_series(&self) -> Result<HilbertSeries> {
        HilbertSeries::new(&self.heads(), self.ring.nvars(), self.ring.context)
    }

    /// The Krull dimension; `None` for the unit ideal.
    pub fn dimension(&self) -> Result<Option<usize>> {
        Ok(self.hilbert_series()?.dimension_and_degree().map(|pair| pair.0))
    }

    /// The degree; 0 for the unit ideal.
    pub fn degree(&self) -> Result<Integer> {
        Ok(self.hilbert_series()?.dimension_and_degree().unwrap_or_default().1)
    }

    /// Whether no head holds a square, which shows the ideal to be radical.
    pub(super) fn has_squarefree_heads(&self) -> bool {
        self.heads().iter().all(|head| head.iter().all(|&e| e <= 1))
    }

    /// Whether the codimension is the number of some `generators`. All associated primes of a complete intersection
    /// have its dimension.
    pub(super) fn is_complete_intersection(&self, generators: usize) -> Result<bool> {
        let codimension = self.dimension()?.map(|dimension| self.ring.nvars() - dimension);
        Ok(codimension == Some(generators.min(self.basis.len())))
    }

    /// A least set of variables, early ones preferred, that has one of each head. The others are
    /// algebraically independent modulo the ideal, which is not the unit ideal.
    pub fn dependent_variables(&self) -> Result<Vec<usize>> {
        let codimension = self.ring.nvars() - self.dimension()?.unwrap_or(0);
        let support = |head: &Vec<u32>| (0..head.len()).filter(|&v| head[v] > 0).collect();
        let mut chosen = Vec::new();
        cover(
            self.heads().iter().map(support).collect(),
            codimension,
            &mut chosen,
            self.ring.context,
        )?;
        chosen.sort_unstable();
        Ok(chosen)
    }
}

/// Adds at most `budget` variables to `chosen` that meet all `sets`, and tells whether it could.
fn cover(
    mut sets: Vec<Vec<usize>>,
    budget: usize,
    chosen: &mut Vec<usize>,
    context: &Context,
) -> Result<bool> {
    context.check()?;
    let Some(smallest) = sets.iter().min_by_key(|set| set.len()).cloned() else { return Ok(true) };
    for variable in smallest.into_iter().filter(|_| budget > 0) {
        chosen.push(variable);
        if cover(
            sets.iter().filter(|set| !set.contains(&variable)).cloned().collect(),
            budget - 1,
            chosen,
            context,
        )? {
            return Ok(true);
        }
        chosen.pop();
        sets.iter_mut().for_each(|set| set.retain(|&v| v != variable));
    }
    Ok(false)
}
