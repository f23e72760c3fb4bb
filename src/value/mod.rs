//! The values of the language, and everything that can be done with them without running code.
//!
//! Invariant: a value has one representation. An integer that fits a word is [`Value::Int`], every
//! zero is `Int(0)`, and a polynomial without variables is a number.

mod algebra;
mod array;
mod calculus;
mod compare;
mod constants;
mod distributed;
mod exact;
mod fault;
mod formula;
mod layout;
mod list;
mod matrix_arithmetic;
mod number;
mod polynomial;
mod print;
mod provenance;
mod quote;
mod series;
mod settings;
pub mod stack;
mod storage;
mod table;
mod tex;

use std::cell::RefCell;
use std::rc::Rc;

pub use algebra::{Algebra, MAX_STRING};
pub use array::{MAX_ITEMS, Matrix, StructInstance, StructType, Vector};
pub use calculus::ELEMENTARY;
pub use constants::nature::{Nature, nature_of, related};
pub use constants::{Asked, RootTower};
pub use distributed::division::{Division, LazyDivisor};
pub use distributed::module_polynomial::{
    MAX_POSITION, ModulePolynomial, TermRules, checked_position, split_position,
};
pub use distributed::order::OrderSpec;
pub use distributed::symbol::Symbol;
pub use distributed::{Distributed, DistributedMonomial};
pub use fault::{Fault, FaultKind, Result};
pub use formula::{Formula, signs_of};
pub use layout::{PAGE_WIDTH, TermLayout, folded};
pub use list::List;
pub use number::bigfloat::{BigFloat, MAX_PRECISION};
pub use number::double::{Double, decimal_value};
pub use number::galois::{Galois, GaloisKind};
pub use number::reduced::{Class, ReducedNumber};
pub use number::special::rounded;
pub use number::{FieldNumber, Number, check_bits};
pub use polynomial::fraction::Fraction;
pub use polynomial::laurent::Laurent;
pub use polynomial::reading::{TextReader, name_length, plain_sum};
pub use polynomial::variables::{Root, Var, VarKind, Variables};
pub use polynomial::{Polynomial, Terms};
pub use print::{Printer, Style};
pub use provenance::{Provenance, ResultKind};
pub use quote::{Conventions, Expansion, Normaliser, Quote, QuoteHead};
pub use settings::Settings;
#[cfg(any(test, fuzzing))]
pub use storage::sealed;
pub use storage::{Declarations, from_bytes, to_bytes, to_bytes_and_names};
pub use table::{Outcome, case_table};
pub use tex::tex;

use crate::arith::{Integer, Rational};

/// A value. Cloning is cheap: all but small integers are shared.
#[derive(Clone)]
pub enum Value {
    Int(i64),
    Void,
    Number(Rc<Number>),
    Polynomial(Rc<Polynomial>),
    Fraction(Rc<Fraction>),
    List(List),
    Vector(Vector),
    Matrix(Rc<Matrix>),
    String(Rc<Vec<u8>>),
    Struct(Rc<StructInstance>),
    Distributed(Rc<Distributed>),
    Module(Rc<ModulePolynomial>),
    Formula(Rc<Formula>),
    Bytes(Rc<RefCell<Vec<u8>>>),
    Quote(Rc<Quote>),
    Symbol(Rc<Symbol>),
    Buffer(Rc<RefCell<Vec<u8>>>),
}

impl Default for Value {
    fn default() -> Self {
        Self::ZERO
    }
}

impl Value {
    pub const ZERO: Self = Self::Int(0);
    pub const ONE: Self = Self::Int(1);

    /// The list of these items.
    pub fn list<T: Into<Value>>(items: impl IntoIterator<Item = T>) -> Self {
        Self::List(items.into_iter().map(Into::into).collect())
    }

    pub fn string(bytes: impl Into<Vec<u8>>) -> Self {
        Self::String(Rc::new(bytes.into()))
    }

