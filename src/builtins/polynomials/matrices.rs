//! The functions of linear algebra, on matrices of numbers, polynomials and rational functions.

use crate::bridge::{FractionList, rational_matrix};
use crate::builtins::prelude::*;
use crate::factor::LowestTerms;
use crate::linear::RationalEchelon;
use crate::value::MAX_ITEMS;

/// A matrix, or a list of its rows.
struct AnyMatrix(Rc<Matrix>);

impl Argument for AnyMatrix {
    fn from_value(value: &Value, _: usize) -> Result<Self> {
        if let Value::Matrix(matrix) = value {
            return Ok(Self(matrix.clone()));
        }
        let rows = value
            .items()
            .and_then(|rows| rows.iter().map(Value::items).collect::<Option<Vec<_>>>());
        let rows = rows.filter(|rows| !rows.is_empty() && rows.iter().map(Vec::len).all_equal());
        rows.map(|rows| Self(Matrix::from_rows(rows).into())).ok_or_else(|| {
            Fault::needs("a matrix", value).help("mat([1,2],[3,4]) makes one from its rows")
        })
    }
}

impl AnyMatrix {
    /// The rows of a square matrix.
    fn square(&self) -> Result<Vec<Vec<Value>>> {
        match self.0.size() {
            (rows, columns) if rows == columns => Ok(self.0.to_rows()),
            (rows, columns) => {
                Err(Fault::needs_but("a square matrix", format_args!("got a {rows}x{columns} one"))
                    .argument(0))
            }
        }
    }

    /// The reduced echelon form by the modular method, if the matrix is one over Q.
    fn rational_echelon(&self, call: &Call) -> Result<Option<RationalEchelon>> {
        let is_modular = call.option::<Characteristic>("mod")?.is_some();
        let rational = rational_matrix(&self.0).filter(|_| !is_modular);
        Ok(rational.map(|matrix| matrix.echelon(call.context())).transpose()?)
    }

    /// The ring of all that occurs, and the rows over its field of fractions.
    fn imported(&self, call: &Call) -> Result<(CallRing, Vec<Vec<LowestTerms>>)> {
        let entries = call
            .exact(&self.0.to_rows().concat().into())
            .and_then(|entries| FractionList::from_value(&entries, 0))
            .map_err(|fault| fault.argument(0))?;
        let p = call.option::<Characteristic>("mod")?.unwrap_or_default();
        let ring = CallRing::of_all(&p, call, &[], &[&entries.parts], Accepts::ALL)?;
        let rows = ring
            .import_fractions(&entries)?
            .chunks(self.0.column_count().max(1))
            .map(<[_]>::to_vec)
            .collect();
        Ok((ring, rows))
    }
}

