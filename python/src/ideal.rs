//! `rasir.Ideal`

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::types::PyTuple;
use rasir::{BigInt, Coordinate, Sign, SolveOptions};

use crate::convert::{self, Object, names, needs, raised, support};
use crate::polynomial::{Polynomial, Rounded, wrapped};
use crate::ring::{Ring, element, elements};
use crate::waiting::compute;

/// An ideal, as Ring.ideal makes it. It keeps the bases that it has computed; those over Q are proved or certified.
#[pyclass(module = "rasir", frozen)]
pub struct Ideal(pub rasir::Ideal, pub Rounded);

impl From<rasir::Ideal> for Ideal {
    fn from(ideal: rasir::Ideal) -> Self {
        Self(ideal, false)
    }
}

type Operation = fn(&rasir::Ideal, &rasir::Ideal) -> Result<rasir::Ideal, rasir::Error>;

impl Ideal {
    /// Fails if rounding may be all that makes the system inconsistent.
    fn check_rounding(&self, py: Python) -> PyResult<()> {
        if self.1 && compute(py, || self.0.dimension())?.is_none() {
            support(py, "blame_rounding")?.call0()?;
        }
        Ok(())
    }

    /// `other` is an ideal, a list of generators, or one generator.
    fn with(&self, other: &Object, operation: Operation) -> PyResult<Self> {
        let ring = self.0.ring();
        let spanned = |generators| rasir::Ideal::new(ring, generators).map_err(raised);
        let operand = match other.cast::<Self>() {
            Ok(ideal) => ideal.get().0.clone(),
            Err(_) if convert::items(other, "").is_ok() && other.len().is_ok() => {
                spanned(elements(ring, other)?)?
            }
            Err(_) => spanned(vec![element(ring, other)?])?,
        };
        compute(other.py(), || operation(&self.0, &operand)).map(Self::from)
    }
}

#[pymethods]
impl Ideal {
    /// The ring that it lies in.
    #[getter]
    fn ring(&self) -> Ring {
        Ring(self.0.ring().clone())
    }

    /// The given polynomials. Those of a computed ideal are its grevlex basis.
    #[getter]
    fn generators(&self) -> Vec<Polynomial> {
        wrapped(self.0.generators().to_vec())
    }

    /// The reduced basis by ascending head: primitive over Q, monic over GF(p). The default order is the ring's.
    #[pyo3(signature = (order=None))]
    fn groebner_basis(&self, py: Python, order: Option<&Object>) -> PyResult<Vec<Polynomial>> {
        let order = order.map(convert::order).transpose()?;
        let basis = compute(py, || {
            order.map_or_else(|| self.0.groebner_basis(), |order| self.0.groebner_basis_for(order))
        })?;
        self.check_rounding(py).map(|()| wrapped(basis))
    }

    /// The exact remainder by the basis for the ring's order.
    fn normal_form(&self, py: Python, f: &Object) -> PyResult<Polynomial> {
        let f = element(self.0.ring(), f)?;
        compute(py, || self.0.normal_form(&f)).map(Polynomial::from)
    }

    fn __contains__(&self, py: Python, f: &Object) -> PyResult<bool> {
        let f = element(self.0.ring(), f)?;
        compute(py, || self.0.contains(&f))
    }

    /// Whether some power of f is a member.
    fn radical_contains(&self, py: Python, f: &Object) -> PyResult<bool> {
        let f = element(self.0.ring(), f)?;
        compute(py, || self.0.radical_contains(&f))
    }

    /// The Krull dimension of the quotient; -1 for the unit ideal.
    fn dimension(&self, py: Python) -> PyResult<isize> {
        Ok(compute(py, || self.0.dimension())?.map_or(-1, |dimension| dimension as isize))
    }

    /// The degree: in dimension 0, the number of solutions with multiplicity.
    fn degree(&self, py: Python) -> PyResult<BigInt> {
        compute(py, || self.0.degree())
    }

    /// The numerator and the denominator, in t, of the Hilbert series of the quotient by the grevlex heads.
    fn hilbert_series(&self, py: Python) -> PyResult<(Polynomial, Polynomial)> {
        compute(py, || {
            let series = self.0.hilbert_series()?;
            let denominator = series.numerator.ring().parse("1-t")?.pow(series.dimension as u32)?;
            Ok((Polynomial::from(series.numerator), Polynomial::from(denominator)))
        })
    }

    fn __add__(&self, other: &Object) -> PyResult<Self> {
        self.with(other, rasir::Ideal::sum)
    }

    fn __mul__(&self, other: &Object) -> PyResult<Self> {
        self.with(other, rasir::Ideal::product)
    }

    /// The members of both.
    fn intersection(&self, other: &Object) -> PyResult<Self> {
        self.with(other, rasir::Ideal::intersection)
    }

    /// The polynomials that multiply other into this ideal.
    fn quotient(&self, other: &Object) -> PyResult<Self> {
        self.with(other, rasir::Ideal::quotient)
    }

