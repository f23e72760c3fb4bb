//! `rasir.Polynomial`

use std::hash::{DefaultHasher, Hash, Hasher};

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use rasir::Coordinate;

use crate::convert::{Object, error, exact, fraction, items, name, needs, number, raised, support};
use crate::ring::{Ring, element, elements, operand};
use crate::waiting::compute;

/// Arithmetic on so few pairs of terms is not worth a thread.
const SHORT: usize = 10_000;

/// A polynomial of a Ring, with + - * / and **. A division must be exact.
#[pyclass(module = "rasir", frozen)]
pub struct Polynomial(pub rasir::Polynomial, pub Rounded);

/// Whether a float of so many digits has gone into something that it has probably been rounded.
pub type Rounded = bool;

impl From<rasir::Polynomial> for Polynomial {
    fn from(f: rasir::Polynomial) -> Self {
        Self(f, false)
    }
}

pub fn is_rounded(value: &Object) -> PyResult<Rounded> {
    match value.cast::<Polynomial>() {
        Ok(f) => Ok(f.get().1),
        Err(_) if value.is_instance_of::<pyo3::types::PyInt>() => Ok(false),
        Err(_) => support(value.py(), "is_rounded")?.call1((value,))?.extract(),
    }
}

type Operator =
    fn(&rasir::Polynomial, &rasir::Polynomial) -> Result<rasir::Polynomial, rasir::Error>;
type Term<'py> = (Bound<'py, PyTuple>, Object<'py>);

pub fn wrapped(all: Vec<rasir::Polynomial>) -> Vec<Polynomial> {
    all.into_iter().map(Polynomial::from).collect()
}

impl Polynomial {
    /// A polynomial that is made from this one.
    fn derived(&self, f: rasir::Polynomial) -> Self {
        Self(f, self.1)
    }

    fn apply(&self, given: &Object, operator: Operator) -> PyResult<Py<PyAny>> {
        let py = given.py();
        let Some(other) = operand(self.0.ring(), given)? else { return Ok(py.NotImplemented()) };
        let result = match self.0.term_count().saturating_mul(other.term_count()) < SHORT {
            true => operator(&self.0, &other).map_err(raised)?,
            false => compute(py, || operator(&self.0, &other))?,
        };
        Self(result, self.1 || is_rounded(given)?).into_py_any(py)
    }
}

#[pymethods]
impl Polynomial {
    /// The ring that it lies in.
    #[getter]
    fn ring(&self) -> Ring {
        Ring(self.0.ring().clone())
    }

