//! Division by several polynomials whose coefficients hold parameters, without fractions.
//!
//! Invariant: a dividend is only ever multiplied by factors of the divisors' head coefficients. So
//! wherever those do not vanish, a remainder specialises to a non-zero multiple of a remainder.

use itertools::Itertools;

use crate::arith::Integers;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::poly::{
    Cancellation, Divisors, Exponents, Generator, MonomialOrder, Poly, Reach, Ring, remainder,
    s_polynomial,
};

/// A coefficient, as a polynomial in the generators of the field. The default is zero.
#[derive(Clone, Default)]
pub struct Scalar(Option<Generator>);

type PseudoTerms = Vec<(Exponents, Scalar)>;

/// Some divisors in a commutative ring. Its roots count as further parameters.
pub struct PseudoDivision<'a> {
    ring: &'a Ring,
    /// The ring of the coefficients.
    scalars: Ring,
    divisors: Vec<PseudoTerms>,
    /// A polynomial that undergoes the same steps, and then what it is reduced by in place of each divisor.
    companions: Vec<Generator>,
    context: &'a Context,
}

impl<'a> PseudoDivision<'a> {
    /// None of `divisors` is zero.
    pub fn by(divisors: &[Generator], ring: &'a Ring, context: &'a Context) -> Self {
        let order = MonomialOrder::lex(ring.field.generators());
        let scalars = Ring::new(ring.field.prime_field().clone(), order);
        let divisors = divisors.iter().map(|g| terms(g, ring)).collect();
        Self { ring, scalars, divisors, companions: Vec::new(), context }
    }

    pub fn remainder(&mut self, f: &Generator) -> Result<Generator> {
        let ring = self.ring;
        Ok(joined(&remainder(terms(f, ring), self, &ring.order, Reach::Full)?, ring))
    }

    /// The remainder of `f`, and what the same steps make of `image` when they take `images` for the divisors.
    pub fn remainder_alike(
        mut self,
        f: &Generator,
        image: &Generator,
        images: &[Generator],
    ) -> Result<[Generator; 2]> {
        self.companions = [std::slice::from_ref(image), images].concat();
        Ok([self.remainder(f)?, self.companions.swap_remove(0)])
    }
}

impl Ring {
    /// The S-polynomial of two non-zero polynomials, where everything commutes.
    pub fn s_polynomial(
        &self,
        f: &Generator,
        g: &Generator,
        context: &Context,
    ) -> Result<Generator> {
        let pair = &mut PseudoDivision::by(&[f.clone(), g.clone()], self, context);
        Ok(joined(&s_polynomial(pair, &self.order)?, self))
    }

    /// Each monomial in the variables with its coefficient, in descending lexicographic order.
    pub fn terms<'f>(&self, f: &'f Generator) -> Vec<(&'f [u32], Generator)> {
        let mut terms = Vec::<(&[u32], Generator)>::new();
        for (exponents, number) in f.terms() {
            let (monomial, rest) = exponents.split_at(self.nvars());
            match terms.last_mut().filter(|term| term.0 == monomial) {
                Some(term) => term.1.push(rest, number.clone()),
                None => terms.push((monomial, Poly::term(rest, number.clone()))),
            }
        }
        terms
    }
}

/// The terms of `f`, the greatest first.
fn terms(f: &Generator, ring: &Ring) -> PseudoTerms {
    let sorted = ring.terms(f).into_iter().sorted_by(|a, b| ring.order.compare(b.0, a.0));
    sorted.map(|(monomial, c)| (monomial.into(), Scalar(Some(c)))).collect()
}

fn joined(terms: &[(Exponents, Scalar)], ring: &Ring) -> Generator {
    let mut sum = Poly::zero(ring.width());
    for (monomial, c) in terms.iter().sorted_by(|a, b| b.0.cmp(&a.0)) {
        for (rest, number) in c.0.iter().flat_map(Poly::terms) {
            sum.push(&[monomial, rest].concat(), number.clone());
        }
    }
    sum
}

impl Divisors for PseudoDivision<'_> {
    type Coefficient = Scalar;
    type Error = Error;

    fn heads(&self) -> impl Iterator<Item = &[u32]> {
        self.divisors.iter().map(|terms| &terms[0].0[..])
    }

    fn terms(&self, divisor: usize) -> Result<&[(Exponents, Scalar)]> {
        Ok(&self.divisors[divisor])
    }

    fn settle(&self, sum: Scalar) -> Result<Option<Scalar>> {
        self.context.check()?;
        Ok(sum.0.filter(|c| !c.is_zero()).map(|c| Scalar(Some(c))))
    }

    fn cancel(
        &mut self,
        coefficient: &Scalar,
        divisor: usize,
        shift: &[u32],
    ) -> Result<Cancellation<Scalar>> {
        let (ring, scalars, context) = (self.ring, &self.scalars, self.context);
        let [own, head] = [coefficient, &self.divisors[divisor][0].1]
            .map(|c| c.0.as_ref().expect("a term is not zero"));
        let common = scalars.gcd(&[head, own], context)?;
        let scale = scalars.div(head, &common, context)?;
        let factor = scalars.residue(scalars.div(own, &common, context)?.neg(&Integers));
        if let [image, images @ ..] = &mut self.companions[..] {
            let term = |monomial: &[u32], c: &Generator| {
                joined(&[(monomial.into(), Scalar(Some(c.clone())))], ring)
            };
            let scaled = ring.mul(image, &term(&vec![0; shift.len()], &scale), context)?;
            *image =
                ring.add(&scaled, &ring.mul(&images[divisor], &term(shift, &factor), context)?);
        }
        let scale = (scale != scalars.one()).then_some(Scalar(Some(scale)));
        Ok(Cancellation { scale, factor: Scalar(Some(factor)) })
    }

    fn scale(&self, value: &mut Scalar, by: &Scalar) -> Result<()> {
        let old = std::mem::take(value);
        self.add_product(value, &old, by)
    }

    fn add_product(&self, sum: &mut Scalar, a: &Scalar, b: &Scalar) -> Result<()> {
        if let (Some(a), Some(b)) = (&a.0, &b.0) {
            let product = self.scalars.mul(a, b, self.context)?;
            sum.0 =
                Some(sum.0.as_ref().map_or(product.clone(), |sum| self.scalars.add(sum, &product)));
        }
        Ok(())
    }
}
