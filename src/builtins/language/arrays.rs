//! Vectors and matrices.

use std::cell::RefCell;

use crate::builtins::prelude::*;
use crate::error::Error;
use crate::value::MAX_ITEMS;

builtin! {
    topic "Vectors and matrices";

    /// A vector of `n` entries that starts with `items` and goes on with zeros.
    #[example("newvect(4, [1,2]);" => "[ 1 2 0 0 ]")]
    #[see_also(vect, ltov)]
    #[alias(vector)]
    fn newvect(call, n: usize, items: Option<Vec<Value>>) -> Result<Vector> {
        check_size(n).map_err(|fault| fault.argument(0))?;
        padded(call, items.unwrap_or_default(), n).map_err(|fault| fault.argument(1))
    }

    /// The vector of the arguments.
    #[example("vect(1, x);" => "[ 1 x ]")]
    fn vect(_, items: Rest<Value>) -> Result<Vector> {
        Ok(items.0.into_iter().collect())
    }

    /// A list as a vector.
    #[example("ltov([1,2]);" => "[ 1 2 ]")]
    fn ltov(_, list: Vec<Value>) -> Result<Vector> {
        Ok(list.into_iter().collect())
    }

    /// A vector as a list.
    #[example("vtol(vect(1,2));" => "[1,2]")]
    fn vtol(_, vector: Vec<Value>) -> Result<Vec<Value>> {
        Ok(vector)
    }

    /// `[n]` for a vector, `[rows,columns]` for a matrix.
    #[example("size(newmat(2,3));" => "[2,3]")]
    fn size(_, array: Value) -> Result<Vec<usize>> {
        match &array {
            Value::Vector(vector) => Ok(vec![vector.len()]),
            Value::Matrix(matrix) => Ok(<[_; 2]>::from(matrix.size()).into()),
            Value::Bytes(bytes) => Ok(vec![bytes.borrow().len()]),
            other => Err(Fault::needs("a vector or matrix", other).argument(0)),
        }
    }

    /// A matrix that starts with the lists in `entries` and is filled up with zeros.
    #[example("newmat(2, 2, [[1], [2,3]]);" => "[ 1 0 ]\n[ 2 3 ]")]
    #[see_also(mat)]
    #[alias(matrix)]
    fn newmat(
        call,
        rows: usize,
        columns: usize,
        entries: Option<Vec<Vec<Value>>>,
    ) -> Result<Matrix> {
        check_size(rows.saturating_mul(columns.saturating_add(4)).max(columns))?;
        let mut entries = entries.unwrap_or_default();
        if entries.len() > rows {
            let problem = format_args!("got {}", entries.len());
            return Err(Fault::needs_but(&format!("at most {rows} rows"), problem).argument(2));
        }
        entries.resize(rows, Vec::new());
        let rows: Result<_> = entries.into_iter().map(|row| padded(call, row, columns)).collect();
        Ok(Matrix::new(rows.map_err(|fault| fault.argument(2))?, columns))
    }

    /// The matrix with these lists or vectors as its rows. The first one sets the width.
    #[example("mat([1,2], [3,4]);" => "[ 1 2 ]\n[ 3 4 ]")]
    #[alias(matr)]
    fn mat(call, rows: Rest<Vec<Value>>) -> Result<Matrix> {
        from_rows(call, rows.0)
    }

    /// The matrix with these lists or vectors as its columns.
    #[example("matc([1,2], [3,4]);" => "[ 1 3 ]\n[ 2 4 ]")]
    fn matc(call, columns: Rest<Vec<Value>>) -> Result<Matrix> {
        let transpose = from_rows(call, columns.0)?;
        Ok(Matrix::from_rows((0..transpose.column_count()).map(|j| transpose.column(j)).collect()))
    }

    /// Column `j` as a new vector.
    #[example("mat_col(mat([1,2], [3,4]), 1);" => "[ 2 4 ]")]
    fn mat_col(call, matrix: Rc<Matrix>, _j: usize) -> Result<Vector> {
        Ok(Orientation::Column.line(call, &matrix, 1)?.read().into_iter().collect())
    }

    /// Swaps rows `i` and `j` in place.
    #[example("rowx(mat([1], [2]), 0, 1);" => "[ 2 ]\n[ 1 ]")]
    fn rowx(call, matrix: Rc<Matrix>, _i: usize, _j: usize) -> Result<Rc<Matrix>> {
        Orientation::Row.swap(call, matrix)
    }

    /// Multiplies row `i` by `c` in place.
    #[example("rowm(mat([1,2]), 0, x);" => "[ x 2*x ]")]
    fn rowm(call, matrix: Rc<Matrix>, _i: usize, c: Value) -> Result<Rc<Matrix>> {
        Orientation::Row.scale(call, matrix, &c)
    }

    /// Adds `c` times row `j` to row `i` in place.
    #[example("rowa(mat([1], [2]), 0, 1, x);" => "[ 2*x+1 ]\n[ 2 ]")]
    fn rowa(call, matrix: Rc<Matrix>, _i: usize, _j: usize, c: Value) -> Result<Rc<Matrix>> {
        Orientation::Row.add(call, matrix, &c)
    }

    /// Swaps columns `i` and `j` in place.
    #[example("colx(mat([1,2]), 0, 1);" => "[ 2 1 ]")]
    fn colx(call, matrix: Rc<Matrix>, _i: usize, _j: usize) -> Result<Rc<Matrix>> {
        Orientation::Column.swap(call, matrix)
    }

    /// Multiplies column `i` by `c` in place.
    #[example("colm(mat([1,2]), 0, x);" => "[ x 2 ]")]
    fn colm(call, matrix: Rc<Matrix>, _i: usize, c: Value) -> Result<Rc<Matrix>> {
        Orientation::Column.scale(call, matrix, &c)
    }

    /// Adds `c` times column `j` to column `i` in place.
    #[example("cola(mat([1,2]), 0, 1, x);" => "[ 2*x+1 2 ]")]
    fn cola(call, matrix: Rc<Matrix>, _i: usize, _j: usize, c: Value) -> Result<Rc<Matrix>> {
        Orientation::Column.add(call, matrix, &c)
    }

    /// The integer entries modulo `m`, none of them negative.
    #[example("sremainder(vect(7,-7), 5);" => "[ 2 3 ]")]
    fn sremainder(_, array: Value, m: Integer) -> Result<Value> {
        remainders(&array, &m, Integer::modulo)
    }

    /// The integer entries modulo `m`, each with the sign that it had.
    #[example("remainder(vect(7,-7), 5);" => "[ 2 -2 ]")]
    fn remainder(_, array: Value, m: Integer) -> Result<Value> {
        remainders(&array, &m, |n, m| n % m)
    }

    /// An array of `n` bytes that starts with a list of them or a string.
    #[example("newbytearray(3, [1,255]);" => "|01 ff 00|")]
    fn newbytearray(call, n: usize, start: Option<Value>) -> Result<Value> {
        check_size(n).map_err(|fault| fault.argument(0))?;
        let mut bytes = match start {
            None => Vec::new(),
            Some(Value::String(text)) => text.to_vec(),
            Some(_) => super::text::bytes_of(call, 1, 0)?,
        };
        check_room(bytes.len(), n).map_err(|fault| fault.argument(1))?;
        bytes.resize(n, 0);
        Ok(Value::Bytes(Rc::new(RefCell::new(bytes))))
    }
}

