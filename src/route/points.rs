//! From generators over Q straight to a rational univariate representation, with no basis over Q.
//!
//! F4's trace is replayed modulo each prime, and gives the image of the representation there. Its D
//! points are then shown to be solutions, and the solutions to be no more than D.
//!
//! **They are solutions.** That is checked by substitution. If the generators have no common zero at
//! infinity and are as many as the variables, no check is needed: the representation is then made of
//! derivatives of the u-resultant, whose height is known ([Som04]). Each image is that of the true
//! representation, so enough primes leave no other candidate.
//!
//! **There are no others.** Modulo each prime, the standard monomials span the quotient. So at most D
//! solutions are integral there, and they are the known ones. If no degree falls, or each variable is
//! integral, all solutions are integral. Otherwise a further component would lie at infinity modulo all
//! primes that were tried, and their product would bound its height from below; that ends at the
//! arithmetic Bézout bound ([KPS01], corollary 2.11). A proved basis over Q may be cheaper than so many
//! primes, and gets as much work first.

use itertools::Itertools;
use num_traits::ToPrimitive;

use super::survey::ModularSurvey;
use super::{Checks, Given, Method, Task};
use crate::arith::lanes::LaneField;
use crate::arith::{Integer, PrimeField, RingOps};
use crate::context::Context;
use crate::error::Result;
use crate::groebner::quotient::{FiniteAlgebra, UnivariateForm};
use crate::groebner::{self, Ending, Learning, Quotients, Selection};
use crate::lifting::{Lifting, Primes, Residues, until_lucky};
use crate::poly::{Generator, Ring, Univariates};

/// What the run modulo one prime leads to.
pub enum Points {
    /// The proved representation in the last variable.
    Represented(UnivariateForm),
    /// The last variable just fails to separate the solutions, and this one does it.
    SeparatedBy(usize),
    /// The solutions are not finitely many, not simple, or too symmetric for this route.
    Unknown,
}

/// For generators over Q, in a ring that is ordered by grevlex.
pub fn points(
    method: &Method,
    generators: &[Generator],
    ring: &Ring,
    context: &Context,
) -> Result<Points> {
    let generators = &ring.non_zero(generators);
    if generators.len() < ring.nvars().max(2) {
        return Ok(Points::Unknown);
    }
    from_primes(
        &Task::new(ring, Given::Generators(generators), method),
        Primes::seeded_by(generators),
        context,
    )
}

pub(super) fn from_primes(task: &Task, primes: Primes, context: &Context) -> Result<Points> {
    let ring = task.ring;
    let learning = Learning {
        selection: Selection::Degree,
        series: None,
        will_replay: false,
        ending: Ending::Reduced,
    };
    until_lucky(primes, |primes| {
        let (survey, quotients) =
            groebner::learn(task.input(context), learning, (primes.draw(), primes), |learnt| {
                Ok((
                    ModularSurvey::of(task, &learnt, context)?,
                    learnt.into_quotients(ring, context)?,
                ))
            })?;
        let Some(quotients) = &quotients else { return Ok(Some(Points::Unknown)) };
        Ok(match separating_variable(&quotients.learnt, ring.nvars(), context)? {
            None => Some(Points::Unknown),
            Some(variable) if variable + 1 < ring.nvars() => Some(Points::SeparatedBy(variable)),
            Some(_) => represented(task, &survey, quotients, primes, context)?,
        })
    })
}

/// The last one if possible, since multiplying by that variable is nearly free under grevlex.
fn separating_variable(
    algebra: &FiniteAlgebra,
    nvars: usize,
    context: &Context,
) -> Result<Option<usize>> {
    for variable in (0..nvars).rev() {
        match algebra.distinct_values(&algebra.coordinate(variable), 0, context)? {
            values if values == algebra.dimension() => return Ok(Some(variable)),
            values if 2 * values <= algebra.dimension() && variable + 1 == nvars => break,
            _ => {}
        }
    }
    Ok(None)
}

