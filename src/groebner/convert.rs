//! Between plain polynomials and the engine's form.
//!
//! A plain polynomial has the variables of the order first, and then any parameters. Its terms are
//! in lexicographic order, so those with the same monomial in the variables are neighbours.

use std::mem::take;
use std::rc::Rc;

use super::basis::{Basis, Element};
use super::monomial::{Layout, Monomial};
use crate::arith::Integer;
use crate::arith::lanes::LaneField;
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Poly, checked_exponent};

/// The coefficients of one polynomial, from its head down.
#[derive(Clone)]
pub enum Coefficients {
    Numbers(Vec<Integer>),
    /// Polynomials in the parameters.
    Polynomials(Vec<Poly<Integer>>),
}

impl Coefficients {
    pub fn of_monic_factors(field: &LaneField, factors: &[u32]) -> Self {
        Self::Numbers(factors.iter().map(|&factor| field.value_of_negated(factor).into()).collect())
    }
    /// The coefficients of a ring without parameters.
    pub fn into_numbers(self) -> Vec<Integer> {
        match self {
            Self::Numbers(numbers) => numbers,
            Self::Polynomials(_) => unreachable!("a ring with parameters has its own domain"),
        }
    }
}

/// A basis that holds the non-zero `polynomials`, none active, and their coefficients.
pub fn import(
    layout: Layout,
    polynomials: &[Poly<Integer>],
    context: &Context,
) -> Result<(Basis, Vec<Coefficients>)> {
    let mut basis = Basis::new(layout);
    let coefficients =
        polynomials.iter().map(|f| context.check().and_then(|()| push(&mut basis, f)));
    let coefficients = coefficients.collect::<Result<_>>()?;
    Ok((basis, coefficients))
}

/// Stores the monomials of a non-zero polynomial as the next element, and gives its coefficients.
pub fn push(basis: &mut Basis, polynomial: &Poly<Integer>) -> Result<Coefficients> {
    let nvars = basis.layout().nvars();
    let mut terms: Vec<(Monomial, std::ops::Range<usize>)> = Vec::new();
    for (index, exponents) in polynomial.monomials().enumerate() {
        let packed = basis.layout().pack(|variable| exponents[variable].into())?;
        let monomial = basis.table.intern(&packed);
        match terms.last_mut() {
            Some((last, range)) if *last == monomial => range.end += 1,
            _ => terms.push((monomial, index..index + 1)),
        }
    }
    terms.sort_unstable_by(|a, b| basis.table.compare(b.0, a.0));
    basis.push(terms.iter().map(|term| term.0).collect(), 0);
    let number = |index: usize| polynomial.coefficients()[index].clone();
    let in_parameters = |range: std::ops::Range<usize>| {
        let mut coefficient = Poly::with_capacity(polynomial.nvars() - nvars, range.len());
        range.for_each(|index| {
            coefficient.push(&polynomial.exponents(index)[nvars..], number(index))
        });
        coefficient
    };
    Ok(match polynomial.nvars() == nvars {
        true => Coefficients::Numbers(terms.iter().map(|term| number(term.1.start)).collect()),
        false => {
            Coefficients::Polynomials(terms.into_iter().map(|term| in_parameters(term.1)).collect())
        }
    })
}

/// The `elements` as plain polynomials.
pub fn export(
    basis: &Basis,
    elements: &[Element],
    coefficients: impl Fn(Element) -> Coefficients,
    context: &Context,
) -> Result<Vec<Poly<Integer>>> {
    let unpacker = Unpacker::new(basis, elements)?;
    let polynomial = |&element: &Element| {
        context.check()?;
        Ok(unpacker.polynomial(basis.support(element), coefficients(element)))
    };
    elements.iter().map(polynomial).collect()
}

/// The monomials of some elements. They share most, so each is unpacked and sorted only once.
struct Unpacker {
    nvars: usize,
    /// The place of each monomial in the lexicographic order.
    ranks: Vec<u32>,
    /// By rank.
    exponents: Vec<Vec<u32>>,
}

