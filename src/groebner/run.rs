//! One run of a named algorithm, and the inter-reduction that ends it.

use super::basis::{Element, PartialBasis, Preference};
use super::buchberger::{Buchberger, Review};
use super::convert::{CoefficientList, export, push};
use super::f4::{self, Elimination, F4, WideElimination, WordElimination};
use super::hilbert::HilbertNumerator;
use super::homogenise::essential_elements;
use super::input::{Input, store};
use super::members::{Compact, Members};
use super::modular::CheckedElimination;
use super::pairs::Selection;
use super::reduce::{Reduction, Rule, Specialisation, Tuning};
use super::signature::{SignatureOptions, SignatureOutcome, signature_basis};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Field, Generator, Ring};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Algorithm {
    Buchberger,
    /// Over Q, with `crt`, rows are reduced by Chinese remaindering; without, one by one in Z.
    F4 {
        crt: bool,
    },
    Signature(SignatureOptions),
}

/// An algorithm with its switches.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Strategy {
    pub algorithm: Algorithm,
    pub tuning: Tuning,
    /// Whether Buchberger's algorithm selects by sugar, and not by degree.
    pub sugar: bool,
    /// Whether Buchberger's algorithm reduces below the head.
    pub tails: bool,
}

impl Strategy {
    pub const BUCHBERGER: Self = Self::new(Algorithm::Buchberger);
    pub const F4: Self = Self::new(Algorithm::F4 { crt: true });

    pub const fn new(algorithm: Algorithm) -> Self {
        Self { algorithm, tuning: Tuning::DEFAULT, sugar: true, tails: true }
    }
}

/// What a run is told beside its input.
#[derive(Clone, Copy, Default)]
pub struct RunOptions<'a> {
    /// What reduces to zero under this map is skipped, so the result is only a candidate.
    pub trace: Option<&'a Specialisation>,
    /// The Hilbert series of the homogeneous input. A degree that has reached it is skipped.
    pub series: Option<&'a HilbertNumerator>,
    /// For Buchberger's algorithm, where the variables of degree 0 stand for algebraic numbers: a
    /// multiple of a polynomial whose head coefficient, once it is reduced, holds none of them.
    pub monic: Option<MonicMap<'a>>,
    /// Pairs and generators of a higher degree are left out, so the result need not be a basis.
    pub max_degree: Option<u64>,
}

type MonicMap<'a> = &'a dyn Fn(&Generator) -> Result<Generator>;

/// What a run hands back.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Ending {
    Reduced,
    Minimal,
    /// Of a homogenised run, just what survives dehomogenisation.
    Essential,
}

impl Ending {
    pub(super) fn elements(self, basis: &PartialBasis) -> Result<Vec<Element>> {
        if self == Self::Essential { essential_elements(basis) } else { Ok(basis.active()) }
    }
}

