//! The route that `groebner` takes by itself, for coefficients without parameters.
//!
//! - A tiny ideal goes to Buchberger's algorithm, which has nothing to set up. Over Q, that is also
//!   set against the proof for a small ideal (`small`).
//! - Otherwise F4 does the work, over Q by learning a trace and replaying it.
//! - An order that is not graded is reached from grevlex. The homogenised grevlex basis has no
//!   component at infinity and a known Hilbert series, which both guides and proves the second run.
//!
//! Over Q, a candidate G for the ideal I is proved by the cheapest argument that applies:
//!
//! 1. G lies in I, and its heads have the Hilbert series that I is known to have or cannot fall
//!    below: that of a complete intersection, if there are no more generators than variables.
//! 2. G is a Gröbner basis that reduces the generators to zero, and a homogeneous run modulo one
//!    prime has found the same heads ([Arn03]). A run without a fall in degree counts as one.
//! 3. G lies in I and has the heads of the basis modulo one prime, where the codimension equals the
//!    number of generators. The prime and the generators then form a regular sequence at each point,
//!    so Z[x]/I has no p-torsion. A member of I in the standard monomials of G could thus be divided
//!    by p until it gave one modulo p, where there is none.
//! 4. G lies in I, is a Gröbner basis, and reduces the generators to zero.
//!
//! That G lies in I is shown by replaying the trace over Q with a certificate for each step.
//!
//! [Arn03] Arnold, "Modular algorithms for computing Gröbner bases", J. Symbolic Comput. 35 (2003).

use std::time::Duration;

use super::Polynomials;
use super::basis::{Basis, Element, Preference};
use super::f4::{self, F4, Guide, Matrix};
use super::hilbert::{
    HilbertNumerator, complete_intersection, first_difference, has_codimension, hilbert_numerator,
};
use super::homogenise::{degree, is_homogeneous};
use super::method::{Algorithm, Checks, Method};
use super::modular::{Exact, Primes, Store, Trace};
use super::pairs::Selection;
use super::proof::obligations;
use super::stages::{Ending, Problem, exact};
use super::statistics::Counter;
use crate::arith::Integer;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{BlockKind, MonomialOrder, Poly};

/// How long a replay over Q runs before one with another selection is set against it.
const HEAD_START: Duration = Duration::from_secs(2);

/// The Hilbert numerator of the active heads.
fn head_numerator(basis: &Basis, context: &Context) -> Result<HilbertNumerator> {
    let layout = basis.layout();
    let exponents = |(_, head)| layout.exponents(head).map(crate::poly::checked_exponent).collect();
    let heads: Vec<_> = basis.heads.members(layout).map(exponents).collect::<Result<_>>()?;
    hilbert_numerator(&heads, layout.order().degree_weights(), context)
}

