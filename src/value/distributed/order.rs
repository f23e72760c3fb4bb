//! Monomial orders as scripts write them, before the number of variables is known.

use crate::poly::{BlockKind, MonomialOrder, PositionOrder};
use crate::value::{
    Distributed, Fault, Matrix, ModulePolynomial, Result, Value, checked_position, split_position,
};

const KINDS: [BlockKind; 3] = [BlockKind::Grevlex, BlockKind::Grlex, BlockKind::Lex];

/// 0, 1, 2, 11, a list of blocks, a matrix, or an order on a free module.
#[derive(Clone, PartialEq, serde::Serialize, serde::Deserialize)]
pub enum OrderSpec {
    Simple(BlockKind),
    /// 3 to 9.
    Numbered(i64),
    Blocks(Vec<(BlockKind, usize)>),
    Matrix(Vec<Vec<i64>>),
    /// The degree, then the weights (-w,w) of `dp_weyl_set_weight`, then reverse lex.
    Weyl,
    /// An order on a free module, with the order on its monomials.
    Module(PositionOrder, Box<Self>),
}

impl OrderSpec {
    pub const GREVLEX: Self = Self::Simple(BlockKind::Grevlex);

    pub fn parse(value: &Value) -> Result<Self> {
        let kind = |value: &Value| match value {
            Value::Int(code @ 0..=2) => Some(KINDS[*code as usize]),
            other => Self::kind_named(other),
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
            Value::Int(11) => Some(Self::Weyl),
            Value::List(list) if matches!(list.iter().next(), Some(Value::Int(_))) => {
                return Self::parse_module(value);
            }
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
                "use grevlex (0), grlex (1), lex (2), blocks such as [[grevlex,2],[lex,1]], or a matrix",
            )
        })
    }

    /// The order that `lex`, `grlex` or `grevlex` names, as an indeterminate or a string, or one of Risa/Asir's symbols.
    pub(super) fn kind_named(value: &Value) -> Option<BlockKind> {
        if let Value::Symbol(symbol) = value {
            return if let super::symbol::Symbol::Order(kind) = **symbol {
                Some(kind)
            } else {
                None
            };
        }
        let name = value.as_text().or_else(|| Some(value.as_var()?.name().to_owned()))?;
        ["grevlex", "grlex", "lex"].iter().position(|known| *known == name).map(|code| KINDS[code])
    }

    fn parse_module(value: &Value) -> Result<Self> {
        let refusal = || {
            Fault::needs("an order on a module", value).help(
                "use [0,O] (term over position), [1,O] (position over term), or [0,Shifts,O]; blocks are written [[0,2],[2,1]]",
            )
        };
        let items = value.items().unwrap_or_default();
        let [Value::Int(code), details @ .., last] = &items[..] else { return Err(refusal()) };
        let (last, details) =
            (Self::parse(last)?, details.iter().map(Value::items).collect::<Vec<_>>());
        let plain = [PositionOrder::TermFirst, PositionOrder::PositionFirst]
            .into_iter()
            .nth(*code as usize);
        let positions = match (code, plain, &details[..], &last) {
            (3, _, [Some(heads)], _) => return last.schreyer(heads),
            (.., Self::Module(..)) => None,
            (_, plain, [], _) => plain,
            (4, _, [Some(listed)], _) => Some(PositionOrder::Listed(
                listed.iter().map(checked_position).collect::<Result<_>>()?,
            )),
            (_, Some(plain), [Some(details)], _) => {
                let (weights, shifts) = match &details.iter().map(Value::items).collect::<Vec<_>>()
                    [..]
                {
                    [Some(weights), Some(shifts)] => (
                        Some(small_integers(
                            weights,
                            "weights from 0 to 2^32-1, without which the order is not admissible",
                        )?),
                        shifts.clone(),
                    ),
                    _ => (None, details.clone()),
                };
                let shifts = small_integers(&shifts, "shifts between -2^31 and 2^31")?;
                Some(PositionOrder::Shifted { weights, shifts, then: plain.into() })
            }
            _ => None,
        };
        Ok(Self::Module(positions.ok_or_else(refusal)?, last.into()))
    }

    /// The Schreyer order that the heads of these module polynomials induce from this order.
    pub fn schreyer(&self, images: &[Value]) -> Result<Self> {
        let head = |image: &Value| match image {
            Value::Module(f) => Ok(f.0.as_slice()[0].0.to_vec()),
            other => Err(Fault::needs("non-zero module polynomials for a Schreyer order", other)),
        };
        let heads = images.iter().map(head).collect::<Result<std::sync::Arc<[_]>>>()?;
        let Some(first) = heads.first() else {
            return Err(Fault::needs_but("the heads of a Schreyer order", "the list is empty"));
        };
        let target = self.positions(first.len() - 1)?;
        let limit = target.rank_limit().unwrap_or(usize::MAX);
        if heads
            .iter()
            .any(|head| head.len() != first.len() || split_position(head).1 as usize > limit)
        {
            return Err(Fault::needs_but(
                "heads in one free module",
                "their variables or positions do not fit",
            ));
        }
        Ok(Self::Module(
            PositionOrder::Schreyer { heads, target: target.into() },
            self.terms().clone().into(),
        ))
    }

    /// The order that all Schreyer orders here start from.
    pub fn without_schreyer(&self) -> Self {
        match self {
            Self::Module(PositionOrder::Schreyer { target, .. }, terms) => {
                Self::Module(PositionOrder::clone(target), terms.clone()).without_schreyer()
            }
            other => other.clone(),
        }
    }

    /// The order on monomials.
    pub fn terms(&self) -> &Self {
        if let Self::Module(_, terms) = self { terms } else { self }
    }

    /// The order on positions, for `nvars` variables. Terms come first unless it is said otherwise.
    pub fn positions(&self, nvars: usize) -> Result<PositionOrder> {
        match self {
            Self::Module(PositionOrder::Schreyer { heads, .. }, _)
                if heads[0].len() != nvars + 1 =>
            {
                Err(Fault::needs_but(
                    &format!("a Schreyer order on {nvars} variables"),
                    format_args!("it has {}", heads[0].len() - 1),
                ))
            }
            Self::Module(positions, _) => Ok(positions.clone()),
            _ => Ok(PositionOrder::TermFirst),
        }
    }

    pub fn to_value(&self) -> Value {
        let code = |kind| Value::from(KINDS.iter().position(|k| k == kind));
        match self {
            Self::Simple(kind) => code(kind),
            Self::Weyl => Value::Int(11),
            Self::Module(positions, terms) => module_order_value(positions, terms.to_value()),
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
            Self::Weyl => weyl_order(nvars, weights, &[]),
            Self::Module(_, terms) => terms.resolve(nvars, weights),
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

fn small_integers<T: TryFrom<i64>>(items: &[Value], wanted: &str) -> Result<std::sync::Arc<[T]>> {
    let integer = |item: &Value| if let &Value::Int(n) = item { n.try_into().ok() } else { None };
    items.iter().map(|item| integer(item).ok_or_else(|| Fault::needs(wanted, item))).collect()
}

fn module_order_value(positions: &PositionOrder, terms: Value) -> Value {
    let code = |plain: &PositionOrder| Value::from(*plain == PositionOrder::PositionFirst);
    match positions {
        PositionOrder::Listed(listed) => {
            Value::list([Value::Int(4), listed.to_vec().into(), terms])
        }
        PositionOrder::Shifted { weights, shifts, then } => {
            let shifts = Value::list(shifts.iter().map(|&shift| i64::from(shift)));
            let details = weights
                .as_ref()
                .map(|weights| Value::list([weights.to_vec().into(), shifts.clone()]));
            Value::list([code(then), details.unwrap_or(shifts), terms])
        }
        PositionOrder::Schreyer { heads, target } => {
            let term = |head: &Vec<u32>| {
                ModulePolynomial(Distributed::new(vec![(head[..].into(), Value::ONE)], 0))
            };
            Value::list([
                Value::Int(3),
                Value::list(heads.iter().map(term)),
                module_order_value(target, terms),
            ])
        }
        plain => Value::list([code(plain), terms]),
    }
}

/// Order 11. The coordinates weigh `-weyl` and their derivations `weyl`; missing weights are 0.
pub(in crate::value) fn weyl_order(
    nvars: usize,
    weights: &[u64],
    weyl: &[i64],
) -> Result<MonomialOrder> {
    let (half, grevlex) =
        (nvars / 2, MonomialOrder::weighted_blocks(&[(BlockKind::Grevlex, nvars)], weights));
    let weight = |v: usize| weyl.get(v).copied().unwrap_or(0);
    let second = (0..half)
        .map(|v| -weight(v))
        .chain((0..half).map(weight))
        .chain((2 * half..nvars).map(|_| 0));
    let mut rows =
        vec![grevlex.degree_weights().iter().map(|&w| w as i64).collect(), second.collect()];
    rows.extend((0..nvars).rev().map(|last| (0..nvars).map(|v| -i64::from(v == last)).collect()));
    Ok(MonomialOrder::matrix(&rows, nvars)?.with_degree_weights(weights))
}
