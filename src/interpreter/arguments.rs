//! The types that a builtin's parameters may have. Converting an argument is also checking it.

use std::rc::Rc;

use crate::arith::{Integer, Rational};
use crate::value::{
    Distributed, Fault, Formula, List, Matrix, ModulePolynomial, Number, Polynomial, Result,
    StructInstance, Value, Var, Vector,
};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Arity {
    Required,
    Optional,
    /// Takes all remaining arguments.
    Rest,
}

/// What a parameter is for. One with a role gets the exact twin of its argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Other,
    /// Generators or equations.
    Generators,
    /// Any other polynomial for the engine.
    Operand,
    Variables,
    Order,
    Characteristic,
    /// Whether to homogenise on the way.
    Homogenisation,
}

pub trait Argument: Sized {
    const ARITY: Arity = Arity::Required;
    const ROLE: Role = Role::Other;

    /// Converts the argument at `position`. A type may keep the position, to blame it later.
    fn from_value(value: &Value, position: usize) -> Result<Self>;

    /// Takes the parameter at `position` from arguments whose number has been checked.
    fn from_arguments(arguments: &[Value], position: usize) -> Result<Self> {
        Self::from_value(&arguments[position], position).map_err(|fault| fault.argument(position))
    }
}

impl<T: Argument> Argument for Option<T> {
    const ARITY: Arity = Arity::Optional;
    const ROLE: Role = T::ROLE;

    fn from_value(value: &Value, position: usize) -> Result<Self> {
        T::from_value(value, position).map(Some)
    }

    fn from_arguments(arguments: &[Value], position: usize) -> Result<Self> {
        (position < arguments.len()).then(|| T::from_arguments(arguments, position)).transpose()
    }
}

/// All remaining arguments.
pub struct Rest<T>(pub Vec<T>);

impl<T: Argument> Argument for Rest<T> {
    const ARITY: Arity = Arity::Rest;

    fn from_value(value: &Value, position: usize) -> Result<Self> {
        Ok(Self(vec![T::from_value(value, position)?]))
    }

    fn from_arguments(arguments: &[Value], position: usize) -> Result<Self> {
        let rest = (position..arguments.len()).map(|at| T::from_arguments(arguments, at));
        rest.collect::<Result<_>>().map(Self)
    }
}

/// The items of a list or vector.
impl<T: Argument> Argument for Vec<T> {
    fn from_value(value: &Value, position: usize) -> Result<Self> {
        let items = value.items().ok_or_else(|| Fault::needs("a list", value))?;
        let convert = |(index, item)| {
            T::from_value(item, position).map_err(|fault| {
                let message = fault.message.replacen(
                    ", but got ",
                    &format!(" as item {index} of the list, but got "),
                    1,
                );
                if fault.message.contains(" as item ") { fault } else { fault.reworded(message) }
            })
        };
        items.iter().enumerate().map(convert).collect()
    }
}

/// What a switch is set to. A word other than `true` and `false` is no answer.
fn truth(value: &Value) -> Option<bool> {
    match value {
        Value::Polynomial(_) | Value::String(_) | Value::Formula(_) => {
            match value.abbreviated().trim_start_matches('@') {
                "true" => Some(true),
                "false" => Some(false),
                _ => None,
            }
        }
        _ => Some(!value.is_false()),
    }
}

/// The bytes of a string.
pub type Bytes = Rc<Vec<u8>>;

macro_rules! arguments {
    ($($type:ty, $wanted:literal, |$value:ident| $converted:expr;)*) => {$(
        impl Argument for $type {
            #[inline]
            fn from_value($value: &Value, _: usize) -> Result<Self> {
                $converted.ok_or_else(|| Fault::needs($wanted, $value))
            }
        }
    )*};
}

macro_rules! variant {
    ($value:ident, $variant:ident) => {
        match $value {
            Value::$variant(content) => Some(content),
            _ => None,
        }
    };
}

arguments! {
    Value, "a value", |value| Some(value.clone());
    bool, "1 or 0", |value| truth(value);
    i64, "an integer of at most 63 bits", |value| variant!(value, Int).copied();
    usize, "a non-negative integer below 2^63", |value| variant!(value, Int).and_then(|&n| n.try_into().ok());
    u32, "an integer from 0 to 2^32-1", |value| variant!(value, Int).and_then(|&n| n.try_into().ok());
    Integer, "an integer", |value| value.as_integer();
    Rational, "a rational number", |value| value.as_number().and_then(|n| n.as_rational());
    f64, "a real number", |value| value.as_number().and_then(|n| n.to_double());
    Number, "a number", |value| value.as_number();
    Var, "an indeterminate", |value| value.as_var();
    Rc<Polynomial>, "a polynomial", |value| value.as_polynomial();
    Rc<crate::value::Quote>, "a quoted expression", |value| variant!(value, Quote).cloned();
    Rc<Formula>, "a formula", |value| value.as_formula();
    List, "a list", |value| variant!(value, List).cloned();
    Vector, "a vector", |value| variant!(value, Vector).cloned();
    Rc<Matrix>, "a matrix", |value| variant!(value, Matrix).cloned();
    Rc<StructInstance>, "a struct", |value| variant!(value, Struct).cloned();
    Bytes, "a string", |value| variant!(value, String).cloned();
    String, "a string", |value| value.as_text();
    ModulePolynomial, "a module polynomial", |value| {
        variant!(value, Module).map(|f| ModulePolynomial::clone(f)).or(value.is_zero().then(ModulePolynomial::default))
    };
    Distributed, "a distributed polynomial", |value| {
        variant!(value, Distributed).map(|f| Distributed::clone(f)).or(value.is_zero().then(Distributed::default))
    };
}