    #[inline]
    pub fn is_zero(&self) -> bool {
        matches!(self, Self::Int(0))
    }

    /// Whether the value counts as 0 in a condition. A decimal that rounding has made 0 does.
    #[inline]
    pub fn is_false(&self) -> bool {
        match self {
            Self::Number(number) => matches!(&**number, Number::Double(x) if x.value == 0.0),
            _ => self.is_zero(),
        }
    }

    /// What `type` returns.
    pub fn type_code(&self) -> i64 {
        match self {
            Self::Number(_) if self.is_false() => 0,
            Self::Void => -1,
            Self::Int(0) => 0,
            Self::Int(_) | Self::Number(_) => 1,
            Self::Polynomial(_) => 2,
            Self::Fraction(_) => 3,
            Self::List(_) => 4,
            Self::Vector(_) => 5,
            Self::Matrix(_) => 6,
            Self::String(_) => 7,
            Self::Struct(_) => 8,
            Self::Distributed(_) => 9,
            Self::Formula(_) => 14,
            Self::Bytes(_) => 16,
            Self::Quote(_) => 17,
            Self::Symbol(symbol) => 19 + i64::from(matches!(**symbol, Symbol::Range(_))),
            Self::Buffer(_) => 21,
            Self::Module(_) => 26,
        }
    }

    /// Whether this is a number, a polynomial or a rational function.
    pub fn is_scalar(&self) -> bool {
        (0..=3).contains(&self.type_code())
    }

    pub fn as_number(&self) -> Option<Number> {
        match self {
            Self::Int(n) => Some(Number::from(*n)),
            Self::Number(number) => Some(Number::clone(number)),
            _ => None,
        }
    }

    pub fn as_integer(&self) -> Option<Integer> {
        match self.as_number()? {
            Number::Integer(n) => Some(n),
            _ => None,
        }
    }

    /// A polynomial, or a number as a constant one.
    pub fn as_polynomial(&self) -> Option<Rc<Polynomial>> {
        match self {
            Self::Polynomial(polynomial) => Some(polynomial.clone()),
            _ => self.as_number().map(|number| Rc::new(number.into())),
        }
    }

    /// The indeterminate, if the value is nothing else.
    pub fn as_var(&self) -> Option<Var> {
        match self {
            Self::Polynomial(polynomial) => polynomial.as_var().cloned(),
            _ => None,
        }
    }

    pub fn as_text(&self) -> Option<String> {
        if let Self::String(bytes) = self {
            Some(String::from_utf8_lossy(bytes).into_owned())
        } else {
            None
        }
    }

    /// What a list is known to be.
    pub fn provenance(&self) -> Option<Rc<Provenance>> {
        if let Self::List(list) = self { list.provenance() } else { None }
    }

    /// The items of a list or vector.
    pub fn items(&self) -> Option<Vec<Value>> {
        match self {
            Self::List(list) => Some(list.iter().collect()),
            Self::Vector(vector) => Some(vector.to_vec()),
            _ => None,
        }
    }

    /// A list, vector or matrix of the same shape with `f` of each item; `None` for other values.
    pub fn map_items(&self, f: &mut dyn FnMut(&Value) -> Result<Value>) -> Result<Option<Value>> {
        stack::check()?;
        let mut row = |row: &Vector| row.to_vec().iter().map(&mut *f).collect::<Result<Vector>>();
        Ok(Some(match self {
            Self::Vector(vector) => Self::Vector(row(vector)?),
            Self::Matrix(matrix) => {
                let rows = matrix.rows().iter().map(row).collect::<Result<_>>()?;
                Matrix::new(rows, matrix.column_count()).into()
            }
            Self::List(list) => {
                Self::List(list.iter().map(|item| f(&item)).collect::<Result<_>>()?)
            }
            _ => return Ok(None),
        }))
    }

