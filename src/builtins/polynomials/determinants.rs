//! Determinants and inverses of matrices.

use crate::arith::PrimeField;
use crate::bridge::{rational_matrix, sparse_rows};
use crate::builtins::prelude::*;
use crate::factor::{FractionMatrix, MIN_MODULAR_SIZE};
use crate::linear::{RationalMatrix, SparseRow};
use crate::value::Fraction;

builtin! {
    topic "Vectors and matrices";

    /// The determinant of a square matrix, optionally modulo the prime `p`.
    #[example("det(mat([a,b],[c,d]));" => "d*a-c*b")]
    #[example("det(mat([1/x,1],[1,@i]));" => "(-x+(1*@i))/(x)")]
    #[example("det(mat([1,2],[3,4]), 5);" => "3")]
    #[is(LongIfLarge)]
    #[see_also(invmat)]
    #[alias(nd_det)]
    fn det(call, matrix: Rc<Matrix>, p: Option<Characteristic>) -> Result<Value> {
        let p = p.unwrap_or_default();
        if let Some(rational) = large_and_rational(&matrix) {
            if p.is_zero() {
                return Ok(rational.determinant(call.context())?.into());
            } else if let Some(field) = PrimeField::of(&p)
                && let Some(residue) = rational.determinant_modulo(&field, call.context())?
            {
                return Ok(Integer::from(residue).into());
            }
        }
        let (ring, entries, unit) = imported(call, &matrix, &p)?;
        let determinant = FractionMatrix::new(&ring.scalars, &entries, call.context())?.determinant();
        call.algebra.multiply(&ring.export_fraction(call, determinant.map_err(|error| ring.explain(call, error))?)?, &unit)
    }

    /// `[N,d]`, where `N/d` is the inverse of a square matrix and `d` is plus or minus its
    /// determinant.
    #[example(
        "R = invmat(mat([1,2],[3,4]))$ [R[0][0], R[0][1], R[1]];"
        => "[[ 4 -2 ],[ -3 1 ],-2]"
    )]
    #[is(LongIfLarge)]
    #[see_also(det)]
    fn invmat(call, matrix: Rc<Matrix>) -> Result<Vec<Value>> {
        let singular = || Fault::needs_but("an invertible matrix", "it is singular: its determinant is 0").argument(0);
        if let Some(rational) = large_and_rational(&matrix) {
            let (adjugate, determinant) = rational.adjugate(call.context())?.ok_or_else(singular)?;
            let rows = adjugate.into_iter().map(|row| row.into_iter().map(Value::from).collect());
            return Ok(vec![Matrix::from_rows(rows.collect()).into(), determinant.into()]);
        }
        let (ring, entries, unit) = imported(call, &matrix, OWN_FIELD)?;
        let inverse = FractionMatrix::new(&ring.scalars, &entries, call.context())?.inverse();
        let (numerators, denominator) = inverse.map_err(|error| ring.explain(call, error))?.ok_or_else(singular)?;
        if !call.follows_original() && call.algebra.vanishes(&*Rc::<Polynomial>::from_value(&ring.export(denominator.0.clone()), 0)?)? {
            return Err(singular());
        }
        let export = |f| call.algebra.multiply(&ring.export_fraction(call, f)?, &unit);
        let row = |row: Vec<_>| row.into_iter().map(export).try_collect();
        Ok(vec![Matrix::from_rows(numerators.into_iter().map(row).try_collect()?).into(), export(denominator)?])
    }
}

fn large_and_rational(matrix: &Matrix) -> Option<RationalMatrix> {
    let (rows, columns) = matrix.size();
    (rows == columns && rows >= MIN_MODULAR_SIZE).then(|| rational_matrix(matrix))?
}

type Entries = Vec<SparseRow<[crate::poly::Scaled; 2]>>;

/// The ring of a square matrix, the numerator and the denominator of each entry, and the 1 of its widest numbers.
fn imported(call: &Call, matrix: &Rc<Matrix>, p: &Integer) -> Result<(CallRing, Entries, Value)> {
    let (rows, columns) = matrix.size();
    if rows != columns || rows == 0 {
        return Err(Fault::needs_but(
            "a square matrix",
            format_args!("got a {rows}x{columns} one"),
        )
        .argument(0));
    }
    let rows = sparse_rows(matrix).collect_vec();
    let values = Value::list(rows.iter().flatten().map(|entry| entry.1.clone()));
    let (exact, unit) = call.algebra.without_floats(&values)?;
    let parts = |entry: Value| {
        let fraction = Fraction::of(&entry)
            .ok_or_else(|| Fault::needs("scalar entries", &entry).argument(0))?;
        Ok([fraction.numerator, fraction.denominator])
    };
    let parts = Polys::new(
        exact
            .items()
            .unwrap_or_default()
            .into_iter()
            .map(parts)
            .flatten_ok()
            .collect::<Result<Vec<_>>>()?,
        0,
    );
    let ring = CallRing::of_all(p, call, &[], &[&parts], Accepts::FORMAL)?;
    let mut pairs =
        ring.import_exact(&parts)?.into_iter().tuples().map(|(top, bottom)| [top, bottom]);
    let entries =
        rows.iter().map(|row| row.iter().map(|entry| entry.0).zip(&mut pairs).collect()).collect();
    Ok((ring, entries, if p.is_zero() { unit } else { Value::ONE }))
}