/// `None` if the learning prime has turned out unlucky.
fn represented(
    task: &Task,
    survey: &ModularSurvey,
    quotients: &Quotients,
    primes: &mut Primes,
    context: &Context,
) -> Result<Option<Points>> {
    let (generators, proves) = (task.generators(), task.method.checks == Checks::ALL);
    let (form, count) =
        (quotients.learnt.coordinate(task.ring.nvars() - 1), quotients.learnt.dimension());
    let mut refuted = 0;
    let conclude = |(): &(), residues: &mut Residues| {
        let Some(vectors) = residues.rational(context)? else { return Ok(None) };
        let height = vectors.iter().map(|vector| Integer::height(vector)).max().unwrap_or(0);
        let candidate = UnivariateForm::of_vectors(&vectors);
        if proves && survey.complete_intersection {
            return Ok(residues
                .exceeds(height + resultant_height(generators, count) + 1)
                .then_some(Some(candidate)));
        }
        if !proves || candidate.satisfies(generators, context)? {
            return Ok(Some(Some(candidate)));
        }
        // A trace that has missed a row gives false images modulo every prime.
        refuted += 1;
        Ok((refuted > 2).then_some(None))
    };
    let image = |field: &PrimeField| quotients.form_modulo(&form, field, &context.on_one_thread());
    let lifting = Lifting { cost: quotients.replay.work(), ..Lifting::new(context) };
    let Some(found) = lifting.by_shared_primes(
        &(generators, primes.clone().next().map(|field| field.modulus())),
        &mut *primes,
        image,
        conclude,
    )?
    else {
        return Ok(None);
    };
    let is_all = !proves
        || !survey.falls
        || survey.integral
        || has_no_more(task, &found, quotients, primes, context)?;
    Ok(Some(if is_all { Points::Represented(found) } else { Points::Unknown }))
}

fn log_norm(f: &Generator) -> f64 {
    let norm: Integer = f.primitive_part().coefficients().iter().map(Integer::abs).sum();
    norm.to_f64()
        .filter(|norm| norm.is_finite())
        .map_or(norm.bits() as f64, |norm| norm.log2() + 1e-6)
}

/// A bound on the bits of the u-resultant's specialisation to the eliminant, and of its derivatives
/// that are the numerators, for a complete intersection with so many solutions.
fn resultant_height(generators: &[Generator], count: usize) -> u64 {
    let each: f64 = generators.iter().map(|f| log_norm(f) / f.total_degree() as f64).sum();
    (count as f64 * (each + 1.0)).ceil() as u64 + u64::from(count.ilog2()) + 3
}

/// A bound on the height of the whole variety, in bits.
fn bezout_height(generators: &[Generator], nvars: usize) -> f64 {
    let degrees =
        generators.iter().map(Generator::total_degree).sorted().rev().take(nvars).map(|d| d as f64);
    let height =
        generators.iter().map(|f| f.primitive_part().height_bits()).max().unwrap_or(0) as f64;
    let weighted: f64 = degrees.clone().map(|degree| height / degree).sum();
    degrees.product::<f64>() * (weighted + 2.0 * nvars as f64 * (nvars as f64 + 1.0).log2())
}

/// Whether the points of `found`, which are solutions, can be shown to be all.
fn has_no_more(
    task: &Task,
    found: &UnivariateForm,
    quotients: &Quotients,
    primes: &mut Primes,
    context: &Context,
) -> Result<bool> {
    let count = quotients.learnt.dimension();
    let mut lacking =
        (bezout_height(task.generators(), task.ring.nvars()) / Primes::BITS as f64) as u64 + 1;
    let cost = quotients.replay.work() + (count * count) as u64;
    if let Some(basis) =
        context.within(lacking.saturating_mul(cost) / 2, |context| task.solve(context))?
    {
        return Ok(
            FiniteAlgebra::dimension_of(&basis.heads(), task.ring, context)? == Some(count.into())
        );
    }
    // The known points are integral where the eliminant keeps its degree and its roots apart.
    let counts = |lanes: LaneField| {
        let (field, context) = (lanes.field(), &context.on_one_thread());
        Ok(field.embed(&found.eliminant[count]) != 0
            && Univariates(field)
                .is_squarefree(&Univariates(field).image(&found.eliminant), context)?
            && quotients.replay.modulo(&lanes, context)?.is_some())
    };
    while lacking > 0 {
        let batch = std::iter::repeat_with(|| primes.draw()).take(lacking.min(256) as usize);
        let lucky = context.map(batch, counts)?.into_iter().filter(|&counts| counts).count() as u64;
        context.spend(lucky * cost)?;
        lacking -= lucky;
    }
    Ok(true)
}
