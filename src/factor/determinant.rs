//! Determinants and inverses of polynomial matrices without fractions.
//!
//! Elimination divides each entry by the previous pivot, which is exact ([Bar68]). Matrices in many
//! variables are expanded by minors instead, which never forms a product larger than the result
//! needs ([GJ76]). Large matrices fall into blocks first, and those in at most one variable go to `linear`.

use std::collections::BTreeMap;

use itertools::Itertools;

use crate::arith::lanes::LaneField;
use crate::arith::{Integer, Integers, PrimeField, RingOps};
use crate::context::Context;
use crate::error::Result;
use crate::linear::{self, SparseRow, dense_row, diagonal_blocks};
use crate::poly::Poly;

/// A square matrix with at least one row.
pub type PolyMatrix<C> = Vec<Vec<Poly<C>>>;

/// Expansion by minors is exponential in the size.
const MAX_MINOR_SIZE: usize = 14;
/// From this size on, a matrix repays the work modulo primes.
pub const MIN_MODULAR_SIZE: usize = 12;

/// Clears the first columns below the diagonal, or on both sides of it. Gives the last pivot and
/// whether rows were swapped an odd number of times; `None` for a singular matrix.
fn eliminate<R: RingOps>(
    matrix: &mut PolyMatrix<R::Elem>,
    both_sides: bool,
    ring: &R,
    context: &Context,
) -> Result<Option<(Poly<R::Elem>, bool)>> {
    let (size, mut odd) = (matrix.len(), false);
    let mut previous = Poly::one(matrix[0][0].nvars(), ring);
    for k in 0..size {
        let Some(found) = (k..size).find(|&i| !matrix[i][k].is_zero()) else { return Ok(None) };
        matrix.swap(k, found);
        odd ^= found != k;
        let pivot = matrix[k].clone();
        for (_, row) in matrix.iter_mut().enumerate().filter(|&(i, _)| i > k || both_sides && i < k)
        {
            context.check()?;
            for j in k + 1..row.len() {
                let minor = row[j]
                    .mul(&pivot[k], ring, context)?
                    .sub(&row[k].mul(&pivot[j], ring, context)?, ring);
                row[j] = minor.div(&previous, ring, context)?;
            }
        }
        previous = pivot[k].clone();
    }
    Ok(Some((previous, odd)))
}

fn by_elimination<R: RingOps>(
    mut matrix: PolyMatrix<R::Elem>,
    ring: &R,
    context: &Context,
) -> Result<Poly<R::Elem>> {
    Ok(match eliminate(&mut matrix, false, ring, context)? {
        Some((pivot, odd)) => {
            if odd {
                pivot.neg(ring)
            } else {
                pivot
            }
        }
        None => Poly::zero(matrix[0][0].nvars()),
    })
}

fn by_minors<R: RingOps>(
    matrix: &PolyMatrix<R::Elem>,
    ring: &R,
    context: &Context,
) -> Result<Poly<R::Elem>> {
    let nvars = matrix[0][0].nvars();
    // The minors of the rows so far, by their set of columns.
    let mut minors = BTreeMap::from([(0u32, Poly::one(nvars, ring))]);
    for row in matrix {
        for (columns, minor) in std::mem::take(&mut minors) {
            context.check()?;
            for (j, entry) in
                row.iter().enumerate().filter(|(j, c)| columns >> j & 1 == 0 && !c.is_zero())
            {
                let sum = minors.entry(columns | 1 << j).or_insert_with(|| Poly::zero(nvars));
                let term = minor.mul(entry, ring, context)?;
                *sum = if (columns >> j).count_ones() % 2 == 0 {
                    sum.add(&term, ring)
                } else {
                    sum.sub(&term, ring)
                };
            }
        }
    }
    Ok(minors.pop_first().map_or_else(|| Poly::zero(nvars), |entry| entry.1))
}

