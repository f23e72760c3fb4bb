//! The rules that choose a route and a proof. They compute nothing and never look at a clock.

use std::sync::LazyLock;

use super::survey::{ModularSurvey, Survey};
use super::{Given, Method, ProofArgument, Task, TracePrime, Treatment};
use crate::groebner::quotient::FiniteAlgebra;
use crate::groebner::{Algorithm, Selection, Strategy};
use crate::lifting::Rigour;
use crate::poly::{Field, OrderKey};

/// A way to a basis.
#[derive(Clone, Debug, PartialEq)]
pub enum Route {
    /// The given polynomials are a basis already, and are only inter-reduced.
    AsGiven,
    /// One run of an algorithm, which skips what is zero modulo a prime if it has a trace.
    Direct {
        strategy: Strategy,
        homogenise: bool,
        trace: Option<TracePrime>,
    },
    /// F4 modulo one prime, whose trace is then lifted to Q.
    MultiModular {
        selection: Selection,
        homogenise: bool,
    },
    /// The grevlex basis first, and then a change of order.
    ViaGrevlex,
    /// The generators define a graph, and so are a basis for a weighted order. Then a change of order.
    ViaGraph,
    /// A change of order by linear algebra in a finite quotient.
    Fglm,
    /// A change of order by F4 on the homogenised basis, whose Hilbert series is known.
    HilbertDriven,
    /// A change of order by Buchberger's algorithm over Q on the homogenised basis, with a trace.
    HilbertTrace,
    /// The echelon form of the linear generators, and then the basis of the others modulo that.
    LinearFirst,
    /// A basis for each part that has no variable in common with the others.
    ByParts,
    ParametersAsVariables,
    /// The basis with fewer parameters, where the others only give a scale.
    WithoutScales,
    RootsAsVariables,
    /// Buchberger's algorithm with each element made monic over the number field.
    RootsAsCoefficients {
        strategy: Strategy,
        homogenise: bool,
        trace: Option<TracePrime>,
    },
    /// The first route if it ends within a budget of work, and otherwise the second.
    Attempt {
        budget: u64,
        first: Box<Route>,
        otherwise: Box<Route>,
    },
    /// The route that ends first when all take turns. Each comes with its share of the work.
    Portfolio(Vec<(u64, Route)>),
}

const BUCHBERGER: Route =
    Route::Direct { strategy: Strategy::BUCHBERGER, homogenise: false, trace: None };
const F4: Route = Route::Direct { strategy: Strategy::F4, homogenise: false, trace: None };
const HOMOGENISED_TRACE: Route = Route::Direct {
    strategy: Strategy::BUCHBERGER,
    homogenise: true,
    trace: Some(TracePrime::Any),
};
const BY_DEGREE: Route = Route::MultiModular { selection: Selection::Degree, homogenise: false };
const BY_SUGAR: Route = Route::MultiModular { selection: Selection::Sugar, homogenise: false };
const HOMOGENISED: Route = Route::MultiModular { selection: Selection::Degree, homogenise: true };

/// The work that Buchberger's algorithm gets before any matrix, since it has nothing to set up and nothing to check.
const TINY: u64 = 400_000;
/// The work that Buchberger's algorithm gets before a proof by primes, which needs many of them for each little step.
const SMALL: u64 = 3_000_000;
/// The work that Buchberger's algorithm gets before a proof by primes for as long as its coefficients stay short.
const LARGE: u64 = 1 << 33;
/// Up to so many solutions, FGLM is proved and has no rival.
pub const FEW_POINTS: usize = 20;
/// From so many solutions on, FGLM is slow enough to try Buchberger's algorithm first.
const MANY_POINTS: usize = 500;

/// Whether every basis that could be certified is. A build with assertions does so when `RASIR_CERTIFY`
/// is set, so that `benches/sweep.py` reaches the certificate with small ideals.
pub fn forces_certificates() -> bool {
    static IS_SET: LazyLock<bool> = LazyLock::new(|| std::env::var_os("RASIR_CERTIFY").is_some());
    cfg!(debug_assertions) && *IS_SET
}

fn attempt(budget: u64, first: Route, otherwise: Route) -> Route {
    Route::Attempt { budget, first: first.into(), otherwise: otherwise.into() }
}

