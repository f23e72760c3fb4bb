//! The two ways in which scripts see a tree as a list: whole, and one node at a time.

use std::rc::Rc;

use itertools::Itertools;

use super::{Quote, QuoteHead};
use crate::syntax::tree::{Arithmetic, Binary};
use crate::value::{Result, Value, stack};

/// The numbers of the kinds of node, which scripts know.
mod kind {
    pub const ARITHMETIC: i64 = 0;
    pub const COMPARISON: i64 = 1;
    pub const AND: i64 = 2;
    pub const OR: i64 = 3;
    pub const NOT: i64 = 4;
    pub const FUNCTION: i64 = 8;
    pub const VARIABLE: i64 = 15;
    pub const VALUE: i64 = 17;
    pub const LIST: i64 = 18;
    pub const STRING: i64 = 19;
    pub const TEXT: i64 = 23;
    pub const MONOMIAL: i64 = 25;
    pub const FORMULA: i64 = 30;
    pub const BRACKETS: i64 = 34;
    pub const MINUS: i64 = 35;
    pub const MANY: i64 = 36;
}

fn text(value: &Value) -> Option<&str> {
    if let Value::String(bytes) = value { str::from_utf8(bytes).ok() } else { None }
}

fn binary(sign: &Value) -> Option<QuoteHead> {
    Binary::with_sign(text(sign)?).map(QuoteHead::Binary)
}

fn many(sign: &Value) -> Option<QuoteHead> {
    let mut operators = [Arithmetic::Add, Arithmetic::Multiply].into_iter();
    operators.find(|operator| Some(operator.sign()) == text(sign)).map(QuoteHead::Many)
}

impl QuoteHead {
    fn with_checked(self, parts: Vec<Rc<Quote>>) -> Option<Rc<Quote>> {
        let fits = match self {
            Self::Value(_) | Self::Variable(..) | Self::Text(_) => parts.is_empty(),
            Self::Brackets | Self::Minus | Self::Not => parts.len() == 1,
            Self::Binary(_) => parts.len() == 2,
            Self::Many(operator) if parts.is_empty() => return Some(Quote::many(operator, parts)),
            Self::Many(_) => true,
            Self::Function(_) | Self::List | Self::Monomial => true,
        };
        fits.then(|| self.of(parts))
    }
}

impl Quote {
    /// The expression as `quotetolist` gives it.
    pub fn to_list(&self) -> Result<Value> {
        stack::check()?;
        let front: &[&str] = match &self.head {
            QuoteHead::Value(value) => return Ok(vec!["internal".into(), value.clone()].into()),
            QuoteHead::Variable(name, _) => &["variable", name],
            QuoteHead::Text(text) => &["text", text],
            QuoteHead::Function(name) => &["function", name],
            QuoteHead::Binary(operator) => &["b_op", operator.sign()],
            QuoteHead::Many(operator) => &["n_op", operator.sign()],
            QuoteHead::Brackets => &["u_op", "()"],
            QuoteHead::Minus => &["u_op", "-"],
            QuoteHead::Not => &["u_op", "!"],
            QuoteHead::List => &["list"],
            QuoteHead::Monomial => &["function", "exponent_vector"],
        };
        let front = front.iter().map(|&word| Ok(word.into()));
        front
            .chain(self.parts.iter().map(|part| part.to_list()))
            .collect::<Result<Vec<_>>>()
            .map(Value::from)
    }

    /// The inverse of [`Self::to_list`].
    pub fn from_list(list: &Value) -> Option<Rc<Self>> {
        stack::check().ok()?;
        let items = list.items()?;
        let (word, detail) = (text(items.first()?)?, items.get(1));
        let head = match (word, detail.and_then(text)) {
            ("internal", _) => QuoteHead::Value(detail?.clone()),
            ("variable", Some(name)) => QuoteHead::Variable(name.into(), None),
            ("text", Some(text)) => QuoteHead::Text(text.into()),
            ("function", Some("exponent_vector")) => QuoteHead::Monomial,
            ("function", Some(name)) => QuoteHead::Function(name.into()),
            ("b_op", _) => binary(detail?)?,
            ("n_op", _) => many(detail?)?,
            ("u_op", Some("()")) => QuoteHead::Brackets,
            ("u_op", Some("-")) => QuoteHead::Minus,
            ("u_op", Some("!")) => QuoteHead::Not,
            ("list", _) => QuoteHead::List,
            _ => return None,
        };
        let parts = items[if word == "list" { 1 } else { 2 }..].iter().map(Self::from_list);
        head.with_checked(parts.collect::<Option<_>>()?)
    }

