//! The polynomial ring: the one value that says what a [`Generator`] means.

use itertools::Itertools;

use super::{Commutation, Field, MonomialOrder, Poly};
use crate::arith::{Integer, Integers};
use crate::context::Context;
use crate::error::Result;

/// A polynomial of a [`Ring`], written out in the ring's variables and then the generators of its
/// field. The terms that share a monomial in the variables are thus neighbours.
pub type Generator = Poly<Integer>;

/// The polynomials over a field, in the variables of a monomial order.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ring {
    pub field: Field,
    pub order: MonomialOrder,
    pub algebra: Commutation,
}

impl Ring {
    pub fn new(field: Field, order: MonomialOrder) -> Self {
        Self { field, order, algebra: Commutation::default() }
    }

    pub fn nvars(&self) -> usize {
        self.order.nvars()
    }

    /// The number of exponents in a term.
    pub fn width(&self) -> usize {
        self.nvars() + self.field.generators()
    }

    pub fn characteristic(&self) -> &Integer {
        self.field.characteristic()
    }

    /// The ring over the same field with another order, which may have other variables.
    pub fn with_order(&self, order: MonomialOrder) -> Self {
        Self { order, ..self.clone() }
    }

    /// Fails unless the order is admissible for `algebra`.
    pub fn with_algebra(&self, algebra: Commutation) -> Result<Self> {
        algebra.check_admissible(&self.order)?;
        Ok(Self { algebra, ..self.clone() })
    }

    /// The graded ring with one more variable; see [`MonomialOrder::homogenised`].
    pub fn homogenised(&self) -> Option<Self> {
        let algebra = self.algebra.homogenised(self.order.degree_weights())?;
        Some(Self { algebra, ..self.with_order(self.order.homogenised()) })
    }

    pub fn with_field(&self, field: Field) -> Self {
        Self { field, ..self.clone() }
    }

    /// The ring in which the parameters are the least variables, and have this order.
    pub fn with_parameters_as_variables(&self, order: &MonomialOrder) -> Self {
        debug_assert_eq!(order.nvars(), self.field.parameters());
        self.with_field(self.field.constants().clone()).with_order(self.order.then(order))
    }

    /// The defining polynomials of the field's roots, as polynomials of this ring.
    pub fn defining_polynomials(&self) -> Vec<Generator> {
        let (tower, width) = (self.field.tower(), self.width());
        let places = (width - tower.len()..width).collect_vec();
        tower.iter().map(|f| self.residue(f.remap(width, &places))).collect()
    }

    pub fn one(&self) -> Generator {
        Poly::one(self.width(), &Integers)
    }

    pub fn variable(&self, variable: usize) -> Generator {
        Poly::variable(self.width(), variable, &Integers)
    }

    /// The sum of the first variables, each times its coefficient.
    pub fn linear_form(&self, coefficients: &[Integer]) -> Generator {
        let terms =
            coefficients.iter().enumerate().map(|(v, c)| self.variable(v).scale(c, &Integers));
        terms.fold(Poly::zero(self.width()), |sum, term| self.add(&sum, &term))
    }

    /// `f` with its integers taken modulo the characteristic.
    pub fn residue(&self, f: Generator) -> Generator {
        let p = self.characteristic();
        if p.is_zero() || f.coefficients().iter().all(|c| !c.is_negative() && c < p) {
            return f;
        }
        f.map(&Integers, |c| c.modulo(p))
    }