pub fn route(task: &Task, survey: &Survey) -> Route {
    let (method, field) = (task.method, &task.ring.field);
    let as_coefficients = method.treatment == Treatment::AsCoefficients;
    let as_variables = method.treatment == Treatment::AsVariables;
    let (homogenise, trace) = (method.homogenise == Some(true), method.trace.clone());
    let has_roots = !field.tower().is_empty();
    match method.strategy {
        // A generator that is a number could be taken for a defining polynomial.
        _ if has_roots && (survey.scalar || !task.ring.algebra.is_plain()) => {
            Route::RootsAsVariables
        }
        Some(strategy)
            if has_roots && strategy.algorithm == Algorithm::Buchberger && !as_variables =>
        {
            Route::RootsAsCoefficients { strategy, homogenise, trace }
        }
        None if has_roots && as_coefficients => {
            let (strategy, trace) = (Strategy::BUCHBERGER, Some(TracePrime::Any));
            Route::RootsAsCoefficients { strategy, homogenise: true, trace }
        }
        _ if has_roots => Route::RootsAsVariables,
        _ if field.parameters() > 0 && as_variables => Route::ParametersAsVariables,
        Some(strategy) if method.homogenise.is_none() && may_swell(task, survey) => {
            let run = |homogenise| Route::Direct { strategy, homogenise, trace: trace.clone() };
            attempt(TINY, run(false), Route::Portfolio(vec![(512, run(false)), (128, run(true))]))
        }
        Some(strategy) => Route::Direct { strategy, homogenise, trace },
        None if survey.coprime_heads => Route::AsGiven,
        None if survey.dense_linear => Route::LinearFirst,
        None if survey.falls_apart => attempt(TINY, BUCHBERGER, Route::ByParts),
        None if survey.scaled => Route::WithoutScales,
        None if survey.points.is_some() => for_finite_quotient(task, survey),
        None if field.parameters() > 0 => over_parameters(task, survey),
        None => after_buchberger(task, survey, by_matrices(task, survey)),
    }
}

/// Under an order that is not graded, falls in degree can make the coefficients of a plain run double
/// with each new element. Such a run has about a second to itself before the homogenised one joins in.
fn may_swell(task: &Task, survey: &Survey) -> bool {
    !(matches!(task.ring.field, Field::Prime(_))
        || task.ring.order.is_graded()
        || survey.homogeneous)
}

/// FGLM's dense elimination takes the cube of the number of solutions, where a trace of F4 may be far shorter. That
/// is the rule if the new order is near the old one, and the exception for lex.
fn for_finite_quotient(task: &Task, survey: &Survey) -> Route {
    let is_lex = task.ring.order.keys().iter().all(|key| matches!(key, OrderKey::Exponent(_)));
    let linear =
        match survey.dense_fglm && !task.needs_proof() && task.known().ring.order.is_graded() {
            false => Route::Fglm,
            true if is_lex => Route::Portfolio(vec![(6, Route::Fglm), (1, Route::HilbertDriven)]),
            true => Route::Portfolio(vec![(4, Route::HilbertDriven), (1, Route::Fglm)]),
        };
    if survey.points >= Some(MANY_POINTS) { attempt(SMALL, BUCHBERGER, linear) } else { linear }
}

/// Interpolation never meets a swell, but pays for the divisors of each term, which are many where a few terms
/// hold many parameters. It has no proof, and needs a large field. Without it, parameters as coefficients stall
/// when their gcds are hard, and as variables when the basis of that larger ring is mostly needless.
fn over_parameters(task: &Task, survey: &Survey) -> Route {
    if task.ring.characteristic().is_zero() && !task.needs_proof() && !survey.binomial {
        let turns = vec![(2, by_matrices(task, survey)), (3, BUCHBERGER)];
        return if forces_certificates() {
            by_matrices(task, survey)
        } else {
            attempt(TINY, BUCHBERGER, Route::Portfolio(turns))
        };
    }
    let mut entrants = vec![(1, HOMOGENISED_TRACE), (1, BUCHBERGER)];
    let may_eliminate = task.method.treatment != Treatment::AsCoefficients;
    entrants.extend(may_eliminate.then_some((1, Route::ParametersAsVariables)));
    attempt(SMALL, BUCHBERGER, Route::Portfolio(entrants))
}

/// Whether matrices are reduced modulo primes. Binomials stay binomials, with short rows and coefficients.
fn by_primes(task: &Task, survey: &Survey) -> bool {
    task.ring.characteristic().is_zero() && !survey.binomial
}

