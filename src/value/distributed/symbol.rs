//! The words in which an order is written by name: `@lex`, `@glex`, `@grlex` and `range(a,b)`.

use crate::poly::BlockKind;
use crate::value::{Fault, OrderSpec, Result, Value, Var};

const NAMES: [(&str, BlockKind); 3] =
    [("@lex", BlockKind::Lex), ("@glex", BlockKind::Grlex), ("@grlex", BlockKind::Grevlex)];

pub enum Symbol {
    Order(BlockKind),
    /// The variables of a list from one to another.
    Range([Var; 2]),
}

impl Symbol {
    pub fn named(name: &str) -> Option<Self> {
        NAMES.iter().find(|pair| pair.0 == name).map(|pair| Self::Order(pair.1))
    }

    pub fn text(&self) -> String {
        match self {
            Self::Order(kind) => {
                NAMES.iter().find(|pair| pair.1 == *kind).map_or("", |pair| pair.0).into()
            }
            Self::Range([first, last]) => format!("range({},{})", first.name(), last.name()),
        }
    }
}

/// One step of an order.
enum OrderStep {
    Weights(Vec<i64>),
    /// A block, with the positions of its variables.
    Block(BlockKind, Vec<usize>),
}

impl OrderStep {
    fn parse(value: &Value, vars: &[Var]) -> Option<Self> {
        let position = |var: &Var| vars.iter().position(|other| other == var);
        let positions = |value: &Value| match value {
            Value::Symbol(symbol) => match &**symbol {
                Symbol::Range([first, last]) => Some(position(first)?..=position(last)?),
                Symbol::Order(_) => None,
            },
            _ => position(&value.as_var()?).map(|at| at..=at),
        };
        let (items, mut weights, mut next) = (value.items()?, vec![0; vars.len()], 0);
        if let Some(kind) =
            items.first().filter(|first| positions(first).is_none()).and_then(OrderSpec::kind_named)
        {
            let ranges: Option<Vec<_>> = items[1..].iter().map(positions).collect();
            return Some(Self::Block(kind, ranges?.into_iter().flatten().collect()));
        }
        let mut items = items.iter();
        while let Some(item) = items.next() {
            let (range, weight) = match item {
                Value::Int(_) => (next..=next, item),
                _ => (positions(item)?, items.next()?),
            };
            let &Value::Int(weight) = weight else { return None };
            next = range.end() + 1;
            weights.get_mut(range)?.fill(weight);
        }
        Some(Self::Weights(weights))
    }

    fn rows(&self, nvars: usize) -> Vec<Vec<i64>> {
        let (kind, positions) = match self {
            Self::Weights(weights) => return vec![weights.clone()],
            Self::Block(kind, positions) => (kind, positions),
        };
        let row = |chosen: &[usize], entry: i64| {
            (0..nvars).map(|v| entry * i64::from(chosen.contains(&v))).collect()
        };
        let degree = (*kind != BlockKind::Lex).then(|| row(positions, 1));
        let ties: Vec<_> = match kind {
            BlockKind::Grevlex => positions.iter().rev().map(|&v| row(&[v], -1)).collect(),
            _ => positions.iter().map(|&v| row(&[v], 1)).collect(),
        };
        degree.into_iter().chain(ties).collect()
    }
}

fn elements(list: &Value, vars: &[Var]) -> Result<Vec<OrderStep>> {
    let parsed = list
        .items()
        .and_then(|items| items.iter().map(|item| OrderStep::parse(item, vars)).collect());
    parsed.ok_or_else(|| {
        Fault::needs("weights and named blocks of its variables as the order", list)
            .help("write, for example, [[x,10,y,5],[@grlex,range(x,z)]]")
    })
}

impl OrderSpec {
    /// From a list of weight vectors and named blocks. Grevlex breaks the ties that they leave.
    pub fn by_names(list: &Value, vars: &[Var]) -> Result<Self> {
        let (mut elements, all) = match elements(list, vars) {
            Ok(elements) => (elements, Vec::from_iter(0..vars.len())),
            Err(fault) => return Self::parse(list).map_err(|_| fault),
        };
        let blocks = elements.iter().map_while(|element| match element {
            OrderStep::Block(kind, positions) => Some((*kind, positions)),
            OrderStep::Weights(_) => None,
        });
        if blocks.clone().flat_map(|block| block.1).eq(&all) {
            return Ok(Self::Blocks(
                blocks.map(|(kind, positions)| (kind, positions.len())).collect(),
            ));
        }
        elements.push(OrderStep::Block(BlockKind::Grevlex, all));
        Ok(Self::Matrix(elements.iter().flat_map(|element| element.rows(vars.len())).collect()))
    }

    /// The weight vector that such a list starts with.
    pub fn first_weights(list: &Value, vars: &[Var]) -> Result<Vec<i64>> {
        match elements(list, vars)?.into_iter().next() {
            Some(OrderStep::Weights(weights)) => Ok(weights),
            _ => Err(Fault::needs("an order that starts with weights", list)),
        }
    }

    /// The orders 3 to 5 set the last variable apart, and 6 to 9 the first `eliminated` ones.
    pub(in crate::value) fn by_number(number: i64, eliminated: usize, nvars: usize) -> Self {
        let first = if number < 6 { nvars.saturating_sub(1) } else { eliminated.min(nvars) };
        if number == 9 {
            let mut rows = OrderStep::Block(BlockKind::Grevlex, (0..nvars).collect()).rows(nvars);
            rows.insert(0, (0..nvars).map(|v| i64::from(v < first)).collect());
            return Self::Matrix(rows);
        }
        let kind = [BlockKind::Grevlex, BlockKind::Grlex, BlockKind::Lex][number as usize % 3];
        Self::Blocks(vec![(kind, first), (BlockKind::Grevlex, nvars - first)])
    }
}
