//! A polynomial by its terms in the variables, whose coefficients are polynomials in the generators of the field.

use itertools::Itertools;

use super::{Generator, Poly, Ring};

/// A monomial in the variables of a ring, with its coefficient.
#[derive(Clone)]
pub struct Term {
    pub monomial: Vec<u32>,
    pub coefficient: Generator,
}

impl Ring {
    /// The greatest term of a non-zero polynomial.
    pub fn head_term(&self, f: &Generator) -> Term {
        let monomial = self.head(f).to_vec();
        let own = f.filter(|exponents| exponents.starts_with(&monomial));
        Term { coefficient: self.terms(&own).swap_remove(0).1, monomial }
    }

    pub fn head_terms(&self, polynomials: &[Generator]) -> Vec<Term> {
        polynomials.iter().map(|g| self.head_term(g)).collect()
    }

    /// The coefficients of all terms.
    pub fn coefficients(&self, f: &Generator) -> Vec<Generator> {
        self.terms(f).into_iter().map(|term| term.1).collect()
    }

    /// The product of a coefficient and a monomial.
    pub fn term(&self, coefficient: &Generator, monomial: &[u32]) -> Generator {
        let mut product = Poly::with_capacity(self.width(), coefficient.len());
        for (exponents, number) in coefficient.terms() {
            product.push(&[monomial, exponents].concat(), number.clone());
        }
        product
    }

    /// A coefficient as a polynomial of this ring.
    pub fn lifted(&self, coefficient: &Generator) -> Generator {
        self.term(coefficient, &vec![0; self.nvars()])
    }

    /// Some coefficients, followed by `polynomials`.
    pub fn joined(&self, coefficients: &[Generator], polynomials: &[Generator]) -> Vec<Generator> {
        coefficients.iter().map(|c| self.lifted(c)).chain(polynomials.iter().cloned()).collect()
    }

    /// The coefficient that `f` is, if no variable occurs in it.
    pub fn as_coefficient(&self, f: &Generator) -> Option<Generator> {
        self.is_scalar(f).then(|| f.select(&(self.nvars()..f.nvars()).collect_vec()))
    }
}