impl Unpacker {
    fn new(basis: &Basis, elements: &[Element]) -> Result<Self> {
        let (layout, mut ranks) = (basis.layout(), vec![0u32; basis.table.len()]);
        elements
            .iter()
            .flat_map(|&element| basis.support(element))
            .for_each(|&m| ranks[m as usize] = 1);
        let unpack = |m: Monomial| {
            Ok((layout.exponents(&basis.table[m]).map(checked_exponent).collect::<Result<_>>()?, m))
        };
        let used = (0..).zip(&ranks).filter(|(_, used)| **used == 1);
        let mut monomials: Vec<(Vec<u32>, Monomial)> =
            used.map(|(m, _)| unpack(m)).collect::<Result<_>>()?;
        monomials.sort_unstable_by(|a, b| b.cmp(a));
        (0..).zip(&monomials).for_each(|(rank, (_, m))| ranks[*m as usize] = rank);
        Ok(Self {
            nvars: layout.nvars(),
            ranks,
            exponents: monomials.into_iter().map(|monomial| monomial.0).collect(),
        })
    }

    fn polynomial(&self, support: &[Monomial], coefficients: Coefficients) -> Poly<Integer> {
        let key = |(&m, index): (&Monomial, u64)| u64::from(self.ranks[m as usize]) << 32 | index;
        let mut keys: Vec<_> = support.iter().zip(0..).map(key).collect();
        keys.sort_unstable();
        let terms =
            keys.iter().map(|&key| (&self.exponents[(key >> 32) as usize], key as u32 as usize));
        match coefficients {
            Coefficients::Numbers(mut numbers) => {
                let mut polynomial = Poly::with_capacity(self.nvars, numbers.len());
                for (exponents, index) in terms {
                    if !numbers[index].is_zero() {
                        polynomial.push(exponents, take(&mut numbers[index]));
                    }
                }
                polynomial
            }
            Coefficients::Polynomials(coefficients) => {
                let mut polynomial = Poly::zero(self.nvars + coefficients[0].nvars());
                for (exponents, index) in terms {
                    for (powers, number) in coefficients[index].terms() {
                        polynomial.push(&[exponents, powers].concat(), number.clone());
                    }
                }
                polynomial
            }
        }
    }
}

/// A member of a basis modulo a small prime, at 8 bytes a term. As a plain polynomial it takes
/// about ten times that, which would be the peak of the whole computation.
pub struct Compact {
    unpacker: Rc<Unpacker>,
    field: LaneField,
    support: Vec<Monomial>,
    factors: Vec<u32>,
    /// One bit for each variable that occurs.
    variables: u64,
}

impl Compact {
    pub(super) const MOST_VARIABLES: usize = 64;

    /// The active elements, given the monic factors of all.
    pub(super) fn of_active(
        mut basis: Basis,
        field: LaneField,
        mut factors: Vec<Vec<u32>>,
    ) -> Result<Vec<Self>> {
        let elements = basis.active();
        let unpacker = Rc::new(Unpacker::new(&basis, &elements)?);
        let bits = |exponents: &Vec<u32>| {
            exponents.iter().rfold(0, |bits, &e| bits << 1 | u64::from(e > 0))
        };
        let bits: Vec<_> = unpacker.exponents.iter().map(bits).collect();
        let compact = |element: Element| {
            let (support, factors) = (
                take(&mut basis.shapes[element as usize].support),
                take(&mut factors[element as usize]),
            );
            let variables =
                support.iter().fold(0, |all, &m| all | bits[unpacker.ranks[m as usize] as usize]);
            Self { unpacker: unpacker.clone(), field, support, factors, variables }
        };
        Ok(elements.into_iter().map(compact).collect())
    }

    pub fn involves(&self, variable: usize) -> bool {
        self.variables >> variable & 1 == 1
    }

    pub fn into_poly(self) -> Poly<Integer> {
        self.unpacker
            .polynomial(&self.support, Coefficients::of_monic_factors(&self.field, &self.factors))
    }
}
