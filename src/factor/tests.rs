//! Number fields by their laws and by classical examples.

use proptest::prelude::*;

use super::*;
use crate::arith::{Integer, Integers, Rational, Rationals, RingOps};
use crate::context::Context;
use crate::error::Error;
use crate::poly::tests::{parse, polys};
use crate::poly::{Poly, Univariates};

/// The minimal polynomial of the sum of the square roots of some primes.
pub fn swinnerton_dyer(primes: &[u32]) -> Poly<Integer> {
    let context = &Context::default();
    let adjoin = |f: Poly<Integer>, p| {
        let shifted = f.substitute(0, &parse("xt", "x-t"), &Integers, context).unwrap();
        resultant(&shifted, &parse("xt", &format!("t^2-{p}")), 1, context).unwrap()
    };
    primes.iter().fold(parse("xt", "x"), adjoin).select(&[0])
}

fn field(names: &str, defining: &[&str]) -> NumberField {
    let defining: Vec<_> = defining.iter().map(|f| parse(names, f).embed(&Rationals)).collect();
    NumberField::from_defining(&defining, &Context::default()).unwrap()
}

proptest! {
    #![proptest_config(crate::seeded(20))]

    #[test]
    fn inverses_invert(a in polys(2, 6, 4, 30)) {
        let (field, context) = (field("ba", &["3*b^2+a*b+7", "2*a^3-5"]), &Context::default());
        let a = field.element(&a.embed(&Rationals), context)?;
        prop_assume!(!a.is_empty());
        prop_assert_eq!(field.mul(&a, &field.inverse(&a, context)?), field.one());
    }

    #[test]
    fn factors_over_a_tower_multiply_back(parts in [polys(3, 5, 2, 3), polys(3, 5, 2, 3)]) {
        let (field, context) = (field("ba", &["b^2-a", "a^2-2"]), &Context::default());
        let ring = Univariates(&field);
        let [g, h] = parts.map(|f| field.polynomial(&f.embed(&Rationals), context).unwrap());
        let f = ring.product(&[g.clone(), g.clone(), h.clone()]);
        prop_assume!(g.len() > 1 && h.len() > 1);
        let factors = field.factorise(&f, context)?;
        prop_assert!(factors.iter().map(|factor| factor.1).sum::<u32>() >= 3);
        let powers: Vec<_> = factors.iter().map(|(g, e)| ring.pow(g, (*e).into())).collect();
        prop_assert_eq!(ring.product(&powers), field.monic(&f, context)?);
    }
}

#[test]
fn splitting_fields_have_the_order_of_the_galois_group() {
    let (rationals, context) = (NumberField::new(Rationals), &Context::default());
    for (f, degree) in [
        ("x^3-2", 6),
        ("x^4+x+1", 24),
        ("x^4+1", 4),
        ("x^5-2", 20),
        ("x^2-1", 1),
        ("3*x^5-x-1", 120),
        ("x^5+20*x+16", 60),
        ("x^5-5*x+12", 10),
        ("4*x^6-9", 6),
        ("x^8-1", 4),
        ("x^6+3*x^3+3", 18),
        ("x^5-x", 2),
    ] {
        let f = rationals.polynomial(&parse("x", f).embed(&Rationals), context).unwrap();
        let (field, roots) = rationals.splitting_field(&f, context).unwrap();
        let ring = Univariates(&field);
        assert_eq!(field.dimension(), degree);
        assert_eq!(
            ring.product(&roots.iter().map(|root| ring.linear(root)).collect::<Vec<_>>()),
            rationals.monic(&f, context).unwrap()
        );
    }
}

#[test]
fn a_failed_inverse_names_the_factor() {
    let (field, context) = (field("ba", &["b^2-8", "a^2-2"]), &Context::default());
    let divisor: Poly<Rational> = parse("ba", "b-2*a").embed(&Rationals);
    let failure = field.inverse(&field.element(&divisor, context).unwrap(), context);
    assert_eq!(
        failure,
        Err(Error::ReducibleDefiningPolynomial { root: 0, factor: parse("ba", "b-2*a") })
    );
}

#[test]
fn binomials_factor_as_capelli_says() {
    for (f, count) in [
        ("x^12-2", 1),
        ("x^4+4", 2),
        ("4*x^8+1", 2),
        ("8*x^9+27", 2),
        ("x^6+4", 1),
        ("x^4+16", 1),
        ("x^6-64", 4),
    ] {
        let found =
            factorise(&parse("x", f), &crate::arith::Integers, &Context::default()).unwrap();
        assert_eq!(found.factors.len(), count, "{f}");
    }
}
