//! The stages that every route is made of: one run of a named algorithm, and inter-reduction.

use super::basis::{Basis, Element, Preference};
use super::buchberger::{Buchberger, Review};
use super::convert::{Coefficients, Compact, export, import};
use super::f4::{self, Elimination, F4, Guide, WordElimination};
use super::homogenise::{dehomogenise, essential_elements, homogenise, is_homogeneous};
use super::method::{Algorithm, Ambient, Method, TracePrime};
use super::modular::{CheckedElimination, Exact, Primes, Store, Trace};
use super::monomial::Layout;
use super::pairs::Selection;
use super::reduce::{Reduction, Specialisation, Tuning, make_primitive, reduction};
use super::signature::{Outcome, signature_basis};
use super::{Polynomials, extension};
use crate::arith::Integer;
use crate::arith::lanes::LaneField;
use crate::context::Context;
use crate::error::Result;
use crate::poly::Poly;

/// Non-zero polynomials in a ring, and the context to work on them in.
#[derive(Clone, Copy)]
pub struct Problem<'a> {
    pub polynomials: &'a [Poly<Integer>],
    pub ambient: &'a Ambient,
    pub context: &'a Context,
}

/// The coefficients of a run, with the arithmetic that suits them.
enum Arithmetic<'a> {
    Matrices(Box<dyn Elimination + 'a>),
    Polynomials(Box<dyn Reduction + 'a>),
}

impl Arithmetic<'_> {
    fn elimination(&mut self) -> &mut dyn Elimination {
        match self {
            Self::Matrices(elimination) => &mut **elimination,
            Self::Polynomials(reduction) => &mut **reduction,
        }
    }

    fn inter_reduce(&mut self, basis: &mut Basis, context: &Context) -> Result<()> {
        match self {
            Self::Matrices(elimination) => f4::inter_reduce(basis, &mut **elimination, context),
            Self::Polynomials(reduction) => reduction.inter_reduce(basis),
        }
    }
}

/// The primitive forms of coefficients without parameters.
pub fn exact(coefficients: Vec<Coefficients>) -> Exact {
    let mut exact: Exact = coefficients.into_iter().map(Coefficients::into_numbers).collect();
    for element in &mut exact {
        make_primitive(element);
    }
    exact
}

/// Rational coefficients, ready to be taken modulo primes.
pub fn store(coefficients: Vec<Coefficients>) -> Store {
    let exact = exact(coefficients);
    let primes = Primes::seeded_by(&exact);
    Store::new(exact, primes)
}

impl<'a> Problem<'a> {
    pub fn parameters(&self) -> usize {
        self.ambient.parameters(self.polynomials)
    }

    /// The number of terms in all polynomials.
    pub fn terms(&self) -> usize {
        self.polynomials.iter().map(Poly::len).sum()
    }

    /// Whether the coefficients are plain rationals.
    pub fn is_rational(&self) -> bool {
        self.ambient.characteristic.is_zero() && self.parameters() == 0
    }

    /// Whether no polynomial has over two terms. That lasts through a run, so dense rows are a waste.
    pub fn is_binomial(&self) -> bool {
        self.polynomials.iter().all(|f| f.len() <= 2)
    }

    /// The field of the lane kernel, if the coefficients are in one and dense rows are worthwhile.
    fn lane_field(&self) -> Option<LaneField> {
        let prime = self
            .ambient
            .characteristic
            .as_small()
            .filter(|&p| p > 0 && self.parameters() == 0 && !self.is_binomial());
        LaneField::new(prime? as u64)
    }

    /// The same ring with other polynomials.
    pub fn with<'b>(&'b self, polynomials: &'b [Poly<Integer>]) -> Problem<'b> {
        Problem { polynomials, ..*self }
    }

    /// Runs `work` on the polynomials in the engine's form, again if exponents need more room.
    pub fn in_engine<T>(
        &self,
        mut work: impl FnMut(Basis, Vec<Coefficients>) -> Result<T>,
    ) -> Result<T> {
        let mut counters = None;
        Layout::widening(&self.ambient.order, |layout| {
            // A run that starts again counts from where it started.
            match &counters {
                None => counters = Some(self.context.statistics().clone()),
                Some(counters) => self.context.statistics().clone_from(counters),
            }
            let (mut basis, coefficients) = import(layout, self.polynomials, self.context)?;
            if !self.ambient.characteristic.is_zero() && self.parameters() == 0 {
                basis.preference = Preference::Shortest;
            }
            work(basis, coefficients)
        })
    }

