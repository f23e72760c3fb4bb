//! Monomial orders as scripts write them, before the number of variables is known.

use super::{Matrix, Value};
use crate::interpreter::fault::{Fault, Result};
use crate::poly::{BlockKind, MonomialOrder};

const KINDS: [BlockKind; 3] = [BlockKind::Grevlex, BlockKind::Grlex, BlockKind::Lex];

/// 0, 1, 2, a list of blocks, or a matrix.
#[derive(Clone, PartialEq)]
pub enum OrderSpec {
    Simple(BlockKind),
    /// 3 to 9.
    Numbered(i64),
    Blocks(Vec<(BlockKind, usize)>),
    Matrix(Vec<Vec<i64>>),
}

impl OrderSpec {
    pub const GREVLEX: Self = Self::Simple(BlockKind::Grevlex);

    pub fn parse(value: &Value) -> Result<Self> {
        let kind = |value: &Value| match value {
            Value::Int(code @ 0..=2) => Some(KINDS[*code as usize]),
            _ => None,
        };
        let block = |block: Value| match block.items()?.as_slice() {
            [code, Value::Int(size @ 0..0x1_0000_0000)] => Some((kind(code)?, *size as usize)),
            _ => None,
        };
        let entry = |entry: Value| match entry {
            Value::Int(n) => Ok(n),
            other => Err(Fault::needs("integers in the matrix of an order", &other)),
        };
        let spec = match value {
            Value::List(blocks) => {
                blocks.iter().map(block).collect::<Option<_>>().map(Self::Blocks)
            }
            Value::Int(number @ 3..=9) => Some(Self::Numbered(*number)),
            Value::Matrix(matrix) => {
                let rows = matrix.to_rows().into_iter();
                let rows = rows.map(|row| row.into_iter().map(entry).collect());
                Some(Self::Matrix(rows.collect::<Result<_>>()?))
            }
            _ => kind(value).map(Self::Simple),
        };
        spec.ok_or_else(|| {
            Fault::needs("a monomial order", value).help(
                "use 0 (grevlex), 1 (grlex), 2 (lex), blocks such as [[0,2],[2,1]], or a matrix",
            )
        })
    }

    pub fn to_value(&self) -> Value {
        let code = |kind| Value::from(KINDS.iter().position(|k| k == kind));
        match self {
            Self::Simple(kind) => code(kind),
            Self::Blocks(blocks) => {
                Value::list(blocks.iter().map(|(k, n)| vec![code(k), (*n).into()]))
            }
            Self::Numbered(number) => Value::Int(*number),
            Self::Matrix(rows) => {
                let row = |row: &Vec<i64>| row.iter().copied().map(Value::Int).collect();
                Matrix::from_rows(rows.iter().map(row).collect()).into()
            }
        }
    }

    /// The order on `nvars` variables, with total degrees weighted by `weights`.
    pub fn resolve(&self, nvars: usize, weights: &[u64]) -> Result<MonomialOrder> {
        let weights = &weights[..weights.len().min(nvars)];
        match self {
            Self::Simple(kind) => Ok(MonomialOrder::weighted_blocks(&[(*kind, nvars)], weights)),
            Self::Blocks(blocks) => match blocks.iter().map(|block| block.1).sum::<usize>() {
                total if total == nvars => Ok(MonomialOrder::weighted_blocks(blocks, weights)),
                total => Err(Fault::needs_but(
                    &format!("block sizes that add up to the {nvars} variables"),
                    format_args!("they add up to {total}"),
                )),
            },
            Self::Numbered(number) => Self::by_number(*number, 0, nvars).resolve(nvars, weights),
            Self::Matrix(rows) => {
                Ok(MonomialOrder::matrix(rows, nvars)?.with_degree_weights(weights))
            }
        }
    }
}
