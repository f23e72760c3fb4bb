//! Comprehensive Gröbner systems by the algorithm of [SS06], as algorithm CGS of [KSN] has it.
//!
//! The Gröbner basis of the generators and some equations, with the parameters as the least
//! variables, specialises to a Gröbner basis wherever no head coefficient vanishes (lemma 4). Each
//! factor of these coefficients is one more equation, and starts a branch. Segments overlap, so a
//! branch is skipped if its variety lies in one that is finished; how often that happens depends on
//! the order of the branches (section 6).
//!
//! For a faithful system, the basis is that of `u*F` and `(u-1)*E` for a new greatest variable `u`.
//! In a member `u*p + q`, the witness `p + q` lies in the ideal of F, and equals `p` on V(E).
//!
//! The branches are always those for grevlex on the parameters, since under lex the head coefficients have many
//! more factors. Another order only decides how the segments are presented.
//!
//! Unlike algorithm CGS, we start from no equations even if some generators are free of the main
//! variables: otherwise no segment would cover the points where those do not vanish.

use std::time::{Duration, Instant};

use itertools::Itertools;

use super::description::Segment;
use super::discrete::discrete_system;
use super::minimal::minimal_heads;
use super::space::{Condition, Space};
use crate::arith::Integers;
use crate::error::Result;
use crate::poly::{Generator, MonomialOrder, Ring};
use crate::route::{Method, basis_by};

/// How a branch is recognised as lying within a finished one.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum BranchElimination {
    Never,
    /// This power of each finished equation lies in the branch's ideal.
    Power(u32),
    /// Some power does.
    Radical,
}

pub struct BranchSettings {
    /// Whether every member of every basis lies in the ideal of the generators.
    pub faithful: bool,
    pub method: Method,
    /// The order for which the equations of a segment are a basis, and reduce its members.
    pub parameter_order: MonomialOrder,
    /// For ideals in the parameters alone.
    pub parameter_method: Method,
    /// Whether bases are made minimal and their tails reduced.
    pub reduced: bool,
    pub elimination: BranchElimination,
    /// Whether each branch is split into its irreducible components.
    pub primes: bool,
    /// Whether finitely many points are handed to the discrete algorithm. That is not faithful.
    pub discrete: bool,
    pub largest_first: bool,
}

pub struct Branch {
    /// The path from the root. The numbers of the segments above are its beginnings.
    pub number: Vec<usize>,
    /// The time of its Gröbner basis.
    pub time: Duration,
    pub segment: Segment<Vec<Generator>>,
}

/// How often something happened, and the time that went into it.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub count: usize,
    pub time: Duration,
}

impl Tally {
    fn record(&mut self, happened: bool, time: Duration) {
        self.count += usize::from(happened);
        self.time += time;
    }
}

#[derive(Default)]
pub struct BranchTree {
    pub branches: Vec<Branch>,
    /// Bases of ideals in the parameters alone.
    pub updates: Tally,
    pub reductions: Tally,
    /// Bases over infinitely many, and over finitely many, parameter values.
    pub infinite: Tally,
    pub finite: Tally,
    /// Branches that were skipped before, and after, their basis was computed.
    pub skipped_before: Tally,
    pub skipped_after: Tally,
    /// The most branches that one segment had.
    pub width: usize,
}

pub fn suzuki_sato(
    generators: &[Generator],
    settings: &BranchSettings,
    ring: &Ring,
    space: &Space,
) -> Result<BranchTree> {
    let mut run = BranchSearch {
        settings,
        ring,
        space,
        finished: Vec::new(),
        outcome: BranchTree::default(),
    };
    let root = run.node(generators, space.ideals().basis_in(&space.ring, &space.relations)?)?;
    run.visit(vec![0], generators, root)?;
    if settings.parameter_order != space.ring.order {
        let space = &space.clone().ordered(settings.parameter_order.clone());
        for Branch { segment, .. } in &mut run.outcome.branches {
            segment.zero =
                basis_by(&settings.parameter_method, &segment.zero, &space.ring, &space.context)?
                    .members
                    .into_vec();
            if settings.reduced && !settings.faithful {
                segment.value = space.inter_reduced(&segment.value, &segment.zero, ring)?;
            }
        }
    }
    Ok(run.outcome)
}

