//! Gaussian elimination over a field, one vector at a time.

use crate::arith::{DenseRing, FieldOps, RingOps};
use crate::context::Context;
use crate::error::Result;

/// Finds the linear relations in a sequence of vectors of one length.
///
/// Invariant: each row is 1 at its pivot, and 0 before it and at the pivots of earlier rows. It is
/// followed by its expression in the independent vectors.
pub struct Echelon<'k, K: RingOps> {
    field: &'k K,
    width: usize,
    rows: Vec<(usize, Vec<K::Elem>)>,
}

impl<'k, K: FieldOps + DenseRing> Echelon<'k, K> {
    pub fn new(field: &'k K, width: usize) -> Self {
        Self { field, width, rows: Vec::new() }
    }

    /// The number of independent vectors so far.
    pub fn rank(&self) -> usize {
        self.rows.len()
    }

    /// The work of the next insertion, in a word-sized field.
    pub fn work(&self) -> u64 {
        (200 + self.rank() * (20 + self.width / 3)) as u64
    }

    fn eliminated(&self, mut vector: Vec<K::Elem>) -> Vec<K::Elem> {
        vector.resize(self.width + self.rank(), self.field.zero());
        for (pivot, row) in &self.rows {
            if !self.field.is_zero(&vector[*pivot]) {
                let factor = self.field.neg(&vector[*pivot]);
                self.field.add_scaled(&mut vector[*pivot..], &row[*pivot..], &factor);
            }
        }
        vector
    }

    /// Keeps an independent vector. For a dependent one, gives the multiples of the independent
    /// vectors that cancel it. Entries missing at the end are zero.
    pub fn insert(&mut self, vector: Vec<K::Elem>) -> Option<Vec<K::Elem>> {
        let mut vector = self.eliminated(vector);
        let first = vector[..self.width].iter().enumerate().find(|(_, c)| !self.field.is_zero(c));
        let Some((pivot, inverse)) = first.and_then(|(i, c)| Some((i, self.field.inv(c)?))) else {
            return Some(vector.split_off(self.width));
        };
        vector.push(self.field.one());
        let mut row = vec![self.field.zero(); vector.len()];
        self.field.add_scaled(&mut row, &vector, &inverse);
        self.rows.push((pivot, row));
        None
    }
}

/// A basis of the relations among vectors. Each relation ends in a 1 where the others have 0.
pub fn relations<K: FieldOps + DenseRing>(
    field: &K,
    vectors: Vec<Vec<K::Elem>>,
    context: &Context,
) -> Result<Vec<Vec<K::Elem>>> {
    let count = vectors.len();
    let mut echelon = Echelon::new(field, vectors.iter().map(Vec::len).max().unwrap_or(0));
    let (mut independent, mut relations) = (Vec::new(), Vec::new());
    for (index, vector) in vectors.into_iter().enumerate() {
        context.spend(echelon.work())?;
        let Some(multiples) = echelon.insert(vector) else {
            independent.push(index);
            continue;
        };
        let mut relation = vec![field.zero(); count];
        independent.iter().zip(multiples).for_each(|(&i, c)| relation[i] = c);
        relation[index] = field.one();
        relations.push(relation);
    }
    Ok(relations)
}
