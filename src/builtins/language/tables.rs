//! Tables with aligned columns.

use unicode_width::UnicodeWidthStr;

use crate::builtins::prelude::*;

builtin! {
    topic "Printing and strings";

    /// Prints `rows` as a table, under the labels in `heading`.
    ///
    /// With one argument, the first row is the heading. Rows are lists, or those of a matrix. A column
    /// of numbers is aligned at the decimal point, and floating-point numbers are rounded.
    #[example("print_table([\"n\",\"root\"], [[2,deval(2^(1/2))], [200,deval(200^(1/2))]])$" => "  n |  root\n----+------\n  2 |  1.41\n200 | 14.1")]
    #[option(digits = "the significant digits of floating-point numbers; 3 by default")]
    #[see_also(printf, cgs_print)]
    fn print_table(call, _heading: Value, rows: Option<TableRows>) -> Result<()> {
        let digits = call.option::<usize>("digits")?.unwrap_or(3);
        if !(1..=17).contains(&digits) {
            return Err(Fault::needs_but("1 to 17 digits", format_args!("got {digits}")));
        }
        let position = usize::from(rows.is_some());
        let rows = match rows {
            Some(TableRows(rows)) => [vec![call.argument(0)?], rows].concat(),
            None => call.argument::<TableRows>(0)?.0,
        };
        let width = rows.first().map_or(0, Vec::len);
        if width == 0 {
            return Err(Fault::needs_but("a heading", "it is empty").argument(0));
        }
        if let Some((index, row)) = rows.iter().find_position(|row| row.len() != width) {
            let problem = format!("row {} has {}", index - position, row.len());
            return Err(Fault::needs_but(
                &format!("rows of {width} items, like the heading"),
                problem,
            )
            .argument(position));
        }
        let cells = |k: usize| rows.iter().map(|row| TableCell::of(call, &row[k], digits)).try_collect();
        let columns: Vec<_> = (0..width).map(|k| cells(k).map(aligned)).try_collect()?;
        let line = |index: usize| {
            columns.iter().map(|column| &column[index]).join(" | ").trim_end().to_owned() + "\n"
        };
        let rule = columns.iter().map(|column| "-".repeat(column[0].width())).join("-+-");
        call.write(format!("{}{rule}\n{}", line(0), (1..rows.len()).map(line).join("")).as_bytes())
    }
}

struct TableRows(Vec<Vec<Value>>);

impl Argument for TableRows {
    fn from_value(value: &Value, position: usize) -> Result<Self> {
        match value {
            Value::Matrix(matrix) => Ok(Self(matrix.to_rows())),
            _ => Vec::from_value(value, position).map(Self),
        }
    }
}

struct TableCell {
    text: String,
    is_number: bool,
    is_string: bool,
}

impl TableCell {
    fn of(call: &Call, value: &Value, digits: usize) -> Result<Self> {
        let number = value.as_number();
        let float = number.as_ref().filter(|n| matches!(n, Number::Double(_) | Number::Big(_)));
        let text = match float.and_then(Number::to_double).filter(|x| x.is_normal()) {
            Some(x) => rounded(x, digits),
            None => String::from_utf8_lossy(&call.show(value)?).replace(char::is_control, " "),
        };
        Ok(Self {
            text,
            is_number: number.is_some_and(|n| n.is_real()),
            is_string: matches!(value, Value::String(_)),
        })
    }

    /// The length of a number from its decimal point on.
    fn decimals(&self) -> usize {
        self.text.find('.').filter(|_| self.is_number).map_or(0, |at| self.text.len() - at)
    }
}

/// So many significant digits, zeros included; a whole part of moderate length is kept whole.
fn rounded(x: f64, digits: usize) -> String {
    let scientific = format!("{x:.*e}", digits - 1);
    match scientific.split_once('e').and_then(|(_, exponent)| exponent.parse::<isize>().ok()) {
        Some(exponent @ -4..9) => format!("{x:.*}", (digits - 1).saturating_add_signed(-exponent)),
        _ => scientific,
    }
}

/// The cells of a column, the heading first, padded to one width.
fn aligned(cells: Vec<TableCell>) -> Vec<String> {
    let to_the_right = cells[1..].iter().any(|cell| cell.is_number)
        && cells[1..].iter().all(|cell| cell.is_number || cell.is_string);
    let decimals = cells[1..].iter().map(TableCell::decimals).max().unwrap_or(0);
    let extended = |(index, cell): (usize, &TableCell)| {
        let missing = if to_the_right && cell.is_number && index > 0 {
            decimals - cell.decimals()
        } else {
            0
        };
        cell.text.clone() + &" ".repeat(missing)
    };
    let texts = cells.iter().enumerate().map(extended).collect_vec();
    let width = texts.iter().map(|text| text.width()).max().unwrap_or(0);
    let padded = |text: String| {
        let padding = " ".repeat(width - text.width());
        if to_the_right { padding + &text } else { text + &padding }
    };
    texts.into_iter().map(padded).collect()
}
