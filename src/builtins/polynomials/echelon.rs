//! Reduced row echelon forms over Q and finite fields.

use crate::arith::RingOps;
use crate::bridge::rational_matrix;
use crate::builtins::prelude::*;
use crate::factor::with_model;
use crate::linear::{Echelon, RationalEchelon};
use crate::value::{Galois, GaloisKind};

builtin! {
    topic "Vectors and matrices";

    /// The reduced row echelon form over Q, as `[N,d,P,F]`.
    ///
    /// The vectors `P` and `F` list the columns with a pivot and those without. `N/d` holds the entries of the
    /// latter, with a row for each pivot.
    #[example("generic_gauss_elim(mat([2,4,1], [4,8,2]));" => "[[ 4 1 ],2,[ 0 ],[ 1 2 ]]")]
    #[see_also(generic_gauss_elim_mod, nullspace_ff)]
    fn generic_gauss_elim(call, m: Rc<Matrix>) -> Result<Vec<Value>> {
        if let Some(rational) = rational_matrix(&m) {
            let RationalEchelon { pivots, free, denominator } = rational.echelon(call.context())?;
            let free = free.into_iter().map(|(column, entries)| (column, entries.into_iter().map(Value::from).collect()));
            let mut parts = Form { pivots, free: free.collect() }.parts(&|c| Ok(c.clone()))?;
            parts.insert(1, denominator.into());
            return Ok(parts);
        }
        let form = Form::of_columns(call, None, &m)?;
        let entries = form.free.iter().flat_map(|column| &column.1).filter_map(|entry| entry.as_number()?.as_rational());
        let denominator = Value::from(entries.fold(Integer::ONE, |lcm, q| lcm.lcm(q.denom())));
        let mut parts = form.parts(&|c| call.algebra.multiply(c, &denominator))?;
        parts.insert(1, denominator);
        Ok(parts)
    }

    /// As `generic_gauss_elim` modulo `p`, as `[N,P,F]`.
    #[example("generic_gauss_elim_mod(mat([2,4,1], [4,8,2]), 7);" => "[[ 2 4 ],[ 0 ],[ 1 2 ]]")]
    fn generic_gauss_elim_mod(call, m: Rc<Matrix>, p: Prime) -> Result<Vec<Value>> {
        let field = Galois::prime(GaloisKind::Residues, &p);
        Form::of_columns(call, Some(&field), &m)?.parts(&|c| call.algebra.lift_residues(c))
    }

    /// The numbers of the rows that are independent of the earlier ones modulo `p`, as a vector.
    #[example("indep_rows_mod(mat([1,2], [3,1], [0,1]), 5);" => "[ 0 2 ]")]
    fn indep_rows_mod(call, m: Rc<Matrix>, p: Prime) -> Result<Value> {
        Ok(indices(
            Form::of(call, Some(&Galois::prime(GaloisKind::Residues, &p)), m.to_rows())?.pivots,
        ))
    }

    /// `[B,P]` for a matrix whose columns are independent modulo `p`; else 0.
    ///
    /// The vector `P` lists all rows, and the first of them make a square matrix whose inverse is `B`.
    #[example("geninvm_swap(mat([0], [2]), 7);" => "[[ 4 ],[ 1 0 ]]")]
    fn geninvm_swap(call, m: Rc<Matrix>, p: Prime) -> Result<Option<Vec<Value>>> {
        let (field, (height, width)) = (Galois::prime(GaloisKind::Residues, &p), m.size());
        let units = (0..width).map(|row| (0..width).map(|column| (row == column).into()).collect());
        let form = Form::of(call, Some(&field), m.to_rows().into_iter().chain(units).collect())?;
        if form.pivots.iter().any(|&row| row >= height) {
            return Ok(None);
        }
        let (others, inverse) = form.free.split_at(height - width);
        let row = |(_, row): &(usize, Vec<Value>)| row.iter().map(|c| call.algebra.lift_residues(c)).collect();
        let inverse = Matrix::new(inverse.iter().map(row).collect::<Result<_>>()?, width);
        Ok(Some(vec![
            inverse.into(),
            indices(form.pivots.iter().copied().chain(others.iter().map(|row| row.0))),
        ]))
    }

    /// The same as `m*v`.
    #[example("mul_mat_vect_int(mat([1,2]), vect(3,4));" => "[ 11 ]")]
    fn mul_mat_vect_int(call, m: Rc<Matrix>, v: Vector) -> Result<Value> {
        call.algebra.multiply(&m.into(), &v.into())
    }

    /// `[R,F]`: the reduced row echelon form over the selected field, and a vector with 1 for each column without a pivot.
    #[example("setmod_ff(7)$ nullspace_ff(mat([2,4], [1,2]));" => "[[ 1 2 ]\n[ 0 0 ],[ 0 1 ]]")]
    fn nullspace_ff(call, m: Rc<Matrix>) -> Result<Vec<Value>> {
        let field = call.algebra.settings.selected_field()?;
        let (form, (height, width)) = (Form::of_columns(call, Some(&field), &m)?, m.size());
        let mut rows = vec![vec![Value::ZERO; width]; height];
        for (row, &column) in form.pivots.iter().enumerate() {
            rows[row][column] = field.one().into();
        }
        for (column, entries) in &form.free {
            entries
                .iter()
                .zip(&mut rows)
                .for_each(|(entry, row)| row[*column] = entry.clone());
        }
        Ok(vec![
            Matrix::from_rows(rows).into(),
            indices((0..width).map(|column| usize::from(!form.pivots.contains(&column)))),
        ])
    }
}