fn check_size(entries: usize) -> Result<()> {
    if entries <= MAX_ITEMS {
        return Ok(());
    }
    Err(Fault::new("this is too large: the limit is 2^28 entries"))
}

fn check_room(given: usize, room: usize) -> Result<()> {
    if given <= room {
        return Ok(());
    }
    Err(Fault::needs_but(&format!("at most {room} entries here"), format_args!("got {given}")))
}

fn padded(call: &Call, mut items: Vec<Value>, length: usize) -> Result<Vector> {
    check_room(items.len(), length)?;
    items.try_reserve_exact(length - items.len()).map_err(|_| Fault::new("out of memory"))?;
    // In steps, so that the memory limit can stop it.
    while items.len() < length {
        call.context().check()?;
        items.resize(length.min(items.len() + (1 << 16)), Value::ZERO);
    }
    Ok(items.into_iter().collect())
}

fn from_rows(call: &Call, rows: Vec<Vec<Value>>) -> Result<Matrix> {
    let width = rows.first().map_or(0, Vec::len);
    let row = |(index, row)| padded(call, row, width).map_err(|fault| fault.argument(index));
    Ok(Matrix::new(rows.into_iter().enumerate().map(row).try_collect()?, width))
}

fn remainders(
    array: &Value,
    m: &Integer,
    reduce: fn(&Integer, &Integer) -> Integer,
) -> Result<Value> {
    if m.is_zero() {
        return Err(Fault::from(Error::DivisionByZero).argument(1));
    }
    array.map_leaves(&mut |n| {
        Ok(reduce(&Integer::from_value(n, 0).map_err(|f| f.argument(0))?, m).into())
    })
}

#[derive(Clone, Copy)]
enum Orientation {
    Row,
    Column,
}

/// The places of a row's or a column's entries.
struct LinePlaces<'a>(Vec<(&'a Vector, usize)>);

impl LinePlaces<'_> {
    fn read(&self) -> Vec<Value> {
        self.0.iter().filter_map(|(row, column)| row.get(*column)).collect()
    }

    fn write(&self, entries: Vec<Value>) {
        for ((row, column), entry) in self.0.iter().zip(entries) {
            row.set(*column, entry);
        }
    }
}

impl Orientation {
    /// The line whose number is the argument at `position`.
    fn line<'a>(self, call: &Call, matrix: &'a Matrix, position: usize) -> Result<LinePlaces<'a>> {
        let (index, (rows, columns)) = (call.argument::<usize>(position)?, matrix.size());
        let (kind, count) = match self {
            Self::Row if index < rows => {
                return Ok(LinePlaces((0..columns).map(|j| (&matrix.rows()[index], j)).collect()));
            }
            Self::Column if index < columns => {
                return Ok(LinePlaces(matrix.rows().iter().map(|row| (row, index)).collect()));
            }
            Self::Row => ("row", rows),
            Self::Column => ("column", columns),
        };
        Err(Fault::needs(&format!("a {kind} number below {count}"), &index.into())
            .argument(position))
    }

    fn swap(self, call: &Call, matrix: Rc<Matrix>) -> Result<Rc<Matrix>> {
        let (a, b) = (self.line(call, &matrix, 1)?, self.line(call, &matrix, 2)?);
        let saved = a.read();
        a.write(b.read());
        b.write(saved);
        Ok(matrix)
    }

    fn scale(self, call: &Call, matrix: Rc<Matrix>, c: &Value) -> Result<Rc<Matrix>> {
        let line = self.line(call, &matrix, 1)?;
        line.write(line.read().iter().map(|entry| call.algebra.multiply(entry, c)).try_collect()?);
        Ok(matrix)
    }

    fn add(self, call: &Call, matrix: Rc<Matrix>, c: &Value) -> Result<Rc<Matrix>> {
        let (target, source) = (self.line(call, &matrix, 1)?, self.line(call, &matrix, 2)?);
        let sum = |(a, b)| call.algebra.add(a, &call.algebra.multiply(c, b)?);
        target.write(target.read().iter().zip(&source.read()).map(sum).try_collect()?);
        Ok(matrix)
    }
}
