//! Numbers, names and errors between the two languages. All cross as data.

use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyInt, PyString};
use rasir::{BigInt, BigRational, Coordinate, ErrorKind, Order};

use crate::polynomial::Polynomial;

pub type Object<'py> = Bound<'py, PyAny>;

pub const ORDERS: [(&str, Order); 3] =
    [("grevlex", Order::Grevlex), ("grlex", Order::Grlex), ("lex", Order::Lex)];

/// An item of the part of the package that is written in Python.
pub fn support<'py>(py: Python<'py>, name: &str) -> PyResult<Object<'py>> {
    static MODULE: PyOnceLock<Py<PyModule>> = PyOnceLock::new();
    MODULE
        .get_or_try_init(py, || py.import("rasir._support").map(Bound::unbind))?
        .bind(py)
        .getattr(name)
}

pub fn error(kind: &str, message: String) -> PyErr {
    Python::attach(|py| {
        support(py, "Error")
            .and_then(|class| class.call1((message, kind)))
            .map_or_else(|other| other, PyErr::from_value)
    })
}

pub fn raised(failure: rasir::Error) -> PyErr {
    let kind = match failure.kind() {
        ErrorKind::Cancelled => "cancelled",
        ErrorKind::Syntax { .. } => "syntax",
        ErrorKind::UnknownVariable { .. } => "unknown_variable",
        ErrorKind::DifferentRings => "different_rings",
        ErrorKind::NotPrime => "not_prime",
        ErrorKind::DivisionByZero => "division_by_zero",
        ErrorKind::InfinitelyManySolutions { .. } => "infinitely_many_solutions",
        ErrorKind::TooLarge => "too_large",
        ErrorKind::OutOfMemory => "out_of_memory",
        ErrorKind::Script => "script",
        _ => "invalid_input",
    };
    error(kind, failure.to_string())
}

pub fn needs(wanted: &str, got: &Object) -> PyErr {
    let shown = got.repr().map_or_else(|_| "something else".into(), |text| text.to_string());
    error(
        "invalid_input",
        format!("expected {wanted}, but got {}", shown.chars().take(80).collect::<String>()),
    )
}

/// The members of a list or the like, which a string is not.
pub fn items<'py>(list: &Object<'py>, wanted: &str) -> PyResult<Vec<Object<'py>>> {
    let members = list.try_iter().ok().filter(|_| !list.is_instance_of::<PyString>());
    members.ok_or_else(|| needs(wanted, list))?.collect()
}

/// None for what is not a number.
pub fn fraction(number: &Object) -> PyResult<Option<BigRational>> {
    if number.is_instance_of::<PyInt>() {
        let integer = number.extract::<i64>().map(BigInt::from).or_else(|_| number.extract())?;
        return Ok(Some(integer.into()));
    }
    let ratio: Option<(BigInt, BigInt)> =
        support(number.py(), "ratio")?.call1((number,))?.extract()?;
    Ok(ratio.map(|(numerator, denominator)| BigRational::new_raw(numerator, denominator)))
}

/// An `int` or a `Fraction`.
pub fn exact<'py>(py: Python<'py>, q: &BigRational) -> PyResult<Object<'py>> {
    if let (true, Ok(small)) = (q.is_integer(), i64::try_from(q.numer())) {
        Ok(small.into_pyobject(py)?.into_any())
    } else if q.is_integer() {
        Ok(q.numer().into_pyobject(py)?.into_any())
    } else {
        support(py, "Fraction")?.call1((q.numer(), q.denom()))
    }
}

pub fn order(name: &Object) -> PyResult<Order> {
    let text = name.str()?.to_string();
    let known = ORDERS.iter().find(|order| order.0 == text);
    known.map(|order| order.1).ok_or_else(|| needs("the order 'grevlex', 'grlex' or 'lex'", name))
}

/// A number that `Ideal.solve` gives: exact, or with so many digits, or else a float.
pub fn number<'py>(
    py: Python<'py>,
    coordinate: &Coordinate,
    digits: Option<u32>,
) -> PyResult<Object<'py>> {
    match coordinate {
        Coordinate::Exact(value) => exact(py, value),
        Coordinate::Approximate { re, im } => {
            support(py, "approximate")?.call1((exact(py, re)?, exact(py, im)?, digits))
        }
    }
}

/// The name of a variable, which is given as itself or by name.
pub fn name(variable: &Object) -> PyResult<String> {
    let is_named = variable.is_instance_of::<PyString>()
        || variable.is_instance_of::<Polynomial>()
        || variable.hasattr("is_Symbol")?;
    if is_named {
        Ok(variable.str()?.to_string())
    } else {
        Err(needs("a variable or its name", variable))
    }
}

/// From a list of variables, one variable, or names with commas or blanks between them.
pub fn names(variables: &Object) -> PyResult<Vec<String>> {
    if let Ok(text) = name(variables) {
        return Ok(text.replace(',', " ").split_whitespace().map(Into::into).collect());
    }
    items(variables, "variables or their names")?.iter().map(name).collect()
}