    /// The residues of those `polynomials` that do not vanish.
    pub fn non_zero<'a>(
        &self,
        polynomials: impl IntoIterator<Item = &'a Generator>,
    ) -> Vec<Generator> {
        let residues = polynomials.into_iter().map(|f| self.residue(f.clone()));
        residues.filter(|f| !f.is_zero()).collect()
    }

    pub fn add(&self, a: &Generator, b: &Generator) -> Generator {
        self.residue(a.add(b, &Integers))
    }

    pub fn sub(&self, a: &Generator, b: &Generator) -> Generator {
        self.residue(a.sub(b, &Integers))
    }

    pub fn mul(&self, a: &Generator, b: &Generator, context: &Context) -> Result<Generator> {
        Ok(self.residue(self.algebra.product(a, b, context)?))
    }

    /// Whether `f` lies in the field.
    pub fn is_scalar(&self, f: &Generator) -> bool {
        f.main_variable().is_none_or(|variable| variable >= self.nvars())
    }

    /// The exponents of the variables in the greatest term of `f`, which is not zero.
    pub fn head<'f>(&self, f: &'f Generator) -> &'f [u32] {
        &f.head(&self.order).0[..self.nvars()]
    }

    /// The coefficient of the head, as a polynomial of this ring.
    pub fn head_coefficient(&self, f: &Generator) -> Generator {
        let head = self.head(f);
        f.filter(|monomial| monomial.starts_with(head)).div_monomial(&{
            let mut monomial = head.to_vec();
            monomial.resize(f.nvars(), 0);
            monomial
        })
    }

    /// Whether an algebraic number occurs in the head coefficient of `f`.
    pub fn head_holds_root(&self, f: &Generator) -> bool {
        let first_root = self.width() - self.field.tower().len();
        first_root < self.width()
            && self.head_coefficient(f).variables().last().is_some_and(|&v| v >= first_root)
    }

    /// The multiple of `f` by a number whose head term is 1 over GF(p), and which is otherwise
    /// primitive with a positive head term.
    pub fn normalised(&self, f: &Generator) -> Generator {
        if f.is_zero() {
            return f.clone();
        }
        match (f.head(&self.order).1, self.characteristic()) {
            (lead, p) if !p.is_zero() => {
                let inverse = lead.inverse_modulo(p).expect("coefficients are non-zero residues");
                self.residue(f.scale(&inverse, &Integers))
            }
            (lead, _) if lead.is_negative() => f.div_integer(&-f.content()),
            _ => f.div_integer(&f.content()),
        }
    }

    /// The highest degree of a term.
    pub fn degree(&self, f: &Generator) -> u64 {
        f.monomials().map(|monomial| self.order.degree(monomial)).max().unwrap_or(0)
    }

    pub fn is_homogeneous(&self, f: &Generator) -> bool {
        f.monomials().map(|monomial| self.order.degree(monomial)).all_equal()
            && self.algebra.is_graded(self.order.degree_weights())
    }
}

impl<C> Poly<C> {
    /// The greatest term of a non-zero polynomial. Exponents beyond the variables of `order` break
    /// ties lexicographically.
    pub fn head(&self, order: &MonomialOrder) -> (&[u32], &C) {
        self.terms().rev().max_by(|a, b| order.compare(a.0, b.0)).expect("zero has no head")
    }
}

/// The ring in which the algebraic numbers of another are the least variables ([Nor], section 3).
pub struct RootsAsVariables {
    pub ring: Ring,
    /// The defining polynomials, in this ring.
    pub defining: Vec<Generator>,
    /// For each exponent here, its place in the other ring.
    sources: Vec<usize>,
}

impl RootsAsVariables {
    pub fn new(ring: &Ring) -> Self {
        let (nvars, width, roots) = (ring.nvars(), ring.width(), ring.field.tower().len());
        let sources =
            (0..nvars).chain(width - roots..width).chain(nvars..width - roots).collect_vec();
        let field = ring.field.prime_field().clone().with_parameters(ring.field.parameters());
        let defining = ring.defining_polynomials().iter().map(|f| f.select(&sources)).collect();
        Self {
            ring: ring.with_field(field).with_order(ring.order.then(&MonomialOrder::lex(roots))),
            defining,
            sources,
        }
    }

    pub fn forth(&self, f: &Generator) -> Generator {
        if self.defining.is_empty() { f.clone() } else { f.select(&self.sources) }
    }

    pub fn back(&self, f: &Generator) -> Generator {
        if self.defining.is_empty() { f.clone() } else { f.remap(f.nvars(), &self.sources) }
    }

    /// The defining polynomials, followed by the images of `polynomials`.
    pub fn with_defining_polynomials(&self, polynomials: &[Generator]) -> Vec<Generator> {
        self.defining.iter().cloned().chain(polynomials.iter().map(|f| self.forth(f))).collect()
    }
}
