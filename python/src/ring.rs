//! `rasir.Ring`

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyBool, PyDict, PyString, PyTuple, PyType};
use rasir::BigInt;

use crate::convert::{self, ORDERS, Object, fraction, items, needs, raised};
use crate::ideal::Ideal;
use crate::polynomial::{Polynomial, is_rounded};
use crate::waiting::compute;

/// The polynomials in some variables, such as "x,y,z", over Q or GF(p).
///
/// The first variable is the greatest. The order is "grevlex", "grlex" or "lex", or blocks such as
/// [("lex", 1), ("grevlex", 2)]. The coefficients may hold parameters, such as "a,b", and algebraic
/// numbers with their defining polynomials, such as {"s": "s^2-2"}.
#[pyclass(module = "rasir", frozen, eq, hash)]
#[derive(PartialEq, Hash)]
pub struct Ring(pub rasir::Ring);

/// A polynomial or a number as a polynomial; none for anything else.
pub fn operand(ring: &rasir::Ring, value: &Object) -> PyResult<Option<rasir::Polynomial>> {
    if let Ok(f) = value.cast::<Polynomial>() {
        return Ok(Some(f.get().0.clone()));
    }
    fraction(value)?.map(|q| ring.constant(q).map_err(raised)).transpose()
}

/// As [`operand`], for text and SymPy's expressions too.
pub fn element(ring: &rasir::Ring, value: &Object) -> PyResult<rasir::Polynomial> {
    let py = value.py();
    if value.is_instance_of::<PyBool>() {
        Err(needs("a polynomial (== compares at once; an equation is written a - b)", value))
    } else if value.is_instance_of::<PyString>() {
        let text: String = value.extract().map_err(|_| needs("valid text", value))?;
        compute(py, || ring.parse(&text))
    } else if value.hasattr("is_Symbol")? {
        element(
            ring,
            &py.import("rasir._sympy")?.call_method1("from_sympy", (value, Ring(ring.clone())))?,
        )
    } else {
        operand(ring, value)?.ok_or_else(|| needs("a polynomial, a real number or a string", value))
    }
}

pub fn elements(ring: &rasir::Ring, list: &Object) -> PyResult<Vec<rasir::Polynomial>> {
    items(list, "a list of polynomials")?.iter().map(|f| element(ring, f)).collect()
}

#[pymethods]
impl Ring {
    #[new]
    #[pyo3(signature = (variables, characteristic=None, order=None, parameters=None, roots=None), text_signature = "(variables, characteristic=0, order='grevlex', parameters=(), roots=None)")]
    fn new(
        variables: &Object,
        characteristic: Option<&Object>,
        order: Option<&Object>,
        parameters: Option<&Object>,
        roots: Option<&Object>,
    ) -> PyResult<Self> {
        let prime = |p: &Object| {
            p.extract::<BigInt>().map_err(|_| needs("0 or a prime as the characteristic", p))
        };
        let (p, ring) = (
            characteristic.map(prime).transpose()?,
            rasir::Ring::new(&convert::names(variables)?).map_err(raised)?,
        );
        let mut ring = ring.modulo(p.unwrap_or_default()).map_err(raised)?;
        if let Some(roots) = roots {
            let wrong = || needs("a dict of names and their defining polynomials as text", roots);
            for (name, defining) in roots.cast::<PyDict>().map_err(|_| wrong())? {
                let (name, defining) = (convert::name(&name)?, defining.str()?.to_string());
                ring = compute(roots.py(), || ring.with_root(&name, &defining))?;
            }
        }
        let ring = ring
            .with_parameters(&parameters.map(convert::names).transpose()?.unwrap_or_default())
            .map_err(raised)?;
        let Some(order) = order else { return Ok(Self(ring)) };
        let Ok(blocks) = order.extract::<Vec<(Object, usize)>>() else {
            return Ok(Self(ring.with_order(convert::order(order)?)));
        };
        let blocks = blocks
            .iter()
            .map(|(order, size)| Ok((convert::order(order)?, *size)))
            .collect::<PyResult<Vec<_>>>()?;
        ring.with_blocks(&blocks).map(Self).map_err(raised)
    }

