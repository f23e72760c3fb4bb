//! Follows a route.

use itertools::Itertools;

use super::survey::{Graph, Survey};
use super::{
    Basis, Given, Proof, ProofArgument, Route, Step, Task, algebraic, choose, modular, scalings,
    structure, traced,
};
use crate::context::{Context, Entrant};
use crate::error::Result;
use crate::groebner::quotient::FiniteAlgebra;
use crate::groebner::{Ending, Members, minimal_basis};
use crate::lifting::Primes;
use crate::poly::{BlockKind, MonomialOrder};

impl Task<'_> {
    /// The basis, by the route that the rules choose.
    pub fn solve(&self, context: &Context) -> Result<Basis> {
        let mut basis = match self.given {
            Given::Basis(basis) if basis.ring == *self.ring && self.method.strategy.is_none() => {
                basis.clone()
            }
            Given::Generators([]) => {
                Basis::new(self.ring, Vec::new(), Route::AsGiven, Proof::CoprimeHeads)
            }
            given => {
                let basis = choose::route(self, &Survey::of(self, context)?).run(self, context)?;
                if let Given::Basis(known) = given {
                    basis.after(known.steps.clone())
                } else {
                    basis
                }
            }
        };
        if self.eliminated > 0 {
            let mut members = basis.members.into_vec();
            members.retain(|g| g.main_variable().is_none_or(|v| v >= self.eliminated));
            basis.members = members.into();
        }
        debug_assert!(basis.heads().is_sorted_by(|a, b| self.ring.order.compare(a, b).is_lt()));
        Ok(basis)
    }
}

impl Route {
    pub(super) fn run(&self, task: &Task, context: &Context) -> Result<Basis> {
        let found =
            |members: Members, proof| Ok(Basis::new(task.ring, members, self.clone(), proof));
        match self {
            Self::AsGiven => {
                found(minimal_basis(task.input(context), Ending::Reduced)?, Proof::CoprimeHeads)
            }
            Self::Direct { strategy, homogenise, trace } => {
                let (members, proof) =
                    traced::direct(task, strategy, *homogenise, trace.as_ref(), None, context)?;
                found(members, proof)
            }
            Self::MultiModular { selection, homogenise } => {
                let primes = Primes::seeded_by(task.generators());
                let (members, proof) =
                    modular::multi_modular(task, *selection, *homogenise, primes, context)?;
                found(members, proof)
            }
            Self::ViaGrevlex => via_grevlex(task, context),
            Self::ViaGraph => via_graph(task, context),
            Self::Fglm => {
                let algebra = task.known().quotient(context)?;
                let rigour = choose::rigour_of_fglm(task.method, &algebra);
                let members =
                    algebra.basis_for(&task.ring.order, task.eliminated, rigour, context)?;
                found(members.into(), Proof::by(rigour, ProofArgument::KnownSeries))
            }
            Self::HilbertDriven | Self::HilbertTrace => {
                let primes = Primes::seeded_by(task.generators());
                let (members, proof) =
                    modular::hilbert_driven(task, *self == Self::HilbertTrace, primes, context)?;
                found(members, proof)
            }
            Self::LinearFirst => structure::linear_first(task, context),
            Self::ByParts => structure::by_parts(task, context),
            Self::ParametersAsVariables => parameters_as_variables(task, context),
            Self::WithoutScales => scalings::without_scales(task, context),
            Self::RootsAsVariables => algebraic::as_variables(task, context),
            Self::RootsAsCoefficients { strategy, homogenise, trace } => {
                let (members, proof) = algebraic::as_coefficients(
                    task,
                    strategy,
                    *homogenise,
                    trace.as_ref(),
                    context,
                )?;
                found(members, proof)
            }
            Self::Attempt { budget, first, otherwise } => {
                let basis = context.within(*budget, |context| first.run(task, context))?;
                basis.map_or_else(|| otherwise.run(task, context), Ok)
            }
            Self::Portfolio(routes) => context.portfolio(entrants(routes, task).collect()),
        }
    }

