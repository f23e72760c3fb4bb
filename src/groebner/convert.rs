//! Between plain polynomials and the engine's form.
//!
//! A plain polynomial has the variables of the order first, and then any parameters. Its terms are
//! in lexicographic order, so those with the same monomial in the variables are neighbours.

use super::basis::{Basis, Element};
use super::monomial::{Layout, Monomial};
use crate::arith::Integer;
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
    // Elements share their monomials, so these are unpacked and sorted once, not for each term.
    let (layout, nvars) = (basis.layout(), basis.layout().nvars());
    let mut ranks = vec![0u32; basis.table.len()];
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

    let polynomial = |&element: &Element| {
        context.check()?;
        let support = basis.support(element).iter().zip(0u64..);
        let mut keys: Vec<_> =
            support.map(|(&m, index)| u64::from(ranks[m as usize]) << 32 | index).collect();
        keys.sort_unstable();
        let terms =
            keys.iter().map(|&key| (&monomials[(key >> 32) as usize].0, key as u32 as usize));
        Ok(match coefficients(element) {
            Coefficients::Numbers(mut numbers) => {
                let mut polynomial = Poly::with_capacity(nvars, numbers.len());
                for (exponents, index) in terms {
                    if !numbers[index].is_zero() {
                        polynomial.push(exponents, std::mem::take(&mut numbers[index]));
                    }
                }
                polynomial
            }
            Coefficients::Polynomials(coefficients) => {
                let mut polynomial = Poly::zero(nvars + coefficients[0].nvars());
                for (exponents, index) in terms {
                    for (powers, number) in coefficients[index].terms() {
                        polynomial.push(&[exponents, powers].concat(), number.clone());
                    }
                }
                polynomial
            }
        })
    };
    elements.iter().map(polynomial).collect()
}