    /// Arithmetic on one polynomial at a time.
    pub fn reduction(
        &self,
        coefficients: Vec<Coefficients>,
        tuning: Tuning,
        trace: Option<&Specialisation>,
    ) -> Result<Box<dyn Reduction + 'a>> {
        let mut reduction = reduction(
            &self.ambient.characteristic,
            self.parameters(),
            tuning,
            trace.cloned(),
            self.context,
        );
        coefficients.into_iter().try_for_each(|coefficients| reduction.push(coefficients))?;
        Ok(reduction)
    }

    /// Arithmetic in the lane kernel where the coefficients allow it; over Q, only with `crt`.
    fn arithmetic(
        &self,
        coefficients: Vec<Coefficients>,
        crt: bool,
        tuning: Tuning,
        trace: Option<&Specialisation>,
    ) -> Result<Arithmetic<'a>> {
        Ok(if let Some(field) = self.lane_field() {
            Arithmetic::Matrices(Box::new(self.word_elimination(field, coefficients)?))
        } else if crt && self.is_rational() && !self.is_binomial() {
            Arithmetic::Matrices(Box::new(CheckedElimination::new(
                store(coefficients),
                self.context,
            )))
        } else {
            Arithmetic::Polynomials(self.reduction(coefficients, tuning, trace)?)
        })
    }

    fn word_elimination(
        &self,
        field: LaneField,
        coefficients: Vec<Coefficients>,
    ) -> Result<WordElimination<'a>> {
        let residues: Vec<_> = coefficients.into_iter().map(Coefficients::into_numbers).collect();
        WordElimination::new(field, &residues, self.context)
    }

    /// The reduced basis by F4, left in the engine's compact form; none unless the order is graded,
    /// the variables are few and the prime is a small one.
    pub fn compact_f4(&self) -> Result<Option<Vec<Compact>>> {
        let (order, context) = (&self.ambient.order, self.context);
        let Some(field) = self
            .lane_field()
            .filter(|_| order.is_graded() && order.nvars() <= Compact::MOST_VARIABLES)
        else {
            return Ok(None);
        };
        self.in_engine(|mut basis, coefficients| {
            let mut word = self.word_elimination(field, coefficients)?;
            F4 { selection: self.selection(), guide: None }.run(&mut basis, &mut word, context)?;
            f4::inter_reduce(&mut basis, &mut word, context)?;
            Compact::of_active(basis, field, word.factors).map(Some)
        })
    }

    /// How F4 selects: by degree where that does no harm, since its batches are then larger.
    pub fn selection(&self) -> Selection {
        if self.ambient.order.is_graded() { Selection::Degree } else { Selection::Sugar }
    }

    /// Runs `homogeneous` on the homogenised polynomials, and brings its basis back.
    pub fn via_homogenisation(
        &self,
        reduced: bool,
        homogeneous: impl FnOnce(Problem) -> Result<Polynomials>,
    ) -> Result<Polynomials> {
        let order = &self.ambient.order;
        let ambient = Ambient { order: order.homogenised(), ..self.ambient.clone() };
        let polynomials = homogenise(self.polynomials, order)?;
        let basis = dehomogenise(
            &homogeneous(Problem {
                polynomials: &polynomials,
                ambient: &ambient,
                context: self.context,
            })?,
            order,
        );
        self.with(&basis).minimal_basis(reduced)
    }

    /// A basis by the method's algorithm; with a trace, a candidate that lies in the ideal.
    pub fn run(&self, method: &Method, trace: Option<&Specialisation>) -> Result<Polynomials> {
        if method.homogenise && !is_homogeneous(self.polynomials, &self.ambient.order) {
            return self.via_homogenisation(method.reduced, |problem| {
                problem.run_as_is(method, trace, None, Ending::Essential)
            });
        }
        self.run_as_is(
            method,
            trace,
            None,
            if method.reduced { Ending::Reduced } else { Ending::Minimal },
        )
    }

    pub fn run_as_is(
        &self,
        method: &Method,
        trace: Option<&Specialisation>,
        guide: Option<Guide>,
        ending: Ending,
    ) -> Result<Polynomials> {
        let (tuning, context) = (method.tuning, self.context);
        // A named prime may be small, and would then miss terms of the supports that a replay needs.
        if let (Algorithm::F4 { crt: true }, TracePrime::Any, Some(trace)) =
            (method.algorithm, &method.trace, trace)
            && self.is_rational()
            && let Some(field) = LaneField::new(trace.field.modulus())
        {
            return self.replayed(field, ending);
        }
        self.in_engine(|mut basis, coefficients| {
            let swells = basis.preference == Preference::Oldest
                && matches!(method.algorithm, Algorithm::Buchberger);
            if swells || !self.ambient.order.is_graded() {
                basis.preference = Preference::OldestOfAll;
            }
            let arithmetic = match method.algorithm {
                Algorithm::Buchberger => {
                    let mut reduction = self.reduction(coefficients, tuning, trace)?;
                    let make_monic: Review = &mut |basis, reduction, element| {
                        extension::make_monic(self, basis, reduction, element)
                    };
                    let review = (!self.ambient.roots.is_empty()).then_some(make_monic);
                    Buchberger::new(method, review).run(&mut basis, &mut *reduction, context)?;
                    Arithmetic::Polynomials(reduction)
                }
                Algorithm::Signature(options) => {
                    let mut reduction = self.reduction(coefficients, tuning, trace)?;
                    if let Outcome::Restart(elements) =
                        signature_basis(&mut basis, &mut *reduction, options, context)?
                    {
                        let generators =
                            export(&basis, &elements, |e| reduction.coefficients(e), context)?;
                        drop((basis, reduction));
                        return self.with(&generators).run_as_is(method, trace, guide, ending);
                    }
                    Arithmetic::Polynomials(reduction)
                }
                Algorithm::F4 { .. } | Algorithm::Automatic => {
                    let crt = trace.is_none()
                        && !matches!(method.algorithm, Algorithm::F4 { crt: false });
                    let mut arithmetic = self.arithmetic(coefficients, crt, tuning, trace)?;
                    F4 { selection: self.selection(), guide }.run(
                        &mut basis,
                        arithmetic.elimination(),
                        context,
                    )?;
                    arithmetic
                }
            };
            self.finish(basis, arithmetic, ending)
        })
    }

    /// F4 modulo the prime of `field`, and then its useful rows over Q, by checked Chinese remaindering.
    fn replayed(&self, field: LaneField, ending: Ending) -> Result<Polynomials> {
        self.in_engine(|mut basis, coefficients| {
            let mut trace = Trace::new(store(coefficients), field, self.context)?;
            if !self.ambient.order.is_graded() {
                basis.preference = Preference::OldestOfAll;
            }
            F4 { selection: self.selection(), guide: None }.run(
                &mut basis,
                &mut trace,
                self.context,
            )?;
            if ending == Ending::Reduced {
                f4::inter_reduce(&mut basis, &mut trace, self.context)?;
            }
            let wanted = ending.elements(&basis)?;
            self.export(&basis, &wanted, &trace.replay_over_rationals(&wanted, self.context)?)
        })
    }

    pub fn export(
        &self,
        basis: &Basis,
        elements: &[Element],
        exact: &Exact,
    ) -> Result<Polynomials> {
        export(
            basis,
            elements,
            |element| Coefficients::Numbers(exact[element as usize].clone()),
            self.context,
        )
    }

    /// Drops the redundant members of a basis, and with `reduced` reduces the tails of the others.
    pub fn minimal_basis(&self, reduced: bool) -> Result<Polynomials> {
        self.in_engine(|mut basis, coefficients| {
            basis.minimalise(basis.elements().collect());
            let arithmetic =
                self.arithmetic(coefficients, self.terms() > FEW_TERMS, Tuning::default(), None)?;
            self.finish(basis, arithmetic, if reduced { Ending::Reduced } else { Ending::Minimal })
        })
    }

    fn finish(
        &self,
        mut basis: Basis,
        mut arithmetic: Arithmetic,
        ending: Ending,
    ) -> Result<Polynomials> {
        if ending == Ending::Reduced {
            if basis.preference == Preference::OldestOfAll {
                basis.minimalise(basis.active());
            }
            arithmetic.inter_reduce(&mut basis, self.context)?;
        }
        let elimination = arithmetic.elimination();
        export(
            &basis,
            &ending.elements(&basis)?,
            |element| elimination.coefficients(element),
            self.context,
        )
    }
}

/// Up to this many terms in all, long arithmetic is cheaper than setting up modular matrices.
pub const FEW_TERMS: usize = 400;

/// What a run hands back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Reduced,
    Minimal,
    /// Of a homogenised run, just what survives dehomogenisation.
    Essential,
}

impl Ending {
    pub fn elements(self, basis: &Basis) -> Result<Vec<Element>> {
        if self == Self::Essential { essential_elements(basis) } else { Ok(basis.active()) }
    }
}