builtin! {
    topic "Vectors and matrices";

    /// The identity matrix with `n` rows.
    #[example("identity(2);" => "[ 1 0 ]\n[ 0 1 ]")]
    fn identity(_, n: usize) -> Result<Matrix> {
        if n.saturating_mul(n) > MAX_ITEMS {
            return Err(Fault::needs_but(&format!("at most {MAX_ITEMS} entries"), format_args!("there are {n} rows")).argument(0));
        }
        Ok(Matrix::new((0..n).map(|i| (0..n).map(|j| Value::from(i == j)).collect()).collect(), n))
    }

    /// The transpose of a matrix.
    #[example("transpose(mat([1,2]));" => "[ 1 ]\n[ 2 ]")]
    fn transpose(_, matrix: AnyMatrix) -> Result<Matrix> {
        let (height, width) = matrix.0.size();
        Ok(Matrix::new((0..width).map(|j| matrix.0.column(j).into_iter().collect()).collect(), height))
    }

    /// The sum of the diagonal of a square matrix.
    #[example("trace(mat([a,b],[c,d]));" => "a+d")]
    fn trace(call, matrix: AnyMatrix) -> Result<Value> {
        call.algebra.sum(matrix.square()?.iter().enumerate().map(|(i, row)| row[i].clone()).collect())
    }

    /// The rank of a matrix. With indeterminates, it is the rank for generic values.
    #[example("rank(mat([x,y],[x^2,x*y]));" => "1")]
    #[options(MODULUS)]
    #[is(LongIfLarge)]
    #[see_also(kernel, minors)]
    fn rank(call, matrix: AnyMatrix) -> Result<usize> {
        if let Some(echelon) = matrix.rational_echelon(call)? {
            return Ok(echelon.pivots.len());
        }
        let (ring, mut rows) = matrix.imported(call)?;
        Ok(ring.fractions().row_reduce(&mut rows)?.len())
    }

    /// A basis of the kernel or null space: of the vectors `v` with `matrix*v = 0`.
    ///
    /// Each has a 1 where the others have 0. Indeterminates are generic, and may occur in denominators.
    #[example("kernel(mat([1,2,3],[2,4,6]));" => "[[ -2 1 0 ],[ -3 0 1 ]]")]
    #[options(MODULUS)]
    #[is(LongIfLarge)]
    #[see_also(rank, syzygies)]
    fn kernel(call, matrix: AnyMatrix) -> Result<Vec<Vector>> {
        if let Some(echelon) = matrix.rational_echelon(call)? {
            return Ok(echelon.kernel().map(|vector| vector.into_iter().map(Value::from).collect()).collect());
        }
        let (ring, rows) = matrix.imported(call)?;
        let basis = ring.fractions().kernel(rows, matrix.0.column_count())?;
        basis.into_iter().map(|vector| ring.export_fractions(call, vector).map(Vector::from_iter)).collect()
    }

    /// The characteristic polynomial `det(t*I - matrix)`, whose roots are the eigenvalues.
    #[example("charpoly(mat([1,2],[3,4]), t);" => "t^2-5*t-2")]
    #[is(LongIfLarge)]
    #[see_also(det, trace)]
    fn charpoly(call, matrix: AnyMatrix, t: Var) -> Result<Value> {
        let size = matrix.square()?.len();
        let unit = call.invoke("identity", &[size.into()])?;
        let difference = call.algebra.subtract(&call.algebra.multiply(&t.into(), &unit)?, &matrix.0.into())?;
        if size == 0 { Ok(Value::ONE) } else { call.invoke("det", &[difference]) }
    }

    /// The determinants of all square submatrices with `k` rows, zeros included.
    ///
    /// They come by their rows, and for the same rows by their columns.
    #[example("minors(mat([x,y,z],[y,z,0]), 2);" => "[z*x-y^2,-z*y,-z^2]")]
    #[see_also(det, jacobian, rank)]
    fn minors(call, matrix: AnyMatrix, k: usize) -> Result<Vec<Value>> {
        let (rows, (height, width)) = (matrix.0.to_rows(), matrix.0.size());
        let choices = |n: usize| (0..k.min(n + 1)).map(|i| (n - i) as f64 / (i + 1) as f64).product::<f64>();
        if k == 0 || k > height.min(width) {
            return Ok(vec![Value::ONE; usize::from(k == 0)]);
        } else if choices(height) * choices(width) > MAX_ITEMS as f64 {
            return Err(Fault::needs_but(&format!("at most {MAX_ITEMS} minors"), "there are more").argument(1));
        }
        let minor = |(chosen, columns): (Vec<&Vec<Value>>, Vec<usize>)| {
            let part = chosen.iter().map(|row| columns.iter().map(|&j| row[j].clone()).collect());
            call.invoke("det", &[Matrix::from_rows(part.collect()).into()])
        };
        rows.iter().combinations(k).cartesian_product((0..width).combinations(k)).map(minor).collect()
    }

    /// The Jacobian matrix: a row for each of `f`, with its partial derivatives by `vars`.
    #[example("jacobian([x^2+y*z, x*y], [x,y,z]);" => "[ 2*x z y ]\n[ y x 0 ]")]
    #[see_also(minors, rank, diff)]
    fn jacobian(call, f: Value, vars: VarList) -> Result<Matrix> {
        let row = |f: &Value| {
            let side = f.as_formula().and_then(|f| f.equations()?.into_iter().exactly_one().ok());
            let f = side.or(Some(f.clone()).filter(Value::is_scalar)).ok_or_else(|| Fault::needs("polynomials or other expressions", f).argument(0))?;
            vars.iter().map(|v| call.algebra.derivative(&f, v)).collect::<Result<Vector>>()
        };
        Ok(Matrix::new(f.items().unwrap_or_else(|| vec![f]).iter().map(row).try_collect()?, vars.len()))
    }
}
