//! From generators over Q straight to a rational univariate representation, with no basis over Q.
//!
//! F4's trace is replayed modulo each prime, and gives the image of the representation there. Its D
//! points are then shown to be solutions, and the solutions to be no more than D.
//!
//! **They are solutions.** That is shown by substitution.
//!
//! **There are no others.** Modulo each prime, the standard monomials span the quotient. So at most D
//! solutions are integral there, and they are the known ones. If no degree falls, or each variable is
//! integral, all solutions are integral. Otherwise a certificate shows that the standard monomials span the
//! quotient over Q too. For a proof, a further component would have a pole at each prime that was tried, and
//! their product would bound its height from below; that ends at the arithmetic Bézout bound. Where that
//! takes very many primes, a proved basis over Q gets some work first.

use super::heights::bezout_height;
use super::survey::ModularSurvey;
use super::{Checks, Given, Method, Task, choose, modular};
use crate::arith::{PrimeField, RingOps};
use crate::context::Context;
use crate::error::{Error, Result};
use crate::groebner::quotient::{FiniteAlgebra, Satisfied, UnivariateForm};
use crate::groebner::{self, Ending, Learning, Quotients, Selection};
use crate::lifting::{Claim, Lifting, Primes, Residues, Rigour, until_lucky};
use crate::poly::{Generator, Ring, Univariates};

/// What the run modulo one prime leads to.
pub enum Points {
    /// The checked representation in the last variable.
    Represented(UnivariateForm),
    /// The last variable just fails to separate the solutions, and this one does it.
    SeparatedBy(usize),
    /// The solutions are not finitely many, not simple, or too symmetric for this route. The run has given the
    /// basis instead, unless that has to be proved.
    Unknown(Option<Vec<Generator>>),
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
        return Ok(Points::Unknown(None));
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
        keeps_matrices: false,
        ending: Ending::Reduced,
    };
    until_lucky(primes, |primes| {
        let (field, lifting) = (primes.draw(), &primes.clone());
        groebner::learn(task.input(context), learning, (field, lifting), |mut learnt| {
            let survey = ModularSurvey::of(task, &learnt, context)?;
            if let Some(quotients) = &learnt.quotients(ring, context)? {
                match separating_variable(&quotients.learnt, ring.nvars(), context)? {
                    Some(variable) if variable + 1 < ring.nvars() => {
                        return Ok(Some(Points::SeparatedBy(variable)));
                    }
                    Some(_) => return represented(task, &survey, quotients, primes, context),
                    None => {}
                }
            }
            if task.needs_proof() {
                return Ok(Some(Points::Unknown(None)));
            }
            let argument =
                (task.method.checks == Checks::ALL).then(|| choose::argument(task, &survey));
            let basis = modular::lifted(task, learnt, argument, task.input(context))?;
            Ok(basis.map(|(members, _)| Points::Unknown(Some(members.into_vec()))))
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
    let (rigour, nvars) = (task.method.rigour(), task.ring.nvars());
    let form = quotients.learnt.coordinate(nvars - 1);
    let (mut refuted, mut used) = (0, 0);
    let conclude = |(): &(), residues: &mut Residues| {
        let Some(vectors) = residues.rational(context)? else { return Ok(None) };
        let candidate = UnivariateForm::of_vectors(&vectors);
        used = residues.primes() as u64;
        if are_solutions(&candidate, task.generators(), rigour, residues.work, context)? {
            return Ok(Some(Some(candidate)));
        }
        // A trace that has missed a row gives false images modulo every prime.
        refuted += 1;
        Ok((refuted > 2).then_some(None))
    };
    let images = |fields: &[PrimeField], context: &Context| {
        quotients.forms_modulo(&form, fields, &context.on_one_thread())
    };
    let subject = context.keeps_records().then(|| quotients.replay.key());
    let Some(found) = Lifting::new(context).by_batches(
        subject,
        (&mut *primes, quotients.replay.width()),
        images,
        conclude,
    )?
    else {
        return Ok(None);
    };
    let is_all = match rigour {
        _ if !survey.falls || survey.integral => true,
        Rigour::Unchecked => true,
        Rigour::Certified if quotients.certify_span(nvars, context)? => true,
        Rigour::Certified => return Ok(None),
        Rigour::Proved => has_no_more(task, (&found, used), quotients, primes, context)?,
    };
    Ok(Some(if is_all { Points::Represented(found) } else { Points::Unknown(None) }))
}

/// Whether the `equations` vanish at the points of a `form`, whose eliminant is square-free. That is proved if it
/// has to be, or if it takes less than the `work` of finding them.
pub fn are_solutions(
    form: &UnivariateForm,
    equations: &[Generator],
    rigour: Rigour,
    work: u64,
    context: &Context,
) -> Result<bool> {
    let is_cheap = 4 * form.work_to_satisfy(equations).min(u64::MAX / 4) <= work
        && !choose::forces_certificates();
    match rigour {
        Rigour::Unchecked => Ok(true),
        Rigour::Certified if !is_cheap => Satisfied { form, equations }.is_certified(context),
        _ => form.satisfies(equations, context),
    }
}

/// A proved basis takes longer than so many times the primes of the representation.
const BASIS_PRIMES: u64 = 24;

/// Whether the points of `found`, which are solutions and have `used` so many primes, can be shown to be all.
fn has_no_more(
    task: &Task,
    (found, used): (&UnivariateForm, u64),
    quotients: &Quotients,
    primes: &mut Primes,
    context: &Context,
) -> Result<bool> {
    let count = quotients.learnt.dimension();
    let mut lacking = (bezout_height(task.generators()) / Primes::BITS + 1).saturating_sub(used);
    let cost = quotients.replay.work_by_rows() + (count * count) as u64;
    if lacking > BASIS_PRIMES * used
        && let Some(basis) =
            context.within(lacking.saturating_mul(cost) / 2, |context| task.solve(context))?
    {
        return Ok(
            FiniteAlgebra::dimension_of(&basis.heads(), task.ring, context)? == Some(count.into())
        );
    }
    // The known points are integral where the eliminant keeps its degree and its roots apart.
    let counts = |fields: &[PrimeField]| {
        let (context, mut lucky) = (&context.on_one_thread(), 0);
        for (field, image) in fields.iter().zip(quotients.replay.modulo(fields, context)?) {
            let ring = Univariates(field);
            let keeps_degree = image.is_some() && field.embed(&found.eliminant[count]) != 0;
            lucky += u64::from(
                keeps_degree && ring.is_squarefree(&ring.image(&found.eliminant), context)?,
            );
        }
        Ok(lucky)
    };
    while lacking > 0 {
        let size = lacking.min(256);
        let batch: Vec<_> = primes.take(size as usize).collect();
        let lucky: u64 =
            context.map(batch.chunks(quotients.replay.width()), counts)?.into_iter().sum();
        if 2 * lucky < size {
            // It is the learning prime that differs from all others.
            return Err(Error::UnluckyPrime);
        }
        lacking -= lucky;
    }
    Ok(true)
}