/// Integers that have the coefficients as their images, if there are any at hand.
fn lifted<R: RingOps>(f: &Poly<R::Elem>, ring: &R) -> Option<Poly<Integer>> {
    let integer = |c| ring.lift(c).filter(|c| c.is_integer()).map(|c| c.to_integer());
    Some(f.with_coefficients(f.coefficients().iter().map(integer).collect::<Option<_>>()?))
}

/// The determinant of a large matrix over Z or a word-sized prime field, if it has at most one variable, and that
/// with a degree that suits dense polynomials.
fn by_primes<R: RingOps>(
    rows: &[SparseRow<Poly<R::Elem>>],
    nvars: usize,
    ring: &R,
    context: &Context,
) -> Result<Option<Poly<R::Elem>>> {
    let (p, entries) = (ring.characteristic(), || rows.iter().flatten().map(|entry| &entry.1));
    let (field, variables) =
        (PrimeField::of(&p), entries().flat_map(Poly::variables).unique().collect_vec());
    let is_dense = || entries().all(|f| f.total_degree() <= 4 * rows.len() as u64);
    if rows.len() < MIN_MODULAR_SIZE
        || field.is_none() && !p.is_zero()
        || variables.len() > 1
        || !is_dense()
    {
        return Ok(None);
    }
    fn mapped<A, B>(
        rows: &[SparseRow<A>],
        map: impl Fn(&A) -> Option<B>,
    ) -> Option<Vec<SparseRow<B>>> {
        rows.iter().map(|row| row.iter().map(|(j, f)| Some((*j, map(f)?))).collect()).collect()
    }
    let Some(&variable) = variables.first() else {
        let Some(rows) = mapped(rows, |f| lifted(f, ring)?.into_parts().1.pop()) else {
            return Ok(None);
        };
        let value = match field {
            Some(field) => linear::determinant_modulo(&field, &rows, context)?.into(),
            None => linear::determinant(rows, context)?,
        };
        return Ok(Some(Poly::constant(nvars, ring.embed(&value), ring)));
    };
    let Some(rows) = mapped(rows, |f| lifted(f, ring)?.to_dense(variable, &Integers).ok()) else {
        return Ok(None);
    };
    let dense = match field {
        Some(field) => linear::univariate_determinant_modulo(&field, &rows, context)?
            .map(|f| f.into_iter().map(Integer::from).collect()),
        None => Some(linear::univariate_determinant(&rows, context)?),
    };
    Ok(dense.map(|f| Poly::from_dense(nvars, variable, &f, &Integers).embed(ring)))
}

/// The matrix with its zeros written out.
pub(super) fn written_out<C: Clone>(
    rows: &[SparseRow<Poly<C>>],
    nvars: usize,
    context: &Context,
) -> Result<PolyMatrix<C>> {
    rows.iter()
        .map(|row| context.check().map(|()| dense_row(row, rows.len(), Poly::zero(nvars))))
        .collect()
}

/// The determinant over an integral domain, of a matrix of polynomials in `nvars` variables.
pub(super) fn sparse_determinant<R: RingOps>(
    mut rows: Vec<SparseRow<Poly<R::Elem>>>,
    nvars: usize,
    ring: &R,
    context: &Context,
) -> Result<Poly<R::Elem>> {
    rows.iter_mut().for_each(|row| row.retain(|entry| !entry.1.is_zero()));
    let Some(form) = diagonal_blocks(rows, context)? else { return Ok(Poly::zero(nvars)) };
    let mut product = Poly::one(nvars, ring);
    for block in form.blocks {
        let factor = match by_primes(&block, nvars, ring, context)? {
            Some(factor) => factor,
            None if nvars >= 3 && block.len() <= MAX_MINOR_SIZE.min(3 * nvars) => {
                by_minors(&written_out(&block, nvars, context)?, ring, context)?
            }
            None => by_elimination(written_out(&block, nvars, context)?, ring, context)?,
        };
        product = product.mul(&factor, ring, context)?;
    }
    Ok(if form.is_negated { product.neg(ring) } else { product })
}