fn indices(indices: impl IntoIterator<Item = usize>) -> Value {
    Value::Vector(indices.into_iter().map(Value::from).collect())
}

/// Which of some vectors are independent of the earlier ones, and the others in terms of those.
#[derive(Default)]
struct Form {
    pivots: Vec<usize>,
    free: Vec<(usize, Vec<Value>)>,
}

impl Form {
    fn of_columns(call: &Call, field: Option<&Rc<Galois>>, matrix: &Matrix) -> Result<Self> {
        Self::of(
            call,
            field,
            (0..matrix.column_count()).map(|index| matrix.column(index)).collect(),
        )
    }

    fn of(call: &Call, field: Option<&Rc<Galois>>, vectors: Vec<Vec<Value>>) -> Result<Self> {
        let entries = Polys::from_value(&call.exact(&vectors.concat().into())?, 0)
            .map_err(|fault| fault.argument(0))?;
        let ring = CallRing::over(
            field,
            call,
            &[],
            &[&entries],
            Accepts { finite: field.is_some(), ..Accepts::NUMBERS },
        )?;
        with_model!(ring.scalars, call.context(), |field| {
            let length = vectors.first().map_or(0, Vec::len);
            let (mut echelon, mut form) = (Echelon::new(field, length), Self::default());
            let mut entries = ring.import_numbers(field, &entries)?.into_iter();
            for index in 0..vectors.len() {
                call.context().check()?;
                match echelon.insert(entries.by_ref().take(length).collect()) {
                    None => form.pivots.push(index),
                    Some(multiples) => form.free.push((
                        index,
                        multiples.iter().map(|c| ring.export_number(field, field.neg(c))).collect(),
                    )),
                }
            }
            Ok(form)
        })
    }

    /// The images of the entries in the free columns, the pivots' columns, and the free ones.
    fn parts(&self, image: &dyn Fn(&Value) -> Result<Value>) -> Result<Vec<Value>> {
        let row = |row: usize| {
            self.free
                .iter()
                .map(|(_, entries)| entries.get(row).map_or(Ok(Value::ZERO), image))
                .collect()
        };
        let matrix =
            Matrix::new((0..self.pivots.len()).map(row).collect::<Result<_>>()?, self.free.len());
        Ok(vec![
            matrix.into(),
            indices(self.pivots.clone()),
            indices(self.free.iter().map(|column| column.0)),
        ])
    }
}
