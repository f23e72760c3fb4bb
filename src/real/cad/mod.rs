//! Cylindrical algebraic decomposition ([Col75]): partial, and with equational constraints.
//!
//! | Module | Job |
//! |---|---|
//! | `projection` | the polynomials of each level |
//! | `ordinate`, `sample`, `remainder`, `sections` | exact points, and the signs and roots of polynomials there |
//! | `stack` | the cells over one cell |
//! | `search`, `bands` | the cells on which a formula holds: their samples, and their bounds |
//! | `partition` | the cells of the free variables, refined until signs tell them apart |
//! | `cover` | a short formula for some of these |

mod bands;
mod cover;
mod ordinate;
mod partition;
mod projection;
mod remainder;
mod sample;
mod search;
mod sections;
mod stack;

pub use bands::Band;
pub use ordinate::{Ordinate, between};
pub use partition::{Judge, SignTable};
pub use projection::{CadRequest, Constraints};
pub use sample::Sample;
pub use stack::{Address, Cylinders, SignedCell, Slice};

use super::simplify::Knowledge;
use super::workspace::{Factored, Workspace, variables_of};
use crate::error::Result;
use crate::logic::Proposition;

impl Workspace {
    /// A formula for the existence of values of the `bound` variables at which the `matrix` holds.
    pub fn by_cylinders(
        &self,
        bound: &[usize],
        matrix: &Factored,
        known: &Knowledge,
        is_thorough: bool,
    ) -> Result<Factored> {
        let (bound, free): (Vec<_>, Vec<_>) =
            variables_of([matrix]).into_iter().partition(|v| bound.contains(v));
        let given = &known.about(&free);
        let (formula, levels) = (&Factored::and([given.clone(), matrix.clone()]), free.len());
        let is_open = free.is_empty() && matrix.atoms().all(|atom| atom.1.is_strict());
        let outcome = |cylinders: &Cylinders,
                       formula: &Proposition<Address>,
                       place: &SignedCell,
                       work: &Workspace| match place.level() == levels {
            true => cylinders.visit_solutions(formula, place, work, &mut |_| true).map(Some),
            false => Ok(place.value(formula).filter(|&holds| holds)),
        };
        let request =
            CadRequest { formula, blocks: vec![free, bound], others: Vec::new(), is_open };
        self.partition(
            request,
            &Judge { free: levels, given, otherwise: false, is_thorough, outcome: &outcome },
        )?
        .formula_for(&true, self)
    }
}
