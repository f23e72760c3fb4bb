//! Trees of values, as `rasir._trees` writes them: a number, a name, a list, or a tuple of a function, its arguments
//! and its options. A floating-point number comes back as the function "float" of its two exact parts.

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyString, PyTuple};
use rasir::Datum;

use crate::convert::{Object, exact, fraction, needs};
use crate::waiting::compute;

/// Trees may be nested so deeply.
const MOST_DEPTH: usize = 1000;

fn datum(tree: &Object, depth: usize) -> PyResult<Datum> {
    let all = |trees: Vec<Object>| {
        trees.iter().map(|tree| datum(tree, depth + 1)).collect::<PyResult<Vec<_>>>()
    };
    if depth > MOST_DEPTH {
        Err(crate::convert::error("invalid_input", "an expression is nested too deeply".into()))
    } else if tree.is_instance_of::<PyString>() {
        tree.extract().map(Datum::Name)
    } else if tree.is_instance_of::<PyList>() {
        all(tree.extract()?).map(Datum::List)
    } else if tree.is_instance_of::<PyTuple>() {
        let (function, arguments, options): (String, Vec<Object>, Vec<(String, Object)>) =
            tree.extract()?;
        options.iter().try_fold(Datum::apply(&function, all(arguments)?), |call, (name, value)| {
            Ok(call.with(name, datum(value, depth + 1)?))
        })
    } else {
        fraction(tree)?.map(Datum::Number).ok_or_else(|| needs("a tree", tree))
    }
}

fn tree<'py>(py: Python<'py>, datum: &Datum) -> PyResult<Object<'py>> {
    let all =
        |data: &[Datum]| data.iter().map(|datum| tree(py, datum)).collect::<PyResult<Vec<_>>>();
    let options = PyList::empty(py);
    match datum {
        Datum::Number(q) => exact(py, q),
        Datum::Float { re, im } => {
            ("float", [exact(py, re)?, exact(py, im)?], options).into_bound_py_any(py)
        }
        Datum::Name(name) => name.into_bound_py_any(py),
        Datum::List(items) => all(items)?.into_bound_py_any(py),
        Datum::Apply { function, arguments, .. } => {
            (function, all(arguments)?, options).into_bound_py_any(py)
        }
        other => Err(crate::convert::error("internal", format!("{other} has no form in Python"))),
    }
}

/// The value of a tree, in which each builtin has been called.
#[pyfunction]
pub fn evaluate<'py>(given: &Object<'py>) -> PyResult<Object<'py>> {
    let call = datum(given, 0)?;
    tree(given.py(), &compute(given.py(), || call.evaluate())?)
}
