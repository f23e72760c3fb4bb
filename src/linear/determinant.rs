//! Determinants over Z.
//!
//! The denominator of the solution of a random system divides the determinant, and mostly leaves only a small
//! cofactor. So primes need to cover just the gap between it and Hadamard's bound ([ABM99]).

use itertools::Itertools;

use super::rational::suits_lifting;
use super::{RationalEchelon, SparseRow, dense_row, determinant_modulo, diagonal_blocks, sparse};
use crate::arith::{Integer, PrimeField, RingOps};
use crate::context::{Context, seeded_by};
use crate::error::Result;
use crate::lifting::{Image, Lifting, Primes};

/// From this size on, a dense matrix repays the search for a divisor.
const LEAST_LIFTED: usize = 32;

/// The determinant of a square matrix.
pub fn determinant(matrix: Vec<SparseRow<Integer>>, context: &Context) -> Result<Integer> {
    let Some(form) = diagonal_blocks(matrix, context)? else { return Ok(Integer::ZERO) };
    let mut product = Integer::from(if form.is_negated { -1 } else { 1 });
    for block in form.blocks {
        product *= match &block[..] {
            _ if product.is_zero() => break,
            [only] => only[0].1.clone(),
            _ => of_block(&block, context)?,
        };
    }
    Ok(product)
}

/// The bits of Hadamard's bound, from the absolute values of the entries, or from bounds on them.
pub(super) fn hadamard_bits<'a>(
    rows: impl Iterator<Item = impl Iterator<Item = &'a Integer>>,
) -> u64 {
    let square = |row| {
        let mut sum = Integer::ZERO;
        Iterator::for_each(row, |c: &Integer| sum.add_product(c, c));
        sum
    };
    rows.map(square).product::<Integer>().bits().div_ceil(2)
}

fn of_block(matrix: &[SparseRow<Integer>], context: &Context) -> Result<Integer> {
    let Some(divisor) = divisor(matrix, context)? else { return Ok(Integer::ZERO) };
    let bound = hadamard_bits(matrix.iter().map(|row| row.iter().map(|entry| &entry.1)));
    let image = |field: &PrimeField, context: &Context| {
        let residue = determinant_modulo(field, matrix, context)?;
        Ok(field.div_exact(&residue, &field.embed(&divisor)).map(|c| Image::new((), [[c]])))
    };
    let primes = Primes::seeded_by(matrix).filter(|field| field.embed(&divisor) != 0);
    Lifting::new(context).by_shared_primes(&("cofactor", matrix), primes, image, |(), residues| {
        let suffices = residues.exceeds((bound + 2).saturating_sub(divisor.bits()));
        Ok(suffices.then(|| &residues.integers()[0][0] * &divisor))
    })
}

/// A divisor of the determinant, as large as is worth finding; `None` if the determinant turns out zero.
fn divisor(matrix: &[SparseRow<Integer>], context: &Context) -> Result<Option<Integer>> {
    let size = matrix.len();
    let height = matrix.iter().flatten().map(|entry| entry.1.bits()).max().unwrap_or(0);
    if size < LEAST_LIFTED || !suits_lifting(height, size) {
        return Ok(Some(Integer::ONE));
    }
    let is_sparse = matrix.iter().map(Vec::len).sum::<usize>() * 8 < size * size;
    let field = *Primes::seeded_by(matrix).draw().field();
    if is_sparse && sparse::eliminate(&field, matrix, context)?.1.pow(3) < 64 * size * size {
        // A prime then costs less than the digit of a lifting would.
        return Ok(Some(Integer::ONE));
    }
    let mut random = seeded_by(&size);
    let augmented = |row: &SparseRow<Integer>| {
        let mut row = dense_row(row, size + 1, Integer::ZERO);
        row[size] = random.i64(-999..=999).into();
        context.check().map(|()| row)
    };
    let rows: Vec<_> = matrix.iter().map(augmented).try_collect()?;
    let form = RationalEchelon::new(&rows, size + 1, context)?;
    Ok(form.pivots.iter().copied().eq(0..size).then_some(form.denominator))
}
