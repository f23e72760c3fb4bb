//! Questions about real solutions, with exact answers.
//!
//! | Module | Job |
//! |---|---|
//! | `workspace`, `atoms` | irreducible polynomials, and formulas in them |
//! | `simplify`, `shorten` | cheap simplification by known signs; thorough simplification by cells |
//! | `elimination` | the router, virtual substitution, and the use of equations |
//! | `cad` | cylindrical algebraic decomposition |
//! | `count`, `boundary`, `signature` | the number of solutions, by comprehensive systems and Hermite's form |
//! | `points`, `optimum` | solutions, and the least value of a function on them |

mod atoms;
mod boundary;
mod cad;
mod count;
mod elimination;
mod optimum;
mod points;
mod shorten;
mod signature;
mod simplify;
#[cfg(test)]
mod tests;
mod workspace;

pub use cad::Band;
use itertools::{Itertools, chain};
pub use optimum::Infimum;

use self::optimum::Objective;
use self::simplify::Knowledge;
use self::workspace::{Factored, Workspace};
use crate::error::{Error, Result};
use crate::ideal::Ideals;
use crate::logic::{Proposition, Quantifier, Signs};
use crate::poly::Generator;
use crate::roots::Embedding;
use crate::solve::{Conjunction, Count, Problem, Solution, Wanted};

/// The work that each attempt to shorten an answer may take.
const SHORTENING_WORK: u64 = 300 << 20;
/// The work that the cells of three or more parameters may take, before signatures are tried.
const MANY_PARAMETERS_WORK: u64 = 400 << 20;
/// The depth of formulas that the stacks of all threads hold.
const MOST_NESTING: usize = 400;

/// A formula over a field of real numbers.
pub struct Question<'a> {
    /// Its positions are those of the ring, and then one for each variable that a quantifier binds.
    pub formula: &'a Proposition,
    pub bound: usize,
    /// Its positions are the unknowns, the parameters, and the real numbers of the `embedding`.
    pub ring: Ideals<'a>,
    pub embedding: &'a Embedding,
}

/// A question over Q. The constants are further unknowns, which its formula fixes.
struct Posed {
    work: Workspace,
    formula: Factored,
    /// For each position of the question, that of the workspace.
    places: Vec<usize>,
    unknowns: Vec<usize>,
    constants: Vec<usize>,
}

impl Posed {
    /// The unknowns, and then the constants.
    fn variables(&self) -> Vec<usize> {
        [&self.unknowns[..], &self.constants].concat()
    }

    fn without_quantifiers(&self) -> Result<Factored> {
        let (formula, known) = (
            self.formula.clone().quantified(Quantifier::Exists, self.constants.clone()),
            &Knowledge::default(),
        );
        self.work.shortened(&self.work.eliminated(&formula, known)?, known, SHORTENING_WORK)
    }

    /// A formula without quantifiers, in these `positions` of the question.
    fn answer(&self, formula: &Factored, positions: std::ops::Range<usize>) -> Proposition {
        formula
            .renamed(&|f| f.poly.select(&self.places[positions.clone()]), &std::convert::identity)
    }
}

/// As [`Problem::solve`]. Where inequalities occur and real solutions are wanted, cells take turns with its algebra.
pub fn solutions_of(problem: &Problem, wanted: Wanted) -> Result<Vec<Solution>> {
    let Problem { ring, alternatives, embedding } = *problem;
    if wanted == Wanted::Complex
        || !embedding.is_real()
        || alternatives.iter().all(|own| !own.0.is_empty() && own.equations().len() == own.0.len())
    {
        return problem.solve(wanted);
    }
    let formula = &Conjunction::any_of(alternatives);
    let posed = Question { formula, bound: 0, ring, embedding }.posed(0)?;
    let (variables, is_open) = (
        &posed.variables(),
        formula.atoms().all(|atom| atom.1.is_strict()) && !posed.unknowns.is_empty(),
    );
    let by_cells = |work: &Workspace| match wanted {
        Wanted::Samples => work.sample_points(&posed.formula, variables),
        _ if is_open && work.is_satisfiable(&posed.formula)? => {
            Err(Error::InfinitelyManyRealSolutions)
        }
        _ if is_open => Ok(Vec::new()),
        _ => work
            .isolated_points(&posed.formula, variables, variables)?
            .ok_or(Error::InfinitelyManyRealSolutions),
    };
    if is_open {
        return by_cells(&posed.work);
    }
    // That there are infinitely many is an answer, which ends the other way too.
    let settled = |outcome: Result<_>| {
        if matches!(outcome, Err(Error::InfinitelyManyRealSolutions)) {
            Ok(outcome)
        } else {
            outcome.map(Ok)
        }
    };
    let by_algebra = |work: &Workspace| {
        settled(Problem { ring: work.ideals(ring.ring), alternatives, embedding }.solve(wanted))
    };
    posed
        .work
        .race(vec![(4, Box::new(by_algebra)), (1, Box::new(|work| settled(by_cells(work))))])?
}

