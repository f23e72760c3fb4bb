//! Between the generators of a ring and the engine's form.

use std::mem::take;

use super::basis::{Element, PartialBasis};
use super::monomial::{Layout, Monomial};
use crate::arith::lanes::LaneField;
use crate::arith::{Integer, Integers};
use crate::context::Context;
use crate::error::Result;
use crate::poly::{Poly, checked_exponent};

/// The coefficients of one polynomial, from its head down.
#[derive(Clone, Hash, serde::Serialize, serde::Deserialize)]
pub enum CoefficientList<C = Integer> {
    Numbers(Vec<C>),
    /// Polynomials in the parameters.
    Polynomials(Vec<Poly<C>>),
}

impl CoefficientList {
    pub fn of_monic_factors(field: &LaneField, factors: &[u32]) -> Self {
        Self::Numbers(factors.iter().map(|&factor| field.value_of_negated(factor).into()).collect())
    }
    /// The coefficients of a monomial, in a ring with so many parameters.
    pub fn one(parameters: usize) -> Self {
        match parameters {
            0 => Self::Numbers(vec![Integer::ONE]),
            _ => Self::Polynomials(vec![Poly::one(parameters, &Integers)]),
        }
    }

    /// The number of integers.
    pub fn terms(&self) -> usize {
        match self {
            Self::Numbers(numbers) => numbers.len(),
            Self::Polynomials(polynomials) => polynomials.iter().map(Poly::len).sum(),
        }
    }

    /// The bits of the longest integer.
    pub fn height(&self) -> u64 {
        match self {
            Self::Numbers(numbers) => Integer::height(numbers),
            Self::Polynomials(polynomials) => {
                polynomials.iter().map(Poly::height_bits).max().unwrap_or(0)
            }
        }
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
) -> Result<(PartialBasis, Vec<CoefficientList>)> {
    let mut basis = PartialBasis::new(layout);
    let coefficients =
        polynomials.iter().map(|f| context.check().and_then(|()| push(&mut basis, f)));
    let coefficients = coefficients.collect::<Result<_>>()?;
    Ok((basis, coefficients))
}

/// Stores the monomials of a non-zero polynomial as the next element, and gives its coefficients.
pub fn push(basis: &mut PartialBasis, polynomial: &Poly<Integer>) -> Result<CoefficientList> {
    debug_assert!(!polynomial.is_zero());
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
        true => CoefficientList::Numbers(terms.iter().map(|term| number(term.1.start)).collect()),
        false => CoefficientList::Polynomials(
            terms.into_iter().map(|term| in_parameters(term.1)).collect(),
        ),
    })
}

/// The `elements` as plain polynomials.
pub fn export(
    basis: &PartialBasis,
    elements: &[Element],
    mut coefficients: impl FnMut(Element) -> CoefficientList,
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
pub struct Unpacker {
    nvars: usize,
    /// The place of each monomial in the lexicographic order.
    ranks: Vec<u32>,
    /// By rank.
    exponents: Vec<Vec<u32>>,
}

impl Unpacker {
    pub fn new(basis: &PartialBasis, elements: &[Element]) -> Result<Self> {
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

    /// A value for each monomial that occurs, by its number.
    pub fn tabulate<T: Clone>(&self, value: impl Fn(&[u32]) -> T) -> Vec<T> {
        let by_rank: Vec<_> = self.exponents.iter().map(|exponents| value(exponents)).collect();
        self.ranks.iter().map(|&rank| by_rank[rank as usize].clone()).collect()
    }

    pub fn exponents(&self, monomial: Monomial) -> &[u32] {
        &self.exponents[self.ranks[monomial as usize] as usize]
    }

    pub fn polynomial(&self, support: &[Monomial], coefficients: CoefficientList) -> Poly<Integer> {
        let key = |(&m, index): (&Monomial, u64)| u64::from(self.ranks[m as usize]) << 32 | index;
        let mut keys: Vec<_> = support.iter().zip(0..).map(key).collect();
        keys.sort_unstable();
        let terms =
            keys.iter().map(|&key| (&self.exponents[(key >> 32) as usize], key as u32 as usize));
        match coefficients {
            CoefficientList::Numbers(mut numbers) => {
                let mut polynomial = Poly::with_capacity(self.nvars, numbers.len());
                for (exponents, index) in terms {
                    if !numbers[index].is_zero() {
                        polynomial.push(exponents, take(&mut numbers[index]));
                    }
                }
                polynomial
            }
            CoefficientList::Polynomials(coefficients) => {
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
