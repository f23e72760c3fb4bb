//! The facts about a task on which the choice of a route and of a proof rests.

use itertools::Itertools;

use super::choose::FEW_POINTS;
use super::scalings::Scalings;
use super::{Given, Task};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::quotient::{FiniteAlgebra, MAX_DIMENSION};
use crate::groebner::{Learnt, complete_intersection, has_codimension};
use crate::poly::{Field, Generator, Poly, Ring, connected_parts};

/// From so many linear generators on, their echelon form repays a route of its own.
const MANY_LINEAR: usize = 8;

/// What the input shows as it stands.
#[derive(Clone, Copy, Debug, Default)]
pub struct Survey {
    /// The number of terms in all generators.
    pub terms: usize,
    pub homogeneous: bool,
    pub binomial: bool,
    /// Whether the generators are not too few, not homogeneous, and vanish on no axis.
    pub may_be_finite: bool,
    pub coprime_heads: bool,
    /// Whether a generator lies in the field.
    pub scalar: bool,
    /// For a given basis over Q or GF(p): its number of solutions, if linear algebra can take them.
    pub points: Option<usize>,
    /// Over Q with many solutions: whether FGLM would eliminate in a dense matrix modulo each prime.
    pub dense_fglm: bool,
    /// Whether the generators are those of a [`Graph`].
    pub graph: bool,
    /// Whether some parameter only gives a [scale](Scalings).
    pub scaled: bool,
    /// Over Q: whether the linear generators make a matrix that is large and dense enough for `linear`.
    pub dense_linear: bool,
    /// Whether no connected part of the generators has all the variables.
    pub falls_apart: bool,
}

impl Survey {
    pub fn of(task: &Task, context: &Context) -> Result<Self> {
        let ring = task.ring;
        if let Given::Basis(basis) = task.given
            && ring.field.is_prime_field()
            && ring.algebra.is_plain()
            && let Some(count) = FiniteAlgebra::dimension_of(&basis.heads(), ring, context)?
            && let Some(count) = count.as_small().filter(|&count| count as usize <= MAX_DIMENSION)
        {
            let dense_fglm = ring.characteristic().is_zero()
                && count as usize > FEW_POINTS
                && !basis.quotient(context)?.is_in_shape(&ring.order, task.eliminated, context)?;
            return Ok(Self { points: Some(count as usize), dense_fglm, ..Self::default() });
        }
        let generators = task.generators();
        let mut in_heads =
            generators.iter().flat_map(|f| ring.head(f).iter().positions(|&e| e > 0));
        let homogeneous = generators.iter().all(|f| ring.is_homogeneous(f));
        let meets_axis = |v: usize| {
            let is_on_axis = |monomial: &[u32]| {
                (0..ring.nvars()).all(|other| other == v || monomial[other] == 0)
            };
            generators.iter().flat_map(|f| f.monomials().rev()).any(is_on_axis)
        };
        let is_plain = ring.algebra.is_plain() && matches!(task.given, Given::Generators(_));
        let linear =
            generators.iter().filter(|f| f.total_degree() == 1).map(Poly::len).collect_vec();
        let has_one_part = || {
            let variables = generators.iter().map(Poly::variables).collect_vec();
            variables.iter().flatten().unique().count() == ring.nvars()
                && connected_parts(variables.into_iter(), ring.nvars()).len() == 1
        };
        Ok(Self {
            dense_linear: is_plain
                && ring.field == Field::Rationals
                && task.eliminated == 0
                && linear.len() >= MANY_LINEAR
                && linear.iter().sum::<usize>() >= linear.len() * (ring.nvars() / 16).max(4),
            falls_apart: is_plain
                && ring.field.is_prime_field()
                && !generators.iter().any(Poly::is_constant)
                && !has_one_part(),
            may_be_finite: generators.len() >= ring.nvars()
                && !homogeneous
                && (0..ring.nvars()).all(meets_axis),
            terms: generators.iter().map(Poly::len).sum(),
            homogeneous,
            binomial: task.input(context).is_binomial(),
            coprime_heads: ring.algebra.is_plain() && in_heads.all_unique(),
            scalar: generators.iter().any(|f| ring.is_scalar(f)),
            points: None,
            dense_fglm: false,
            graph: Graph::of(generators, ring).is_some(),
            scaled: ring.field.parameters() > 0
                && ring.field.tower().is_empty()
                && ring.algebra.is_commutative()
                && !Scalings::of(generators, ring).is_empty(),
        })
    }
}

/// Generators that each give a variable of their own as a polynomial in the remaining ones.
pub struct Graph {
    /// The variable of each.
    pub defined: Vec<usize>,
    /// 1 for a remaining variable, and otherwise the degree of its polynomial.
    pub weights: Vec<u64>,
}

impl Graph {
    pub fn of(generators: &[Generator], ring: &Ring) -> Option<Self> {
        let mut terms_with = vec![0; ring.nvars()];
        for monomial in generators.iter().flat_map(Poly::monomials) {
            terms_with
                .iter_mut()
                .zip(monomial)
                .for_each(|(count, &e)| *count += usize::from(e > 0));
        }
        let mut graph = Self { defined: Vec::new(), weights: vec![1; ring.nvars()] };
        for f in generators {
            let linear =
                f.monomials().filter(|m| m.iter().map(|&e| u64::from(e)).sum::<u64>() == 1);
            let mut variables =
                linear.filter_map(|m| m[..ring.nvars()].iter().position(|&e| e == 1));
            let own = variables.rfind(|&v| terms_with[v] == 1)?;
            graph.defined.push(own);
            graph.weights[own] = f.total_degree();
        }
        Some(graph)
    }
}

/// What a run modulo one prime shows.
#[derive(Clone, Copy, Debug, Default)]
pub struct ModularSurvey {
    /// Whether some element has a lower degree than it would have in a homogenised run.
    pub falls: bool,
    /// Whether no degree falls, and the heads have the Hilbert series of a regular sequence with the
    /// generators' degrees.
    pub complete_intersection: bool,
    /// Whether each generator cuts the dimension by one.
    pub regular: bool,
    /// Whether each variable has a power that is the head of a generator.
    pub integral: bool,
    /// See [`Learnt::has_short_trace`].
    pub short_trace: bool,
}

impl ModularSurvey {
    pub fn of(task: &Task, learnt: &Learnt, context: &Context) -> Result<Self> {
        let (ring, generators, falls) = (task.ring, task.generators(), learnt.falls);
        if !ring.algebra.is_plain() {
            // A commutator of too high a degree would spoil the count of dimensions, as a fall does.
            return Ok(Self { falls: falls || ring.homogenised().is_none(), ..Self::default() });
        }
        let (count, nvars) = (generators.len(), ring.nvars());
        let series = (count < nvars || count == nvars && !falls)
            .then(|| learnt.series(context))
            .transpose()?;
        let expected = || complete_intersection(generators.iter().map(|f| ring.degree(f)));
        let powers = generators
            .iter()
            .filter_map(|f| ring.head(f).iter().positions(|&e| e > 0).exactly_one().ok());
        Ok(Self {
            falls,
            complete_intersection: !falls
                && series.as_ref().is_some_and(|series| *series == expected()),
            regular: match series {
                Some(series) => has_codimension(&series, count),
                None => learnt.bounded_variables() == count,
            },
            short_trace: learnt.has_short_trace(),
            integral: powers.unique().count() == nvars,
        })
    }
}