/// The determinant over an integral domain.
pub fn determinant<R: RingOps>(
    matrix: PolyMatrix<R::Elem>,
    ring: &R,
    context: &Context,
) -> Result<Poly<R::Elem>> {
    let nvars = matrix[0][0].nvars();
    let rows = matrix.into_iter().map(|row| row.into_iter().enumerate().collect()).collect();
    sparse_determinant(rows, nvars, ring, context)
}

/// An inverse as a matrix over a common denominator.
pub struct Inverse<C> {
    pub numerators: PolyMatrix<C>,
    /// Plus or minus the determinant. In a small matrix, it is negated once for each exchange of rows.
    pub denominator: Poly<C>,
}

/// The inverse of a matrix, unless it is singular.
pub fn inverse<R: RingOps>(
    mut matrix: PolyMatrix<R::Elem>,
    ring: &R,
    context: &Context,
) -> Result<Option<Inverse<R::Elem>>> {
    let (size, nvars) = (matrix.len(), matrix[0][0].nvars());
    let lanes =
        PrimeField::of(&ring.characteristic()).and_then(|field| LaneField::new(field.modulus()));
    let residue =
        |f| Some(lifted(f, ring)?.leading_coefficient().map_or(Some(0), Integer::as_small)? as u64);
    if let Some(lanes) = lanes.filter(|_| nvars == 0 && size >= MIN_MODULAR_SIZE)
        && let Some(rows) =
            matrix.iter().map(|row| row.iter().map(residue).collect()).collect::<Option<Vec<_>>>()
    {
        let constant = |c: u64| Poly::constant(0, ring.embed(&c.into()), ring);
        return Ok(linear::inverse_modulo(lanes, rows.into_iter(), context)?.map(
            |(rows, scale)| {
                let row = |row: &Vec<u64>| {
                    row.iter().map(|c| constant(lanes.field().mul(c, &scale))).collect()
                };
                Inverse { numerators: rows.iter().map(row).collect(), denominator: constant(scale) }
            },
        ));
    }
    for (i, row) in matrix.iter_mut().enumerate() {
        context.check()?;
        row.extend(
            (0..size).map(|j| if i == j { Poly::one(nvars, ring) } else { Poly::zero(nvars) }),
        );
    }
    Ok(eliminate(&mut matrix, true, ring, context)?.map(|(denominator, _)| Inverse {
        numerators: matrix.iter_mut().map(|row| row.split_off(size)).collect(),
        denominator,
    }))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::poly::tests::polys;

    fn matrices(
        size: usize,
        nvars: usize,
        bits: u32,
    ) -> impl Strategy<Value = PolyMatrix<Integer>> {
        prop::collection::vec(prop::collection::vec(polys(nvars, 2, 1, bits), size), size)
    }

    proptest! {
        #![proptest_config(crate::seeded(30))]

        #[test]
        fn all_methods_agree(
            matrix in prop_oneof![matrices(4, 3, 1), matrices(12, 0, 1), matrices(12, 0, 70), matrices(12, 1, 2)],
        ) {
            let (ring, context) = (&Integers, &Context::default());
            prop_assert_eq!(
                determinant(matrix.clone(), ring, context),
                by_elimination(matrix, ring, context)
            );
        }

        #[test]
        fn the_inverse_inverts(matrix in matrices(4, 2, 1)) {
            let (ring, context) = (&Integers, &Context::default());
            let Some(Inverse { numerators, denominator }) = inverse(matrix.clone(), ring, context)?
            else {
                return Ok(());
            };
            for (i, j) in itertools::iproduct!(0..4, 0..4) {
                let products =
                    (0..4).map(|k| matrix[i][k].mul(&numerators[k][j], ring, context).unwrap());
                let entry = products.fold(Poly::zero(2), |sum, product| sum.add(&product, ring));
                prop_assert_eq!(entry, if i == j { denominator.clone() } else { Poly::zero(2) });
            }
        }
    }
}