    /// The names of the variables, the parameters and the roots: one for each exponent of a term.
    #[getter]
    fn symbols<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.0.symbols())
    }

    /// The names of the parameters.
    #[getter]
    fn parameters<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.0.parameters())
    }

    /// The defining polynomial of each algebraic number, oldest first.
    #[getter]
    fn roots<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        self.0.roots().iter().zip(self.0.defining_polynomials()).rev().into_py_dict(py)
    }

    /// The variables, as polynomials.
    #[getter]
    fn gens<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        let gens: Result<Vec<_>, _> =
            self.0.names().iter().map(|name| self.0.variable(name).map(Polynomial::from)).collect();
        PyTuple::new(py, gens.map_err(raised)?)
    }

    /// The names of the variables.
    #[getter]
    fn names<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, self.0.names())
    }

    /// 0 for Q, and p for GF(p).
    #[getter]
    fn characteristic(&self) -> BigInt {
        self.0.characteristic()
    }

    /// The name of the monomial order, or its blocks.
    #[getter]
    fn order<'py>(&self, py: Python<'py>) -> PyResult<Object<'py>> {
        let name = |order| ORDERS.iter().find(|known| known.1 == order).map_or("", |known| known.0);
        match self.0.blocks() {
            [(order, _)] => name(*order).into_bound_py_any(py),
            blocks => blocks
                .iter()
                .map(|(order, size)| (name(*order), size))
                .collect::<Vec<_>>()
                .into_bound_py_any(py),
        }
    }

    /// A number, a string or a SymPy expression as a polynomial of this ring. Text is only read, never run.
    fn __call__(&self, value: &Object) -> PyResult<Polynomial> {
        let own = rasir::Ideal::new(&self.0, [element(&self.0, value)?]).map_err(raised)?;
        Ok(Polynomial(own.generators()[0].clone(), is_rounded(value)?))
    }

    /// The sum of terms, each a pair of its exponents and its coefficient.
    #[allow(clippy::wrong_self_convention)]
    fn from_terms(&self, terms: &Object) -> PyResult<Polynomial> {
        let term = |pair: &Object| {
            let wrong = || needs("a pair of natural exponents and a real number", pair);
            let (exponents, coefficient): (Vec<u32>, Object) =
                pair.extract().map_err(|_| wrong())?;
            Ok((exponents, fraction(&coefficient)?.ok_or_else(wrong)?))
        };
        let terms: Vec<_> =
            items(terms, "a list of terms")?.iter().map(term).collect::<PyResult<_>>()?;
        self.0.from_terms(terms).map(Polynomial::from).map_err(raised)
    }

    /// The ideal of polynomials, numbers, strings or SymPy expressions.
    fn ideal(&self, generators: &Object) -> PyResult<Ideal> {
        let given = items(generators, "a list of polynomials")?;
        let ideal = rasir::Ideal::new(
            &self.0,
            given.iter().map(|f| element(&self.0, f)).collect::<PyResult<Vec<_>>>()?,
        );
        Ok(Ideal(
            ideal.map_err(raised)?,
            given.iter().try_fold(false, |any, f| is_rounded(f).map(|own| any || own))?,
        ))
    }

    fn __repr__(&self, py: Python) -> PyResult<String> {
        let (names, parameters) = (self.0.names().join(","), self.0.parameters().join(","));
        let parameters =
            if parameters.is_empty() { parameters } else { format!(", parameters='{parameters}'") };
        let roots = if self.0.roots().is_empty() {
            String::new()
        } else {
            format!(", roots={}", self.roots(py)?)
        };
        Ok(format!(
            "Ring('{names}', characteristic={}, order={}{parameters}{roots})",
            self.characteristic(),
            self.order(py)?.repr()?
        ))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Bound<'py, PyType>, Object<'py>)> {
        let arguments = (
            self.names(py)?,
            self.characteristic(),
            self.order(py)?,
            self.parameters(py)?,
            self.roots(py)?,
        );
        Ok((py.get_type::<Self>(), arguments.into_bound_py_any(py)?))
    }
}
