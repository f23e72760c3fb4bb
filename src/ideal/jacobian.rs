//! The smooth part of an irreducible variety, by minors of the Jacobian matrix.

use itertools::Itertools;

use super::{Ideal, Ideals};
use crate::arith::Integers;
use crate::error::Result;
use crate::factor::determinant;
use crate::poly::Generator;

/// As many members of a prime as its codimension, which define it smoothly wherever `minor` is not 0.
pub struct SmoothChart {
    /// The gradient of each.
    pub gradients: Vec<Vec<Generator>>,
    /// A maximal minor of the gradients that does not lie in the prime.
    pub minor: Generator,
}

impl Ideals<'_> {
    /// The determinant of these columns of some rows.
    pub fn minor(&self, rows: &[Vec<Generator>], columns: &[usize]) -> Result<Generator> {
        let select = |row: &Vec<Generator>| columns.iter().map(|&v| row[v].clone()).collect();
        let matrix = rows.iter().map(select).collect();
        Ok(self.residue(determinant(matrix, &Integers, self.context)?))
    }
}

impl Ideal<'_> {
    /// For a prime ideal over Q or GF(p). The simplest members that raise the rank are taken.
    pub fn chart(&self) -> Result<SmoothChart> {
        let (ring, nvars) = (self.ring, self.ring.nvars());
        let codimension = nvars - self.dimension()?.unwrap_or(0);
        let (mut gradients, mut columns, mut minor) = (Vec::new(), Vec::new(), ring.one());
        for g in self.basis.iter().sorted_by_key(|g| (g.total_degree(), g.len())) {
            if columns.len() == codimension {
                break;
            }
            gradients.push(ring.gradient(g));
            let borders = (0..nvars).filter(|v| !columns.contains(v)).collect_vec();
            let minors =
                borders.iter().map(|&v| ring.minor(&gradients, &[&columns[..], &[v]].concat()));
            let minors = self.remainders(&minors.collect::<Result<Vec<_>>>()?)?;
            let outside = minors.into_iter().zip(borders).filter(|(minor, _)| !minor.is_zero());
            match outside.min_by_key(|(minor, _)| (minor.total_degree(), minor.len())) {
                Some((simplest, column)) => {
                    minor = simplest;
                    columns.push(column);
                }
                None => drop(gradients.pop()),
            }
        }
        Ok(SmoothChart { gradients, minor })
    }
}
