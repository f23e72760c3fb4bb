//! Dense matrices modulo a prime below 2^32.

use itertools::Itertools;

use super::{LaneEchelon, is_odd};
use crate::arith::RingOps;
use crate::arith::lanes::LaneField;
use crate::context::Context;
use crate::error::Result;

/// How many rows join the echelon form between two looks at the interrupt flag.
const ROWS_AT_ONCE: usize = 128;

/// The reduced row echelon form of a matrix.
pub(super) struct ModularEchelon {
    /// The leading columns, ascending.
    pub pivots: Vec<usize>,
    /// The rows of the matrix that are independent of the earlier ones.
    pub rows: Vec<usize>,
    /// The determinant of those rows and columns.
    pub minor: u64,
    form: LaneEchelon,
    /// The row of `form` that each pivot has.
    places: Vec<usize>,
}

impl ModularEchelon {
    pub fn new(
        lanes: LaneField,
        mut matrix: impl Iterator<Item = Vec<u64>>,
        width: usize,
        context: &Context,
    ) -> Result<Self> {
        let (mut form, mut rows, mut taken) = (LaneEchelon::new(lanes, 0..width), Vec::new(), 0);
        while form.rank() < width {
            let batch = matrix.by_ref().take(ROWS_AT_ONCE).collect_vec();
            if batch.is_empty() {
                break;
            }
            context.spend((batch.len() * width * (8 + (form.rank() + batch.len()) / 16)) as u64)?;
            rows.extend(form.absorb_rows(&batch, context)?.into_iter().map(|row| taken + row));
            taken += batch.len();
        }
        let (pivots, places): (Vec<_>, Vec<_>) = form.leads().zip(0..).sorted().unzip();
        let product = form.pivot_product();
        let minor = if is_odd(&places) { lanes.field().neg(&product) } else { product };
        Ok(Self { pivots, rows, minor, form, places })
    }

    /// The entry in the row of the pivot with this number.
    pub fn entry(&self, pivot: usize, column: usize) -> u64 {
        self.form.at(self.places[pivot], column as u32).into()
    }
}

/// A matrix, and a determinant that goes with it.
type WithDeterminant = (Vec<Vec<u64>>, u64);

/// For the rows of `[A | B]` with a square `A`: the matrix `A^-1 B` and the determinant of `A`, unless that is zero.
pub(super) fn left_quotient(
    lanes: LaneField,
    rows: impl ExactSizeIterator<Item = Vec<u64>>,
    width: usize,
    context: &Context,
) -> Result<Option<WithDeterminant>> {
    let size = rows.len();
    let form = ModularEchelon::new(lanes, rows, width, context)?;
    let row = |row| (size..width).map(|column| form.entry(row, column)).collect();
    let is_regular = form.pivots.iter().copied().eq(0..size);
    Ok(is_regular.then(|| ((0..size).map(row).collect(), form.minor)))
}

/// The inverse and the determinant of a square matrix, unless that is zero.
pub fn inverse_modulo(
    lanes: LaneField,
    rows: impl ExactSizeIterator<Item = Vec<u64>>,
    context: &Context,
) -> Result<Option<WithDeterminant>> {
    let size = rows.len();
    let widened = rows.enumerate().map(|(place, mut row)| {
        row.resize(2 * size, 0);
        row[size + place] = 1;
        row
    });
    left_quotient(lanes, widened, 2 * size, context)
}
