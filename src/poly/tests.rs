//! The laws of polynomial arithmetic, and random polynomials for other modules' tests.

use proptest::prelude::*;

use super::*;
use crate::arith::{Integer, Integers, PrimeField, Rational, Rationals, RingOps};
use crate::context::Context;
use crate::error::Error;

/// Polynomials with up to `terms` terms, exponents up to `degree`, and coefficients of `bits` bits.
pub fn polys(
    nvars: usize,
    terms: usize,
    degree: u32,
    bits: u32,
) -> impl Strategy<Value = Poly<Integer>> {
    let coefficient = any::<i128>().prop_map(move |c| Integer::from(c >> (127 - bits)));
    let term = (prop::collection::vec(0..=degree, nvars), coefficient);
    prop::collection::vec(term, 1..=terms)
        .prop_map(move |terms| Poly::from_terms(nvars, terms, &Integers))
}

/// Reads a sum of terms such as `3*x^2*y-z+1`, whose variables are the letters of `names`.
pub fn parse(names: &str, text: &str) -> Poly<Integer> {
    let text = text.replace(' ', "").replace('-', "+-1*");
    let term = |text: &str| {
        let (mut exponents, mut coefficient) = (vec![0; names.len()], Integer::ONE);
        for factor in text.split('*') {
            let (base, exponent) = factor.split_once('^').unwrap_or((factor, "1"));
            let exponent: u32 = exponent.parse().unwrap();
            match names.find(base) {
                Some(variable) => exponents[variable] += exponent,
                None => coefficient *= base.parse::<Integer>().unwrap().pow(exponent),
            }
        }
        (exponents, coefficient)
    };
    Poly::from_terms(names.len(), text.split('+').filter(|t| !t.is_empty()).map(term), &Integers)
}

fn schoolbook<R: RingOps>(a: &Poly<R::Elem>, b: &Poly<R::Elem>, ring: &R) -> Poly<R::Elem> {
    let multiples = a.terms().map(|(e, c)| b.scale(c, ring).mul_monomial(e).unwrap());
    multiples.fold(Poly::zero(a.nvars()), |sum, multiple| sum.add(&multiple, ring))
}

fn check_product<R: RingOps>(a: &Poly<R::Elem>, b: &Poly<R::Elem>, ring: &R) {
    let context = &Context::default();
    let product = a.mul(b, ring, context).unwrap();
    assert_eq!(product, schoolbook(a, b, ring));
    if !b.is_constant() {
        assert_eq!(product.div_exact(b, ring, context), Ok(Some(a.clone())));
        let spoilt = product.add(&Poly::one(a.nvars(), ring), ring);
        assert_eq!(spoilt.div_exact(b, ring, context), Ok(None));
    }
}

fn pairs() -> impl Strategy<Value = (Poly<Integer>, Poly<Integer>)> {
    let shapes = [
        (0, 3, 0),
        (1, 300, 200),
        (2, 300, 130),
        (2, 400, 20),
        (3, 500, 9),
        (3, 30, 3),
        (4, 20, 50),
        (9, 12, 1 << 29),
    ];
    (prop::sample::select(shapes.to_vec()), prop::sample::select(vec![2, 45, 62, 120]))
        .prop_flat_map(|((nvars, terms, degree), bits)| {
            (polys(nvars, terms, degree, bits), polys(nvars, terms, degree, bits))
        })
}

proptest! {
    #![proptest_config(crate::seeded(80))]

    #[test]
    fn products_match_the_schoolbook_and_divide_back((a, b) in pairs()) {
        check_product(&a, &b, &Integers);
        let field = PrimeField::new(101);
        check_product(&a.embed(&field), &b.embed(&field), &field);
    }

    #[test]
    fn fractions_multiply(a in polys(2, 15, 4, 8), b in polys(2, 15, 4, 8)) {
        let sixth = Rational::new(1.into(), 6.into());
        check_product(&a.times_rational(&sixth), &b.times_rational(&sixth), &Rationals);
    }

    #[test]
    fn powers_are_repeated_products(
        f in prop_oneof![polys(1, 4, 5, 4), polys(3, 4, 2, 4)],
        n in 0..9u32,
    ) {
        let power =
            (0..n).fold(Poly::one(f.nvars(), &Integers), |p, _| schoolbook(&p, &f, &Integers));
        prop_assert_eq!(f.pow(n, &Integers, &Context::default()), Ok(power));
    }

    #[test]
    fn substitution_is_the_remainder_by_a_linear_divisor(
        f in polys(3, 9, 4, 8),
        g in polys(3, 3, 2, 4),
    ) {
        let (ring, context) = (&Integers, &Context::default());
        let value = g.coefficient_of(1, 0);
        let divisor = Poly::variable(3, 1, ring).sub(&value, ring);
        let (quotient, remainder) = f.div_rem_in(1, &divisor, ring, context).unwrap();
        prop_assert_eq!(&f.substitute(1, &value, ring, context).unwrap(), &remainder);
        prop_assert_eq!(schoolbook(&quotient, &divisor, ring).add(&remainder, ring), f);
    }
}

#[test]
fn exponents_do_not_wrap() {
    let (f, context) = (parse("xy", "x^2147483647+y"), &Context::default());
    assert_eq!(f.mul(&parse("xy", "x+1"), &Integers, context), Err(Error::ExponentOverflow));
    assert_eq!(f.mul_power(0, 1), Err(Error::ExponentOverflow));
    assert_eq!(f.pow(2, &Integers, context), Err(Error::ExponentOverflow));
}

/// Polynomials that are separated by commas.
pub fn system(names: &str, text: &str) -> Vec<Poly<Integer>> {
    text.split(',').map(|f| parse(names, f)).collect()
}

proptest! {
    #![proptest_config(crate::seeded(100))]

    #[test]
    fn a_scaled_division_leaves_a_short_remainder(a in polys(1, 9, 9, 20), b in polys(1, 4, 4, 3)) {
        let (ring, [a, b]) = (super::Univariates(&Integers), [a, b].map(|f| f.to_dense(0, &Integers).unwrap()));
        prop_assume!(!b.is_empty());
        let ([quotient, remainder], scale) = ring.scaled_div_rem(a.clone(), &b, &Context::default())?;
        prop_assert!(remainder.len() < b.len());
        prop_assert_eq!(ring.add(&ring.mul(&quotient, &b), &remainder), ring.scale(&a, &scale));
    }
}