    /// As `quote_to_funargs` gives it: the kind of node, and its parts as quoted expressions.
    pub fn to_node(&self) -> Vec<Value> {
        let parts = self.parts.iter().cloned().map(Value::Quote).collect_vec();
        let signed = |sign: &str| [vec![sign.into()], parts.clone()].concat();
        let (kind, rest) = match &self.head {
            QuoteHead::Value(value @ Value::String(_)) => (kind::STRING, vec![value.clone()]),
            QuoteHead::Value(value) => (kind::VALUE, vec![value.clone()]),
            QuoteHead::Variable(name, _) => (kind::VARIABLE, vec![(&**name).into()]),
            QuoteHead::Text(text) => (kind::TEXT, vec![(&**text).into()]),
            QuoteHead::Function(name) => {
                let arguments = Value::Quote(QuoteHead::List.of(self.parts.clone()));
                (kind::FUNCTION, vec![(&**name).into(), arguments])
            }
            QuoteHead::Binary(Binary::And) => (kind::AND, parts),
            QuoteHead::Binary(Binary::Or) => (kind::OR, parts),
            QuoteHead::Binary(op @ Binary::Arithmetic(_)) => (kind::ARITHMETIC, signed(op.sign())),
            QuoteHead::Binary(op @ Binary::Compare(_)) => (kind::COMPARISON, signed(op.sign())),
            QuoteHead::Binary(op) => (kind::FORMULA, signed(op.sign())),
            QuoteHead::Many(operator) => (kind::MANY, vec![operator.sign().into(), parts.into()]),
            QuoteHead::Brackets => (kind::BRACKETS, parts),
            QuoteHead::Minus => (kind::MINUS, parts),
            QuoteHead::Not => (kind::NOT, parts),
            QuoteHead::List => (kind::LIST, vec![parts.into()]),
            QuoteHead::Monomial => (kind::MONOMIAL, vec![parts.into()]),
        };
        [vec![kind.into()], rest].concat()
    }

    /// The inverse of [`Self::to_node`].
    pub fn from_node(node: &[Value]) -> Option<Rc<Self>> {
        let (&Value::Int(kind), rest) = node.split_first()? else { return None };
        let (head, parts) = match (kind, rest) {
            (kind::VALUE | kind::STRING, [value]) => (QuoteHead::Value(value.clone()), Vec::new()),
            (kind::VARIABLE, [name]) => (QuoteHead::Variable(text(name)?.into(), None), Vec::new()),
            (kind::TEXT, [code]) => (QuoteHead::Text(text(code)?.into()), Vec::new()),
            (kind::FUNCTION, [name, Value::Quote(list)])
                if matches!(list.head, QuoteHead::List) =>
            {
                return Some(QuoteHead::Function(text(name)?.into()).of(list.parts.clone()));
            }
            (kind::ARITHMETIC | kind::COMPARISON | kind::FORMULA, [sign, parts @ ..]) => {
                (binary(sign)?, parts.to_vec())
            }
            (kind::MANY, [sign, parts]) => (many(sign)?, parts.items()?),
            (kind::AND, _) => (QuoteHead::Binary(Binary::And), rest.to_vec()),
            (kind::OR, _) => (QuoteHead::Binary(Binary::Or), rest.to_vec()),
            (kind::BRACKETS, _) => (QuoteHead::Brackets, rest.to_vec()),
            (kind::MINUS, _) => (QuoteHead::Minus, rest.to_vec()),
            (kind::NOT, _) => (QuoteHead::Not, rest.to_vec()),
            (kind::LIST, [parts]) => (QuoteHead::List, parts.items()?),
            (kind::MONOMIAL, [parts]) => (QuoteHead::Monomial, parts.items()?),
            _ => return None,
        };
        let quoted = |part| if let Value::Quote(quote) = part { quote } else { Self::leaf(part) };
        head.with_checked(parts.into_iter().map(quoted).collect())
    }
}