/// The Gröbner basis of the generators and some assumed equations.
struct AssumedBasis {
    assumed: Vec<Condition>,
    /// Its members in the parameters alone, and the others.
    zero: Vec<Condition>,
    basis: Vec<Generator>,
    /// In a faithful run, the witnesses of `zero` and then of `basis`.
    witnesses: Vec<Generator>,
    time: Duration,
}

struct BranchSearch<'a> {
    settings: &'a BranchSettings,
    ring: &'a Ring,
    space: &'a Space,
    /// The equations of each variety that is covered, raised to the power of the elimination.
    finished: Vec<Vec<Condition>>,
    outcome: BranchTree,
}

impl BranchSearch<'_> {
    fn visit(
        &mut self,
        mut number: Vec<usize>,
        generators: &[Generator],
        node: AssumedBasis,
    ) -> Result<()> {
        let (ring, space, start) = (self.ring, self.space, Instant::now());
        let has_grown = !space.implies(&node.assumed, &node.zero)?;
        if has_grown && !self.vanish_on(&node.zero, &node.assumed)? {
            let value = match self.settings.faithful {
                true => node.witnesses[..node.zero.len()]
                    .iter()
                    .filter(|w| !w.is_zero())
                    .cloned()
                    .collect(),
                false => vec![ring.one()],
            };
            let nonzero = space.beyond(&node.zero, &node.assumed)?;
            let segment = Segment { zero: node.assumed.clone(), nonzero, value };
            self.add(&number, node.time, segment);
            number.push(0);
        }
        let is_empty = node.zero.iter().any(Condition::is_constant);
        let skipped = is_empty || has_grown && self.is_covered(&node.zero)?;
        self.outcome.skipped_after.record(skipped, start.elapsed());
        if skipped {
            return Ok(());
        }
        let is_finite = space.parameters() == 0
            || node.zero.len() >= space.parameters()
                && space.ideals().ideal(&node.zero)?.dimension()? == Some(0);
        if is_finite { &mut self.outcome.finite } else { &mut self.outcome.infinite }
            .record(true, node.time);
        if is_finite && self.settings.discrete {
            let segments = discrete_system(&node.basis, &node.zero, ring, space)?;
            for (index, segment) in segments.into_iter().enumerate() {
                self.add(&[&number[..], &[index]].concat(), node.time, segment);
            }
            return Ok(());
        }
        let factors = self.head_factors(&node.basis)?;
        let product = space.product(&factors)?;
        let value = self.presented(&node)?;
        self.add(
            &number,
            node.time,
            Segment { zero: node.zero.clone(), nonzero: vec![product], value },
        );
        let generators = if self.settings.faithful { generators } else { &node.basis };
        self.branch(&number, generators, &node.zero, factors)
    }

    /// Covers the parts of the variety of `zero` where one of `factors` vanishes.
    fn branch(
        &mut self,
        number: &[usize],
        generators: &[Generator],
        zero: &[Condition],
        factors: Vec<Condition>,
    ) -> Result<()> {
        let start = Instant::now();
        let branches =
            self.space.context.map(factors, |factor| self.with_equation(zero, factor))?;
        let branches = branches.concat();
        self.outcome.updates.record(true, start.elapsed());
        self.outcome.width = self.outcome.width.max(branches.len());
        // Only without elimination is it known in advance which bases will be needed.
        let eager =
            if self.settings.elimination == BranchElimination::Never { &branches[..] } else { &[] };
        let ready =
            self.space.context.map(eager, |assumed| self.node(generators, assumed.clone()))?;
        let mut ready = ready.into_iter();
        for (index, assumed) in branches.into_iter().enumerate() {
            let start = Instant::now();
            let skipped = self.is_covered(&assumed)?;
            self.outcome.skipped_before.record(skipped, start.elapsed());
            if !skipped {
                let node =
                    ready.next().map_or_else(|| self.node(generators, assumed.clone()), Ok)?;
                self.visit([number, &[index]].concat(), generators, node)?;
                self.finish(assumed)?;
            }
        }
        Ok(())
    }

    fn add(&mut self, number: &[usize], time: Duration, segment: Segment<Vec<Generator>>) {
        let count = self.outcome.branches.len() + 1;
        self.space.reporter.progress(|| {
            let (equations, members) = (segment.zero.len(), segment.value.len());
            format!("segment {count} at {number:?}: {equations} equations, a basis of {members}")
        });
        self.outcome.branches.push(Branch { number: number.to_vec(), time, segment });
    }

    fn node(&self, generators: &[Generator], assumed: Vec<Condition>) -> Result<AssumedBasis> {
        let (ring, space, start) = (self.ring, self.space, Instant::now());
        let (mut basis, witnesses) = if self.settings.faithful {
            self.basis_with_witnesses(generators, &assumed)?
        } else {
            let all = ring.joined(&assumed, generators);
            (
                basis_by(&self.settings.method, &all, &space.whole(ring), &space.context)?
                    .members
                    .into_vec(),
                Vec::new(),
            )
        };
        let zero = basis.iter().map_while(|g| ring.as_coefficient(g)).collect_vec();
        basis.drain(..zero.len());
        Ok(AssumedBasis { assumed, zero, basis, witnesses, time: start.elapsed() })
    }

    fn basis_with_witnesses(
        &self,
        generators: &[Generator],
        assumed: &[Condition],
    ) -> Result<(Vec<Generator>, Vec<Generator>)> {
        let (ring, space, whole) = (self.ring, self.space, self.space.whole(self.ring));
        let old = (1..=whole.order.nvars()).collect_vec();
        let widened = |f: &Generator| f.remap(old.len() + 1, &old);
        let mut all: Vec<_> =
            generators.iter().map(|f| widened(f).mul_power(0, 1)).try_collect()?;
        for equation in assumed.iter().map(|c| widened(&ring.lifted(c))) {
            all.push(equation.mul_power(0, 1)?.sub(&equation, &Integers));
        }
        let ambient = whole.with_order(MonomialOrder::lex(1).then(&whole.order));
        let basis =
            basis_by(&self.settings.method, &all, &ambient, &space.context)?.members.into_vec();
        let parts = |g: &Generator| {
            let [q, p] = [0, 1].map(|power| g.coefficient_of(0, power).select(&old));
            let witness = whole.add(&p, &q);
            (p, witness)
        };
        let (with_u, without): (Vec<_>, Vec<_>) = basis.iter().partition(|g| g.degree(0) == 1);
        let mut members = with_u.into_iter().map(parts).collect_vec();
        // A member free of `u` lies in both ideals. Those with main variables vanish with their heads.
        let head = |f| whole.head(f);
        let divides = |f, g| crate::poly::divides(head(f), head(g));
        let mut shared = without.into_iter().map(|g| g.select(&old)).collect_vec();
        shared.retain(|g| ring.as_coefficient(g).is_some());
        let needed = shared.iter().filter(|g| !members.iter().any(|(p, _)| divides(p, g)));
        let needed = needed.map(|g| (g.clone(), g.clone())).collect_vec();
        members.extend(needed);
        let head = |f: &Generator| f.head(&whole.order).0.to_vec();
        members.sort_by(|a, b| whole.order.compare(&head(&a.0), &head(&b.0)));
        Ok(members.into_iter().unzip())
    }

    /// The factors of the head coefficients, in the order of the selection strategy.
    fn head_factors(&self, basis: &[Generator]) -> Result<Vec<Condition>> {
        let coefficients =
            self.ring.head_terms(basis).into_iter().map(|head| head.coefficient).unique();
        let factors: Vec<_> =
            coefficients.map(|c| self.space.factors(&c)).flatten_ok().try_collect()?;
        let order = &self.space.ring.order;
        let mut factors = factors.into_iter().unique().collect_vec();
        factors.sort_by(|f, g| {
            let by_head = order.compare(f.head(order).0, g.head(order).0);
            let by_head = if self.settings.largest_first { by_head.reverse() } else { by_head };
            by_head.then_with(|| f.coefficients().cmp(g.coefficients()))
        });
        Ok(factors)
    }

    /// The basis that is shown for a node.
    fn presented(&mut self, node: &AssumedBasis) -> Result<Vec<Generator>> {
        let (ring, space, start) = (self.ring, self.space, Instant::now());
        let shown =
            if self.settings.faithful { &node.witnesses[node.zero.len()..] } else { &node.basis };
        if !self.settings.reduced {
            return Ok(shown.to_vec());
        }
        let minimal = minimal_heads(&ring.head_terms(&node.basis));
        let pick =
            |all: &[Generator]| minimal.iter().map(|group| all[group[0]].clone()).collect_vec();
        let reduced = if self.settings.faithful {
            space.inter_reduced_alike(pick(&node.basis), pick(shown), ring)?
        } else {
            space.inter_reduced(&pick(shown), &node.zero, ring)?
        };
        self.outcome.reductions.record(true, start.elapsed());
        Ok(reduced)
    }

    /// The equations of the branches in which `factor` vanishes as well as `zero`.
    fn with_equation(&self, zero: &[Condition], factor: Condition) -> Result<Vec<Vec<Condition>>> {
        let (space, all) = (self.space, [zero, &[factor]].concat());
        let basis = |generators: &[Condition]| {
            Ok(basis_by(&self.settings.parameter_method, generators, &space.ring, &space.context)?
                .members
                .into_vec())
        };
        let all = basis(&all)?;
        if all.iter().any(Condition::is_constant) {
            return Ok(Vec::new());
        }
        if !self.settings.primes {
            return Ok(vec![all]);
        }
        let primes = space.ideals().ideal(&all)?.minimal_primes()?;
        primes.into_iter().map(|prime| basis(&prime.into_basis())).collect()
    }

    /// Whether all `conditions` vanish on the variety of the Gröbner basis `zero`.
    fn vanish_on(&self, conditions: &[Condition], zero: &[Condition]) -> Result<bool> {
        let rest = self.space.beyond(conditions, zero)?;
        // Linear equations generate a prime ideal.
        if rest.is_empty() || zero.iter().all(|g| g.total_degree() == 1) {
            return Ok(rest.is_empty());
        }
        let ideal = self.space.ideals().ideal(zero)?;
        rest.iter().try_fold(true, |all, c| Ok(all && ideal.radical_contains(c)?))
    }

    fn finish(&mut self, equations: Vec<Condition>) -> Result<()> {
        let space = self.space;
        let powers = match self.settings.elimination {
            BranchElimination::Never => return Ok(()),
            BranchElimination::Radical => equations,
            BranchElimination::Power(power) => {
                let raised = |c: &Condition| c.pow(power, &Integers, &space.context);
                equations.iter().map(raised).map_ok(|c| space.ring.residue(c)).try_collect()?
            }
        };
        self.finished.push(powers);
        Ok(())
    }

    /// Whether the variety of the Gröbner basis `zero` is seen to lie in a finished one.
    fn is_covered(&self, zero: &[Condition]) -> Result<bool> {
        let is_complete = self.settings.elimination == BranchElimination::Radical;
        for equations in &self.finished {
            if self.space.implies(zero, equations)?
                || is_complete && self.vanish_on(equations, zero)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}