impl Problem<'_> {
    pub fn automatic(&self, checks: Checks) -> Result<Polynomials> {
        if let Some(basis) = self.if_tiny()? {
            return Ok(basis);
        }
        let order = &self.ambient.order;
        if !order.is_graded() && !is_homogeneous(self.polynomials, order) {
            let graded = MonomialOrder::weighted_blocks(
                &[(BlockKind::Grevlex, order.nvars())],
                order.degree_weights(),
            );
            let basis = Problem { ambient: &self.ambient.with_order(graded.clone()), ..*self }
                .automatic(checks)?;
            return self.with(&basis).change_order(&graded, checks);
        }
        if self.is_rational() && !self.is_binomial() {
            let by_primes = |context: &Context| {
                let primes = Primes::seeded_by(&self.polynomials);
                Problem { context, ..*self }.multi_modular(checks, primes)
            };
            return match checks == Checks::NONE {
                true => by_primes(self.context),
                false => self.unless_small(by_primes),
            };
        }
        self.run(&Method::new(Algorithm::Automatic), None)
    }

    /// The basis for this ring's order, where the polynomials are one for the order `graded`.
    pub fn change_order(&self, graded: &MonomialOrder, checks: Checks) -> Result<Polynomials> {
        let head = |f: &Poly<Integer>| {
            Some(f.monomials().max_by(|a, b| graded.compare(a, b))?[..graded.nvars()].to_vec())
        };
        let heads: Vec<_> = self.polynomials.iter().filter_map(head).collect();
        let series = hilbert_numerator(&heads, graded.degree_weights(), self.context)?;
        let guide: Guide = &|basis, degree| {
            let reached = head_numerator(basis, self.context)?;
            Ok(first_difference(&reached, &series).is_some_and(|lacking| lacking <= degree))
        };
        self.via_homogenisation(true, |problem| {
            if !problem.is_rational() {
                return problem.run_as_is(
                    &Method::new(Algorithm::Automatic),
                    None,
                    Some(guide),
                    Ending::Essential,
                );
            }
            until_lucky(Primes::seeded_by(&self.polynomials), |primes| {
                problem.learning(
                    F4 { selection: Selection::Degree, guide: Some(guide) },
                    checks,
                    primes,
                    |basis, trace| {
                        if head_numerator(&basis, self.context)? != series {
                            return Err(Error::UnluckyPrime);
                        }
                        let wanted = Ending::Essential.elements(&basis)?;
                        let exact = match checks == Checks::NONE {
                            true => problem.timed_candidate(trace, &wanted)?,
                            false => trace.replay_over_rationals(&basis.active(), self.context)?,
                        };
                        problem.export(&basis, &wanted, &exact)
                    },
                )
            })
        })
    }

    /// Runs F4 modulo the next prime, and hands the trace to `then`.
    fn learning<T>(
        &self,
        f4: F4,
        checks: Checks,
        primes: &mut Primes,
        mut then: impl FnMut(Basis, Trace) -> Result<T>,
    ) -> Result<T> {
        self.in_engine(|mut basis, coefficients| {
            // A proof meets the coefficients of all elements, and those of old reducers are short.
            // A mere candidate meets only the last ones, and small matrices serve it best.
            basis.preference =
                if checks == Checks::NONE { Preference::Shortest } else { Preference::Oldest };
            let mut trace = Trace::new(
                Store::new(exact(coefficients), primes.clone()),
                primes.draw(),
                self.context,
            )?;
            let learn = || f4.run(&mut basis, &mut trace, self.context);
            Counter::CandidateTime.timing(self.context, learn)?;
            then(basis, trace)
        })
    }

    fn timed_candidate(&self, trace: Trace, wanted: &[Element]) -> Result<Exact> {
        Counter::CandidateTime.timing(self.context, || trace.candidate(wanted))
    }

    /// Whether the heads of a homogeneous run have the least Hilbert series possible for the
    /// generators' degrees.
    fn is_complete_intersection(&self, basis: &Basis) -> Result<bool> {
        let degrees = self.polynomials.iter().map(|f| degree(f, &self.ambient.order));
        Ok(self.polynomials.len() <= self.ambient.order.nvars()
            && head_numerator(basis, self.context)? == complete_intersection(degrees))
    }

    /// Whether each generator cuts the dimension by one.
    fn is_regular(&self, basis: &Basis) -> Result<bool> {
        let (layout, count) = (basis.layout(), self.polynomials.len());
        if count >= layout.nvars() {
            let is_power =
                |(_, head): &(_, &[u64])| layout.exponents(head).filter(|&e| e > 0).count() == 1;
            return Ok(basis.heads.members(layout).filter(is_power).count() == count);
        }
        Ok(has_codimension(&head_numerator(basis, self.context)?, count))
    }

    /// Checks the learnt basis modulo its prime, since randomised elimination proves nothing.
    fn confirm_modulo_prime(&self, basis: &mut Basis, trace: &mut Trace) -> Result<()> {
        let generators = basis.elements().take(self.polynomials.len()).collect();
        for batch in obligations(basis, generators, true, self.context)? {
            let vanishes = || trace.vanishes(&Matrix::of_pairs(basis, &batch, self.context)?);
            if !Counter::CheckTime.timing(self.context, vanishes)? {
                return Err(Error::UnluckyPrime);
            }
        }
        Ok(())
    }

    /// The basis over Q, for a graded order or homogeneous generators.
    pub fn multi_modular(&self, checks: Checks, primes: Primes) -> Result<Polynomials> {
        until_lucky(primes, |primes| {
            let (candidate, remaining) = self.candidate(Selection::Degree, checks, primes)?;
            self.accepts(&candidate, remaining)?.then_some(candidate).ok_or(Error::UnluckyPrime)
        })
    }

    /// A candidate from the next prime's trace, and those of the `checks` that it has yet to pass.
    fn candidate(
        &self,
        selection: Selection,
        checks: Checks,
        primes: &mut Primes,
    ) -> Result<(Polynomials, Checks)> {
        let (context, rival_primes) = (self.context, primes.clone());
        self.learning(F4 { selection, guide: None }, checks, primes, |mut basis, mut trace| {
            let fell = basis.shapes[self.polynomials.len()..]
                .iter()
                .any(|shape| shape.sugar > basis.table.degree(shape.support[0]));
            f4::inter_reduce(&mut basis, &mut trace, context)?;
            let wanted = basis.active();
            let membership_suffices =
                checks != Checks::NONE && !fell && self.is_complete_intersection(&basis)?
                    || checks == Checks::ALL
                        && self.is_regular(&basis)?
                        && self.confirm_modulo_prime(&mut basis, &mut trace).map(|()| true)?;
            let by_arnold = !fell && checks == Checks::ALL;
            if !membership_suffices && (by_arnold || !checks.membership) {
                return Ok((
                    self.export(&basis, &wanted, &self.timed_candidate(trace, &wanted)?)?,
                    checks,
                ));
            }
            let replay = |context: &Context| {
                let members =
                    self.export(&basis, &wanted, &trace.replay_over_rationals(&wanted, context)?)?;
                Ok((members, if membership_suffices { Checks::NONE } else { checks }))
            };
            if !fell || selection == Selection::Sugar {
                return replay(context);
            }
            // After a fall in degree, either selection may swell where the other does not.
            let by_sugar = |context: &Context| {
                Problem { context, ..*self }.candidate(
                    Selection::Sugar,
                    checks,
                    &mut rival_primes.clone(),
                )
            };
            context.race(HEAD_START, replay, by_sugar)
        })
    }
}

/// Repeats an attempt that draws its first prime from `primes`, until that prime is lucky.
pub fn until_lucky<T>(
    mut primes: Primes,
    mut attempt: impl FnMut(&mut Primes) -> Result<T>,
) -> Result<T> {
    loop {
        match attempt(&mut primes) {
            Err(Error::UnluckyPrime) => {}
            outcome => return outcome,
        }
    }
}