/// The coefficients of a run, with the arithmetic that suits them.
pub(super) enum RunCoefficients<'a> {
    Words(WordElimination<'a>),
    WideWords(WideElimination<'a>),
    Rationals(CheckedElimination<'a>),
    Polynomials(Box<dyn Reduction + 'a>),
}

impl<'a> RunCoefficients<'a> {
    /// The lane kernel where the coefficients allow it; over Q, only with `crt` and where dense rows
    /// are worthwhile.
    pub fn for_matrices(
        input: Input<'a>,
        coefficients: Vec<CoefficientList>,
        crt: bool,
        tuning: Tuning,
        trace: Option<&Specialisation>,
    ) -> Result<Self> {
        if let Some(field) = input.wide_field() {
            return Ok(Self::WideWords(WideElimination::new(field, coefficients, input.context)));
        }
        Ok(match input.lane_field() {
            Some(field) => Self::Words(input.word_elimination(field, coefficients)?),
            _ if !input.is_binomial() && crt && input.ring.field == Field::Rationals => {
                Self::Rationals(CheckedElimination::new(store(coefficients, None), input.context))
            }
            _ => Self::Polynomials(input.reduction(coefficients, tuning, trace)?),
        })
    }

    pub fn elimination(&mut self) -> &mut dyn Elimination {
        match self {
            Self::Words(elimination) => elimination,
            Self::WideWords(elimination) => elimination,
            Self::Rationals(elimination) => elimination,
            Self::Polynomials(reduction) => &mut **reduction,
        }
    }

    /// The members of a minimal basis.
    fn finish(
        mut self,
        mut basis: PartialBasis,
        ending: Ending,
        context: &Context,
    ) -> Result<Members> {
        if ending == Ending::Reduced {
            if basis.preference == Preference::OldestOfAll {
                basis.minimalise(basis.active());
            }
            match &mut self {
                Self::Polynomials(reduction) => reduction.inter_reduce(&mut basis)?,
                matrices => f4::inter_reduce(&mut basis, matrices.elimination(), context)?,
            }
            debug_assert!(basis.unreduced().is_empty());
        }
        let elements = ending.elements(&basis)?;
        if let Self::Words(word) = self {
            return Ok(Compact::new(basis, &elements, word.field, word.factors)?.into());
        }
        let elimination = self.elimination();
        Ok(export(&basis, &elements, |element| elimination.coefficients(element), context)?.into())
    }
}

/// A Gröbner basis by the strategy's algorithm; with a trace, a candidate that lies in the ideal.
pub fn run(
    input: Input,
    strategy: &Strategy,
    options: RunOptions,
    ending: Ending,
) -> Result<Members> {
    let (Strategy { algorithm, tuning, .. }, context) = (*strategy, input.context);
    debug_assert!(
        options.series.is_none() || input.polynomials.iter().all(|f| input.ring.is_homogeneous(f))
    );
    input.in_engine(|mut basis, coefficients| {
        basis.max_degree = options.max_degree;
        let swells = basis.preference == Preference::Oldest && algorithm == Algorithm::Buchberger;
        if swells || !input.ring.order.is_graded() {
            basis.preference = Preference::OldestOfAll;
        }
        let arithmetic = match algorithm {
            Algorithm::Buchberger => {
                let mut reduction = input.reduction(coefficients, tuning, options.trace)?;
                let review: Review = &mut |basis, reduction, element| match options.monic {
                    Some(monic) => make_monic(basis, reduction, element, monic, context),
                    None => Ok(Some(element)),
                };
                let mut buchberger = Buchberger::new(strategy, review);
                buchberger.series = options.series;
                buchberger.run(&mut basis, &mut *reduction, context)?;
                RunCoefficients::Polynomials(reduction)
            }
            Algorithm::Signature(variant) => {
                let mut reduction = input.reduction(coefficients, tuning, options.trace)?;
                let outcome = signature_basis(&mut basis, &mut *reduction, variant, context)?;
                if let SignatureOutcome::Restart(elements) = outcome {
                    let generators =
                        export(&basis, &elements, |e| reduction.coefficients(e), context)?;
                    drop((basis, reduction));
                    return run(input.with(&generators), strategy, options, ending);
                }
                RunCoefficients::Polynomials(reduction)
            }
            Algorithm::F4 { crt } => {
                let crt = crt && options.trace.is_none();
                let mut arithmetic =
                    RunCoefficients::for_matrices(input, coefficients, crt, tuning, options.trace)?;
                let Ring { field, order, algebra } = input.ring;
                let shortens_end = matches!(field, Field::Prime(_))
                    && order.is_graded()
                    && !order.degree_weights().contains(&0)
                    && algebra.is_plain()
                    && options.series.is_none();
                let f4 = F4 {
                    selection: Selection::for_f4(order),
                    series: options.series,
                    shortens_end,
                };
                f4.run(&mut basis, arithmetic.elimination(), context)?;
                arithmetic
            }
        };
        arithmetic.finish(basis, ending, context)
    })
}

/// Drops the redundant members of a Gröbner basis, and for [`Ending::Reduced`] reduces the others.
pub fn minimal_basis(input: Input, ending: Ending) -> Result<Members> {
    input.in_engine(|mut basis, coefficients| {
        if !input.ring.order.is_graded() {
            basis.preference = Preference::LeastEcart;
        }
        basis.minimalise(basis.elements().collect());
        let crt = input.repays_matrices();
        let arithmetic =
            RunCoefficients::for_matrices(input, coefficients, crt, Tuning::DEFAULT, None)?;
        arithmetic.finish(basis, ending, input.context)
    })
}

/// Replaces `element` by its `monic` multiple, if its head holds a variable of degree 0. The first
/// elements, which are the defining polynomials of those variables, stay as they are.
fn make_monic(
    basis: &mut PartialBasis,
    reduction: &mut dyn Reduction,
    element: Element,
    monic: MonicMap,
    context: &Context,
) -> Result<Option<Element>> {
    let (layout, head) = (basis.layout(), basis.head(element));
    let weights = layout.order().degree_weights();
    let roots = || (0..weights.len()).filter(|&v| weights[v] == 0);
    let is_defining = layout.degree(head) == 0 && basis.heads.insertions() < roots().count();
    if is_defining || roots().all(|v| layout.exponent(head, v) == 0) {
        return Ok(Some(element));
    }
    let product = monic(&export(basis, &[element], |e| reduction.coefficients(e), context)?[0])?;
    let (sugar, unreduced) = (basis.shape(element).sugar, basis.elements().end);
    reduction.push(push(basis, &product)?)?;
    basis.shapes[unreduced as usize].sugar = sugar;
    let whole = basis.itself(unreduced);
    reduction.remainder(basis, &[whole], Rule::FULL)
}