    /// The exponents and the coefficient of each term, from the head down.
    fn terms<'py>(&self, py: Python<'py>) -> PyResult<Vec<Term<'py>>> {
        self.0
            .terms()
            .into_iter()
            .map(|(exponents, c)| Ok((PyTuple::new(py, exponents)?, exact(py, &c)?)))
            .collect()
    }

    /// The polynomial in the parameters by which its terms are divided.
    fn denominator(&self) -> Self {
        self.0.denominator().into()
    }

    /// The greatest term under the ring's order, with its coefficient.
    fn leading_term(&self) -> PyResult<Self> {
        self.0.leading_term().map(|f| self.derived(f)).map_err(raised)
    }

    /// The greatest common divisor: primitive over Q, monic over GF(p).
    fn gcd(&self, py: Python, other: &Object) -> PyResult<Self> {
        let other = element(self.0.ring(), other)?;
        compute(py, || self.0.gcd(&other)).map(|f| self.derived(f))
    }

    /// The resultant with respect to a variable.
    fn resultant(&self, py: Python, other: &Object, variable: &Object) -> PyResult<Self> {
        let (other, variable) = (element(self.0.ring(), other)?, name(variable)?);
        compute(py, || self.0.resultant(&other, &variable)).map(|f| self.derived(f))
    }

    /// The division algorithm under the ring's order. For a list of divisors, the quotients are a list too.
    fn __divmod__(&self, py: Python, divisors: &Object) -> PyResult<(Py<PyAny>, Self)> {
        let (ring, is_list) = (
            self.0.ring(),
            divisors.is_instance_of::<PyList>() || divisors.is_instance_of::<PyTuple>(),
        );
        let divisors =
            if is_list { elements(ring, divisors)? } else { vec![element(ring, divisors)?] };
        if !is_list && divisors[0].term_count() == 0 {
            return Err(error("division_by_zero", "division by zero".into()));
        }
        let (quotients, remainder) = compute(py, || self.0.divide(&divisors))?;
        let mut quotients: Vec<_> = quotients.into_iter().map(|f| self.derived(f)).collect();
        Ok((
            if is_list {
                quotients.into_py_any(py)?
            } else {
                quotients.remove(0).into_py_any(py)?
            },
            self.derived(remainder),
        ))
    }

    fn __floordiv__(&self, py: Python, divisors: &Object) -> PyResult<Py<PyAny>> {
        self.__divmod__(py, divisors).map(|parts| parts.0)
    }

    fn __mod__(&self, py: Python, divisors: &Object) -> PyResult<Self> {
        self.__divmod__(py, divisors).map(|parts| parts.1)
    }

    /// Its value at a point, such as one that solve has given: a number of the kind of the coordinates.
    fn evaluate<'py>(this: &Bound<'py, Self>, point: &Object<'py>) -> PyResult<Object<'py>> {
        let (py, f, given) = (this.py(), &this.get().0, items(point, "a point")?);
        if given.iter().any(|c| c.hasattr("is_Symbol").unwrap_or(false)) {
            return py.import("rasir._sympy")?.call_method1("value_at", (this, given));
        }
        let (mut coordinates, mut digits) = (Vec::new(), None);
        for c in &given {
            let (re, im, is_exact, own): (Object, Object, bool, Option<u32>) =
                support(py, "parts")?.call1((c,))?.extract()?;
            let (re, im) = fraction(&re)?
                .zip(fraction(&im)?)
                .ok_or_else(|| needs("a number as a coordinate", c))?;
            coordinates.push(if is_exact {
                Coordinate::Exact(re)
            } else {
                Coordinate::Approximate { re, im }
            });
            digits = digits.max(own);
        }
        number(py, &compute(py, || f.evaluate(&coordinates))?, digits)
    }

    /// As evaluate, with the coordinates one by one or as one point.
    #[pyo3(signature = (*point))]
    fn __call__<'py>(
        this: &Bound<'py, Self>,
        point: &Bound<'py, PyTuple>,
    ) -> PyResult<Object<'py>> {
        let is_point = |only: &Object| {
            only.is_exact_instance_of::<PyTuple>() || only.is_instance_of::<PyList>()
        };
        let whole = point.get_item(0).ok().filter(|first| point.len() == 1 && is_point(first));
        Self::evaluate(this, whole.as_ref().unwrap_or(point.as_any()))
    }

    /// The total degree in the variables; -1 for zero.
    fn degree(&self) -> i128 {
        self.0.degree().map_or(-1, i128::from)
    }

    /// The partial derivative.
    fn derivative(&self, variable: &Object) -> PyResult<Self> {
        self.0.derivative(&name(variable)?).map(|f| self.derived(f)).map_err(raised)
    }

    /// The polynomial with a value in place of a variable.
    fn substitute(&self, py: Python, variable: &Object, value: &Object) -> PyResult<Self> {
        let rounded = self.1 || is_rounded(value)?;
        let (variable, value) = (name(variable)?, element(self.0.ring(), value)?);
        compute(py, || self.0.substitute(&variable, &value)).map(|f| Self(f, rounded))
    }

    /// A constant, and the irreducible factors with their multiplicities.
    fn factor<'py>(&self, py: Python<'py>) -> PyResult<(Object<'py>, Vec<(Self, u32)>)> {
        let (constant, factors) = compute(py, || self.0.factor())?;
        Ok((
            exact(py, &constant)?,
            factors.into_iter().map(|(f, count)| (Self::from(f), count)).collect(),
        ))
    }

    /// A SymPy expression, in symbols with the names of the variables.
    fn to_sympy<'py>(this: &Bound<'py, Self>) -> PyResult<Object<'py>> {
        this.py().import("rasir._sympy")?.call_method1("to_sympy", (this,))
    }

    fn __add__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        self.apply(other, |f, g| f + g)
    }

    fn __radd__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        self.__add__(other)
    }

    fn __sub__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        self.apply(other, |f, g| f - g)
    }

    fn __rsub__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        self.apply(other, |f, g| g - f)
    }

    fn __mul__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        self.apply(other, |f, g| f * g)
    }

    fn __rmul__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        self.__mul__(other)
    }

    fn __truediv__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        self.apply(other, |f, g| f / g)
    }

    fn __rtruediv__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        self.apply(other, |f, g| g / f)
    }

    fn __pow__(&self, py: Python, exponent: &Object, modulus: Option<&Object>) -> PyResult<Self> {
        if let Some(modulus) = modulus {
            return Err(needs("no modulus (Ideal.normal_form gives remainders)", modulus));
        }
        match exponent
            .extract()
            .map_err(|_| needs("a natural number below 2^31 as the exponent", exponent))?
        {
            exponent @ ..1000 if self.0.term_count() < 2 => {
                self.0.pow(exponent).map(|f| self.derived(f)).map_err(raised)
            }
            exponent => compute(py, || self.0.pow(exponent)).map(|f| self.derived(f)),
        }
    }

    fn __neg__(&self) -> Self {
        self.derived(-&self.0)
    }

    fn __pos__(&self) -> Self {
        self.derived(self.0.clone())
    }

    fn __bool__(&self) -> bool {
        self.0.term_count() > 0
    }

    fn __eq__(&self, other: &Object) -> PyResult<Py<PyAny>> {
        match operand(self.0.ring(), other) {
            Ok(Some(g)) => (self.0 == g).into_py_any(other.py()),
            _ => Ok(other.py().NotImplemented()),
        }
    }

    /// A constant has the hash of its number.
    fn __hash__(&self, py: Python) -> PyResult<isize> {
        if let Some(value) = self.0.as_rational() {
            return exact(py, &value)?.hash();
        }
        let mut hasher = DefaultHasher::new();
        self.0.hash(&mut hasher);
        Ok(hasher.finish() as isize)
    }

    fn __repr__(&self) -> String {
        self.0.to_string()
    }

    fn _repr_latex_(&self) -> String {
        format!("${}$", self.0.to_latex())
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Object<'py>, Object<'py>)> {
        let parts = (self.ring(), self.terms(py)?, self.denominator().terms(py)?);
        Ok((support(py, "from_parts")?, parts.into_bound_py_any(py)?))
    }
}