    /// The polynomials that multiply some power of other into this ideal.
    fn saturation(&self, other: &Object) -> PyResult<Self> {
        self.with(other, rasir::Ideal::saturation)
    }

    /// The ideal, in the same ring, of the members that are free of these variables.
    fn eliminate(&self, py: Python, variables: &Object) -> PyResult<Self> {
        let variables = names(variables)?;
        compute(py, || self.0.eliminate(&variables)).map(Self::from)
    }

    /// The polynomials of which some power is a member.
    fn radical(&self, py: Python) -> PyResult<Self> {
        compute(py, || self.0.radical()).map(Self::from)
    }

    /// The ideals of the irreducible components, by descending dimension.
    fn minimal_primes(&self, py: Python) -> PyResult<Vec<Self>> {
        Ok(compute(py, || self.0.minimal_primes())?.into_iter().map(Self::from).collect())
    }

    /// An irredundant primary decomposition, with the isolated components first.
    fn primary_decomposition<'py>(&self, py: Python<'py>) -> PyResult<Vec<Object<'py>>> {
        let (class, parts) =
            (support(py, "Component")?, compute(py, || self.0.primary_decomposition())?);
        parts
            .into_iter()
            .map(|part| class.call1((Self::from(part.primary), Self::from(part.prime))))
            .collect()
    }

    /// The distinct solutions, real ones first; over GF(p), the points with coordinates in that field.
    ///
    /// A rational coordinate is an int or a Fraction. Others are float or complex, or with digits,
    /// Decimal or rasir.Complex. The last three arguments list polynomials that must have that sign.
    #[pyo3(signature = (*, real=false, digits=None, nonzero=None, positive=None, nonnegative=None))]
    fn solve<'py>(
        &self,
        py: Python<'py>,
        real: bool,
        digits: Option<&Object>,
        nonzero: Option<&Object>,
        positive: Option<&Object>,
        nonnegative: Option<&Object>,
    ) -> PyResult<Vec<Bound<'py, PyTuple>>> {
        let digits = digits
            .map(|digits| digits.extract::<u32>().map_err(|_| needs("a number of digits", digits)))
            .transpose()?;
        let mut options = SolveOptions::new().real(real).digits(digits.unwrap_or(17));
        for (list, sign) in
            [(nonzero, Sign::NonZero), (positive, Sign::Positive), (nonnegative, Sign::NonNegative)]
        {
            let all = list.map(|list| elements(self.0.ring(), list)).transpose()?;
            options =
                all.into_iter().flatten().fold(options, |options, f| options.condition(f, sign));
        }
        let point = |point: &Vec<Coordinate>| {
            PyTuple::new(
                py,
                point
                    .iter()
                    .map(|c| convert::number(py, c, digits))
                    .collect::<PyResult<Vec<_>>>()?,
            )
        };
        let points = compute(py, || self.0.solve(&options))?;
        if points.is_empty() {
            self.check_rounding(py)?;
        }
        points.iter().map(point).collect()
    }

    /// The reduced basis over the rational functions of these variables, without denominators.
    fn generic_basis(&self, py: Python, parameters: &Object) -> PyResult<Vec<Polynomial>> {
        let parameters = names(parameters)?;
        compute(py, || self.0.generic_basis(&parameters)).map(wrapped)
    }

    /// A comprehensive Gröbner system: disjoint segments, with the basis for every value of these variables and of the
    /// ring's parameters.
    #[pyo3(signature = (parameters=None))]
    fn cgs<'py>(&self, py: Python<'py>, parameters: Option<&Object>) -> PyResult<Vec<Object<'py>>> {
        let (class, parameters) =
            (support(py, "Segment")?, parameters.map(names).transpose()?.unwrap_or_default());
        let segments = compute(py, || self.0.cgs(&parameters))?.into_iter();
        segments
            .map(|case| {
                class.call1((wrapped(case.zero), wrapped(case.nonzero), wrapped(case.basis)))
            })
            .collect()
    }

    /// Positive weights under which the heads of the generators are pairwise coprime, or None.
    fn sgbd(&self, py: Python) -> PyResult<Option<Vec<BigInt>>> {
        compute(py, || self.0.sgbd())
    }

    fn __eq__(&self, py: Python, other: &Self) -> PyResult<bool> {
        compute(py, || match self.0.equals(&other.0) {
            Err(error) if error.kind() == &rasir::ErrorKind::DifferentRings => Ok(false),
            outcome => outcome,
        })
    }

    fn __repr__(&self) -> String {
        format!("Ideal{}", self.0)
    }

    fn _repr_latex_(&self) -> String {
        let generators: Vec<_> =
            self.0.generators().iter().map(rasir::Polynomial::to_latex).collect();
        format!(r"$\left\langle {} \right\rangle$", generators.join(r",\ "))
    }

    fn __reduce__<'py>(&self, py: Python<'py>) -> PyResult<(Object<'py>, (Vec<Polynomial>,))> {
        Ok((self.ring().into_bound_py_any(py)?.getattr("ideal")?, (self.generators(),)))
    }
}