    /// This route as a step that only leaves another task.
    pub(super) fn leading_on(self) -> [Step; 1] {
        [Step { route: self, proof: None }]
    }
}

pub(super) fn entrants<'a>(
    routes: &'a [(u64, Route)],
    task: &'a Task,
) -> impl Iterator<Item = Entrant<'a, Basis>> {
    routes.iter().map(|(share, route)| Entrant {
        share: *share,
        run: Box::new(|context| route.run(task, context)),
    })
}

fn via_grevlex(task: &Task, context: &Context) -> Result<Basis> {
    let (order, given) = (&task.ring.order, Given::Generators(task.generators()));
    let grevlex = MonomialOrder::weighted_blocks(
        &[(BlockKind::Grevlex, order.nvars())],
        order.degree_weights(),
    );
    let first = Task::new(&task.ring.with_order(grevlex), given, task.method).solve(context)?;
    // A change of order is less likely to stall than the routes that it takes turns with, and FGLM never does.
    let is_finite = FiniteAlgebra::dimension_of(&first.heads(), &first.ring, context)?.is_some();
    let change = || Task { given: Given::Basis(&first), ..*task }.solve(context);
    let changed = context.favoured(if is_finite { 12 } else { 3 }, change)?;
    Ok(changed.after(Route::ViaGrevlex.leading_on()))
}

fn via_graph(task: &Task, context: &Context) -> Result<Basis> {
    let (ring, generators) = (task.ring, task.generators());
    let Graph { defined, weights } =
        Graph::of(generators, ring).expect("the route was chosen for a graph");
    // With the defined variables first, each is the head of its generator.
    let sources = defined
        .iter()
        .copied()
        .chain((0..ring.nvars()).filter(|v| !defined.contains(v)))
        .collect_vec();
    let sorted_weights = sources.iter().map(|&v| weights[v]).collect_vec();
    let order =
        MonomialOrder::weighted_blocks(&[(BlockKind::Grevlex, ring.nvars())], &sorted_weights);
    let places = (0..ring.nvars()).sorted_by_key(|&place| sources[place]).collect_vec();
    let first = Basis::trusted(generators, &ring.with_order(order.renamed(&places)), context)?;
    Ok(Task { given: Given::Basis(&first), ..*task }
        .solve(context)?
        .after(Route::ViaGraph.leading_on()))
}

/// Theorem 2 of [Nor]: a basis for the larger ring is one over the field of the parameters.
fn parameters_as_variables(task: &Task, context: &Context) -> Result<Basis> {
    let (input, method) = (task.input(context), task.method);
    let larger = &task
        .ring
        .with_parameters_as_variables(&MonomialOrder::grevlex(task.ring.field.parameters()));
    let Some(strategy) = &method.strategy else {
        let basis = Task { ring: larger, given: Given::Generators(input.polynomials), ..*task }
            .solve(context)?;
        let members = minimal_basis(input.with(basis.members.as_slice()), Ending::Reduced)?;
        return Ok(Basis { ring: task.ring.clone(), members, ..basis }
            .after(Route::ParametersAsVariables.leading_on()));
    };
    // Most of the larger basis is redundant over the field, so a candidate is checked only there.
    let prime = method.trace.as_ref().filter(|_| task.ring.characteristic().is_zero());
    let homogenise = method.homogenise == Some(true);
    let (members, proof) = traced::checked(task, prime, context, &|trace| {
        let run = traced::NamedRun { strategy, homogenise, trace, monic: None };
        let basis = run.on(crate::groebner::Input { ring: larger, ..input }, Ending::Minimal)?;
        minimal_basis(input.with(basis.as_slice()), method.ending())
    })?;
    let route = Route::Direct { strategy: *strategy, homogenise, trace: prime.cloned() };
    Ok(Basis::new(task.ring, members, route, proof)
        .after(Route::ParametersAsVariables.leading_on()))
}