impl Question<'_> {
    /// The workspace has so many `spare` variables, then the parameters, the unknowns, the constants and the bound variables.
    fn posed(&self, spare: usize) -> Result<Posed> {
        if self.formula.is_deeper_than(MOST_NESTING) {
            return Err(Error::InvalidInput(format!(
                "the formula is nested more than {MOST_NESTING} deep"
            )));
        }
        let (parameters, width) = (self.ring.field.parameters(), self.ring.width());
        let count = width - parameters - self.embedding.values().len();
        let places = chain!(
            parameters..parameters + count,
            0..parameters,
            count + parameters..width + self.bound
        )
        .map(|place| spare + place)
        .collect_vec();
        let work = Workspace::new(spare + places.len(), self.ring.method, self.ring.context);
        let (unknowns, constants) =
            (places[..count].to_vec(), places[count + parameters..width].to_vec());
        let mut parts = vec![work.factored(self.formula, &places)?];
        for ((&v, value), defining) in
            constants.iter().zip(self.embedding.values()).zip(self.embedding.tower())
        {
            parts.extend([
                work.pinned(v, &value.clone().into())?,
                work.atom(&defining.remap(work.width(), &constants), Signs::ZERO)?,
            ]);
        }
        Ok(Posed { work, formula: Factored::and(parts), places, unknowns, constants })
    }

    /// A short equivalent formula over Q without quantifiers, in the positions of the ring.
    pub fn without_quantifiers(&self) -> Result<Proposition> {
        let posed = self.posed(0)?;
        Ok(posed.answer(&posed.without_quantifiers()?, 0..self.ring.width()))
    }

    /// Each number of solutions that occurs, in ascending order, and the formula in the field's generators for where it does.
    pub fn classification(&self) -> Result<Vec<(Proposition, Count)>> {
        let posed = self.posed(0)?;
        let (work, unknowns) = (&posed.work, &posed.variables());
        let by_cells = |work: &Workspace| {
            let table = work.by_counting(
                unknowns,
                &posed.formula,
                &Factored::TRUE,
                std::convert::identity,
            )?;
            work.map(table.rows.iter().map(|row| row.1).sorted().dedup(), |work, count| {
                Ok((table.formula_for(&count, work)?, count))
            })
        };
        let has_many = self.ring.field.parameters() > 2;
        let mut cases = if has_many { work.within(MANY_PARAMETERS_WORK, by_cells)? } else { None };
        if cases.is_none()
            && has_many
            && let Some(all) = work.by_signatures(unknowns, &posed.formula)?
        {
            let occurs = work.map(&all, |work, case| {
                work.within(SHORTENING_WORK, |work| work.is_satisfiable(&case.0))
            })?;
            cases = Some(
                all.into_iter()
                    .zip(occurs)
                    .filter(|pair| pair.1 != Some(false))
                    .map(|pair| pair.0)
                    .collect(),
            );
        }
        work.map(cases.map_or_else(|| by_cells(work), Ok)?, |work, (formula, count)| {
            let formula = work.shortened(&formula, &Knowledge::default(), SHORTENING_WORK / 4)?;
            Ok((posed.answer(&formula, self.ring.nvars()..self.ring.width()), count))
        })
    }

    /// A solution, whose first coordinates are the unknowns. It is rational if the solutions form an open set.
    pub fn one_solution(&self) -> Result<Option<Solution>> {
        let posed = self.posed(0)?;
        posed.work.one_point(&posed.formula, &posed.variables())
    }

    /// The solutions as disjoint cells, each with a band for each variable of the ring in turn.
    pub fn cells(&self) -> Result<Vec<Vec<Band>>> {
        let (count, formula) = (self.ring.nvars(), self.without_quantifiers()?);
        let work = Workspace::new(self.ring.width(), self.ring.method, self.ring.context);
        work.cells(
            &work.factored(&formula, &(0..work.width()).collect_vec())?,
            &(0..count).collect_vec(),
        )
    }

    /// For a quotient of two polynomials of the ring, which has no parameters.
    pub fn infimum(&self, function: [&Generator; 2]) -> Result<Infimum> {
        let posed = self.posed(1)?;
        let (work, [numerator, denominator]) = (
            &posed.work,
            function.map(|f| f.remap(posed.work.width(), &posed.places[..f.nvars()])),
        );
        let formula = &work.simplified(
            &Factored::and([posed.formula.clone(), work.atom(&denominator, Signs::NONZERO)?]),
            &Knowledge::default(),
        )?;
        work.infimum(&Objective {
            numerator: &numerator,
            denominator: &denominator,
            formula,
            variables: &posed.variables(),
            level: 0,
        })
    }
}