    /// `f` of everything that is not a list, vector or matrix, through any depth of those.
    pub fn map_leaves(&self, f: &mut dyn FnMut(&Value) -> Result<Value>) -> Result<Value> {
        self.map_items(&mut |item| item.map_leaves(f))?.map_or_else(|| f(self), Ok)
    }

    /// The kind of value and the start of its printed form, for messages.
    pub fn describe(&self) -> String {
        let kind = match self {
            Self::Void => return "nothing (void)".into(),
            Self::Int(0) => return "0".into(),
            Self::String(_) => return format!("the string \"{}\"", self.abbreviated()),
            Self::Matrix(m) => return format!("a {}x{} matrix", m.rows().len(), m.column_count()),
            Self::Number(n) if matches!(**n, Number::Double(_) | Number::Big(_)) => {
                "floating-point number"
            }
            Self::Int(_) | Self::Number(_) => "number",
            Self::Polynomial(p) if p.as_var().is_some() => "indeterminate",
            Self::Polynomial(_) => "polynomial",
            Self::Fraction(_) => "rational function",
            Self::List(_) => "list",
            Self::Vector(_) => "vector",
            Self::Struct(_) => "struct",
            Self::Distributed(_) => "distributed polynomial",
            Self::Module(_) => "module polynomial",
            Self::Formula(_) => "formula",
            Self::Bytes(_) => "byte array",
            Self::Quote(_) => "quoted expression",
            Self::Symbol(_) => "symbol",
            Self::Buffer(_) => "text buffer",
        };
        format!("the {kind} {}", self.abbreviated())
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        match &number {
            Number::Integer(n) => n.as_small().map(Self::Int),
            other => other.is_zero().then_some(Self::ZERO),
        }
        .unwrap_or_else(|| Self::Number(Rc::new(number)))
    }
}

impl From<Polynomial> for Value {
    fn from(polynomial: Polynomial) -> Self {
        match polynomial.as_constant() {
            Some(number) => number.into(),
            None => Self::Polynomial(Rc::new(polynomial)),
        }
    }
}

impl From<Fraction> for Value {
    fn from(fraction: Fraction) -> Self {
        if fraction.numerator.is_zero() { Self::ZERO } else { Self::Fraction(Rc::new(fraction)) }
    }
}

impl From<Distributed> for Value {
    fn from(polynomial: Distributed) -> Self {
        if polynomial.is_empty() { Self::ZERO } else { Self::Distributed(Rc::new(polynomial)) }
    }
}

/// A `Vec` becomes a list.
impl<T: Into<Value>> From<Vec<T>> for Value {
    fn from(items: Vec<T>) -> Self {
        Self::list(items)
    }
}

/// `None` becomes 0.
impl<T: Into<Value>> From<Option<T>> for Value {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::ZERO, Into::into)
    }
}

macro_rules! conversions {
    ($($name:tt: $type:ty => $value:expr;)*) => {$(
        impl From<$type> for Value {
            #[inline]
            fn from($name: $type) -> Self {
                $value
            }
        }
    )*};
}

conversions! {
    _: () => Self::ZERO;
    truth: bool => Self::Int(truth.into());
    n: i64 => Self::Int(n);
    n: u32 => Self::Int(n.into());
    n: u64 => Integer::from(n).into();
    n: usize => Integer::from(n).into();
    n: Integer => Number::Integer(n).into();
    q: Rational => Number::from(q).into();
    x: f64 => Number::from(x).into();
    formula: Formula => Self::Formula(Rc::new(formula));
    var: Var => Polynomial::from(var).into();
    text: String => Self::string(text);
    text: &str => Self::string(text);
    list: List => Self::List(list);
    quote: Rc<Quote> => Self::Quote(quote);
    vector: Vector => Self::Vector(vector);
    matrix: Matrix => Self::Matrix(Rc::new(matrix));
    matrix: Rc<Matrix> => Self::Matrix(matrix);
}
