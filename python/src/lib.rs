//! Python's view of the public API. `../rasir/_native.pyi` has the types of all that is here.

mod convert;
mod datum;
mod ideal;
mod polynomial;
mod ring;
mod session;
mod waiting;

use std::ffi::OsString;

use pyo3::prelude::*;

/// Runs the `rasir` command, and gives its exit status.
#[pyfunction]
fn run_command(py: Python, words: Vec<OsString>) -> u8 {
    py.detach(|| rasir::run_command(words))
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_class::<ring::Ring>()?;
    module.add_class::<polynomial::Polynomial>()?;
    module.add_class::<ideal::Ideal>()?;
    module.add_class::<session::Session>()?;
    module.add_function(wrap_pyfunction!(datum::evaluate, module)?)?;
    module.add_function(wrap_pyfunction!(run_command, module)?)
}
