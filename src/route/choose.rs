//! The rules that choose a route and a proof. They compute nothing and never look at a clock.

use super::survey::{ModularSurvey, Survey};
use super::{Checks, Given, Proof, Task, TracePrime, Treatment};
use crate::groebner::{Algorithm, Selection, Strategy};
use crate::poly::Field;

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
    MultiModular(Selection),
    /// The grevlex basis first, and then a change of order.
    ViaGrevlex,
    /// The generators define a graph, and so are a basis for a weighted order. Then a change of order.
    ViaGraph,
    /// A change of order by linear algebra in a finite quotient.
    Fglm,
    /// A change of order by F4 on the homogenised basis, whose Hilbert series is known.
    HilbertDriven,
    /// The same by Buchberger's algorithm over Q, with a trace.
    HilbertTrace,
    ParametersAsVariables,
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

/// Buchberger's algorithm has nothing to set up and nothing to prove. So it gets this much work,
/// which is what the setting up of matrices takes.
const TINY: u64 = 400_000;
/// The same where the other route is a proof by primes, which needs many of them for each little step.
const SMALL: u64 = 3_000_000;
/// The same while the coefficients stay short.
const LARGE: u64 = 1 << 33;
/// From so many solutions on, FGLM is slow enough to try Buchberger's algorithm first.
const MANY_POINTS: usize = 500;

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
        None if field.parameters() > 0 => over_parameters(as_coefficients),
        None if task.ring.algebra.is_plain() => over_prime_field(task, survey),
        None => for_vectors_or_operators(task, survey),
    }
}

/// Under an order that is not graded, falls in degree can make the coefficients of a plain run double
/// with each new element. Such a run has about a second to itself before the homogenised one joins in.
fn may_swell(task: &Task, survey: &Survey) -> bool {
    !(matches!(task.ring.field, Field::Prime(_))
        || task.ring.order.is_graded()
        || survey.homogeneous)
}

/// As coefficients, parameters stall when their gcds are hard. As variables, they stall when the
/// basis of that larger ring is mostly needless. Nothing tells which in advance.
fn over_parameters(as_coefficients: bool) -> Route {
    let mut entrants = vec![(1, HOMOGENISED_TRACE), (1, BUCHBERGER)];
    entrants.extend((!as_coefficients).then_some((1, Route::ParametersAsVariables)));
    attempt(SMALL, BUCHBERGER, Route::Portfolio(entrants))
}

/// No change of order applies here. Under an order that is not graded, homogenising keeps the degrees
/// low in some runs and only adds to the work in others.
fn for_vectors_or_operators(task: &Task, survey: &Survey) -> Route {
    let (by_primes, order) =
        (task.ring.field == Field::Rationals && !survey.binomial, &task.ring.order);
    let selection = if survey.homogeneous { Selection::Degree } else { Selection::for_f4(order) };
    let mut matrices = if by_primes { Route::MultiModular(selection) } else { F4 };
    if selection == Selection::Sugar {
        let trace = by_primes.then_some(TracePrime::Any);
        let homogenised = Route::Direct { strategy: Strategy::F4, homogenise: true, trace };
        matrices = Route::Portfolio(vec![(2, homogenised), (1, matrices), (1, BUCHBERGER)]);
    }
    if by_primes && survey.homogeneous && task.method.checks == Checks::ALL {
        return exactly_while_short(SMALL, matrices);
    }
    attempt(if by_primes { SMALL } else { TINY }, BUCHBERGER, matrices)
}

/// Lifting just the members pays where they are few, as in an elimination. But their membership can be far
/// harder to prove than the steps that lead to them.
fn by_hilbert_series(task: &Task, by_primes: bool) -> Route {
    match (by_primes && task.method.checks == Checks::ALL, task.eliminated) {
        (false, _) => Route::HilbertDriven,
        (true, 0) => Route::Portfolio(vec![(8, Route::HilbertTrace), (1, Route::HilbertDriven)]),
        (true, _) => Route::Portfolio(vec![(10, Route::HilbertDriven), (1, Route::HilbertTrace)]),
    }
}

/// Buchberger's algorithm needs no proof, and while its coefficients are short it beats one by primes.
fn exactly_while_short(budget: u64, otherwise: Route) -> Route {
    let mut strategy = Strategy::BUCHBERGER;
    strategy.tuning.budget_once_long = Some(budget);
    attempt(LARGE, Route::Direct { strategy, homogenise: false, trace: None }, otherwise)
}

fn over_prime_field(task: &Task, survey: &Survey) -> Route {
    let by_primes = task.ring.field == Field::Rationals && !survey.binomial;
    let is_conversion = !task.ring.order.is_graded();
    let matrices = match (task.given, survey.points) {
        // Many points in few terms may need just a few steps.
        (_, Some(points)) if points >= MANY_POINTS => {
            return attempt(SMALL, BUCHBERGER, Route::Fglm);
        }
        (_, Some(_)) => return Route::Fglm,
        (Given::Basis(basis), _) if basis.ring.order.is_graded() => {
            by_hilbert_series(task, by_primes)
        }
        _ if is_conversion && survey.graph && task.ring.algebra.is_commutative() => Route::ViaGraph,
        _ if is_conversion => Route::Portfolio(vec![(3, Route::ViaGrevlex), (1, BUCHBERGER)]),
        _ if by_primes => Route::MultiModular(Selection::Degree),
        _ => F4,
    };
    // The more variables, the sparser the matrices, and the less a proof by primes gains.
    let sparsity = (task.ring.nvars() as u64 / 8).clamp(1, 6).pow(2);
    let budget =
        if by_primes && task.method.checks == Checks::ALL { SMALL * sparsity } else { TINY };
    // A square system mostly has a cheap proof by primes, and dense matrices.
    let is_square = task.generators().len() == task.ring.nvars();
    if budget >= SMALL && !is_square && matches!(matrices, Route::MultiModular(_)) {
        exactly_while_short(if survey.terms as u64 * 200 > SMALL { 0 } else { budget }, matrices)
    } else if survey.terms as u64 * 200 > budget.min(SMALL) {
        matrices
    } else {
        attempt(budget, BUCHBERGER, matrices)
    }
}

/// The cheapest argument that applies to the candidate from a multi-modular run.
pub fn proof(survey: &ModularSurvey) -> Proof {
    match survey {
        ModularSurvey { complete_intersection: true, .. } => Proof::CompleteIntersection,
        ModularSurvey { regular: true, .. } => Proof::Flatness,
        ModularSurvey { falls: false, .. } => Proof::Arnold,
        ModularSurvey { integral: true, .. } => Proof::Integrality,
        _ => Proof::Criterion,
    }
}

/// The share of a lifting, and the routes that take turns with it. After a fall in degree, a replay
/// over Q may swell where another route does not.
pub fn beside_lifting(
    selection: Selection,
    survey: &ModularSurvey,
    proof: Proof,
) -> (u64, Vec<(u64, Route)>) {
    if survey.sparse && selection == Selection::Degree {
        // The lanes would mostly carry zeros, and sparse rows tend to keep short coefficients.
        return (1, vec![(6, BUCHBERGER)]);
    }
    if proof == Proof::Arnold && selection == Selection::Degree {
        // The multipliers of the criterion can be far longer than any coefficient of an exact run.
        return (6, vec![(1, BUCHBERGER)]);
    }
    if !survey.falls || proof == Proof::Integrality || selection == Selection::Sugar {
        return (1, Vec::new());
    }
    // Most liftings end within their first turn.
    (64, vec![(8, BUCHBERGER), (8, Route::MultiModular(Selection::Sugar))])
}