/// The routes by F4, and any that take turns with them.
fn by_matrices(task: &Task, survey: &Survey) -> Route {
    let (by_primes, proves) = (by_primes(task, survey), task.needs_proof());
    let (is_plain, is_graded) = (task.ring.algebra.is_plain(), task.ring.order.is_graded());
    let direct = |lifted: Route| if by_primes { lifted } else { F4 };
    match task.given {
        // The membership of a few members can be far harder to prove than the steps that lead to them.
        Given::Basis(basis) if is_plain && basis.ring.order.is_graded() => match task.eliminated {
            _ if !(by_primes && proves) => Route::HilbertDriven,
            0 => Route::Portfolio(vec![(8, Route::HilbertTrace), (1, Route::HilbertDriven)]),
            _ => Route::Portfolio(vec![(10, Route::HilbertDriven), (1, Route::HilbertTrace)]),
        },
        _ if is_plain && !is_graded => {
            let change = if survey.graph && task.ring.field.is_prime_field() {
                Route::ViaGraph
            } else {
                Route::ViaGrevlex
            };
            // A finite quotient makes the change of order cheap. Otherwise it is much like the direct run.
            Route::Portfolio(if by_primes && !proves {
                if survey.may_be_finite {
                    vec![(3, change), (1, BY_SUGAR)]
                } else {
                    vec![(3, BY_SUGAR), (1, change)]
                }
            } else {
                vec![(3, change), (1, BUCHBERGER)]
            })
        }
        // Homogenising keeps the degrees low in some runs, and only adds to the work in others.
        _ if !is_graded && !survey.homogeneous => {
            let trace = by_primes.then_some(TracePrime::Any);
            let traced = Route::Direct { strategy: Strategy::F4, homogenise: true, trace };
            let homogenised = if by_primes && !proves { HOMOGENISED } else { traced };
            Route::Portfolio(vec![(2, homogenised), (1, direct(BY_SUGAR)), (1, BUCHBERGER)])
        }
        // After a fall in degree, the steps that are proved may swell where those of a homogenised run do not.
        _ if by_primes && proves => {
            let homogenised = (!survey.homogeneous).then_some((32, HOMOGENISED));
            Route::Portfolio(
                [(64, BY_DEGREE), (8, BUCHBERGER)].into_iter().chain(homogenised).collect(),
            )
        }
        _ => direct(BY_DEGREE),
    }
}

/// Buchberger's algorithm needs no check, and while its coefficients are short it beats a proof by primes.
fn after_buchberger(task: &Task, survey: &Survey, matrices: Route) -> Route {
    let proves = by_primes(task, survey) && task.needs_proof();
    let budget = if proves { SMALL } else { TINY };
    let is_short = survey.terms as u64 * 200 <= budget;
    // A square system mostly has a cheap proof by primes, and dense matrices.
    let is_square = task.ring.algebra.is_plain() && task.generators().len() == task.ring.nvars();
    let is_graded =
        task.ring.order.is_graded() && (task.ring.algebra.is_plain() || survey.homogeneous);
    if proves && is_graded && !is_square {
        let mut strategy = Strategy::BUCHBERGER;
        strategy.tuning.budget_once_long = Some(if is_short { budget } else { 0 });
        attempt(LARGE, Route::Direct { strategy, homogenise: false, trace: None }, matrices)
    } else if is_short && !forces_certificates() {
        attempt(budget, BUCHBERGER, matrices)
    } else {
        matrices
    }
}

/// The cheapest argument that applies to the candidate from a multi-modular run.
pub fn argument(task: &Task, survey: &ModularSurvey) -> ProofArgument {
    let spares_membership = !survey.falls || survey.integral;
    let prefers_membership =
        task.needs_proof() || task.eliminated > 0 || survey.short_trace || !spares_membership;
    match survey {
        ModularSurvey { complete_intersection: true, .. } if prefers_membership => {
            ProofArgument::CompleteIntersection
        }
        ModularSurvey { regular: true, .. } if prefers_membership => ProofArgument::Flatness,
        ModularSurvey { falls: false, .. } => ProofArgument::Arnold,
        ModularSurvey { integral: true, .. } => ProofArgument::Integrality,
        _ => ProofArgument::Criterion,
    }
}

/// In a small quotient, exact normal forms cost no more than the images that the relations come from.
pub fn rigour_of_fglm(method: &Method, algebra: &FiniteAlgebra) -> Rigour {
    let is_small = algebra.dimension() <= FEW_POINTS && !forces_certificates();
    match method.rigour() {
        _ if !algebra.characteristic().is_zero() => Rigour::Proved,
        Rigour::Certified if is_small || !algebra.can_certify() => Rigour::Proved,
        rigour => rigour,
    }
}
