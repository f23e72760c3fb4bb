use std::cmp::Ordering;

use itertools::Itertools;
use proptest::prelude::*;

use super::*;
use crate::arith::RingOps;
use crate::factor::factorise;
use crate::poly::tests::{parse, polys};

fn univariate(coefficients: &[Integer], nvars: usize) -> Poly<Integer> {
    Poly::from_dense(nvars, 0, coefficients, &Integers)
}

fn small(coefficients: &[i64], nvars: usize) -> Poly<Integer> {
    univariate(&coefficients.iter().map(|&c| c.into()).collect::<Vec<_>>(), nvars)
}

fn with_root(field: &Embedding, f: &Poly<Integer>, branch: RootBranch) -> Embedding {
    field.with_root(field.root(f, branch, &Context::default()).unwrap())
}

#[test]
fn relations_among_square_roots_are_found() {
    let context = &Context::default();
    let field = [2, 3, 6].iter().enumerate().fold(Embedding::default(), |field, (count, n)| {
        with_root(&field, &small(&[-*n, 0, 1], count + 1), RootBranch::Principal)
    });
    assert_eq!(field.degree(), 4);
    let [six, product] = [[1, 0, 0], [0, 1, 1]].map(|m| Poly::term(&m, Integer::ONE));
    assert_eq!(sign_in(&field, &six.sub(&product, &Integers), context), Ok(Ordering::Equal));
    assert_eq!(sign_in(&field, &six.add(&product, &Integers), context), Ok(Ordering::Greater));
}

#[test]
fn roots_that_agree_to_many_digits_are_told_apart() {
    let (context, centre) = (&Context::default(), Integer::from(10).pow(200));
    let f = univariate(
        &[&centre * &centre - Integer::from(2), &centre * Integer::from(-2), Integer::ONE],
        1,
    );
    let offset = univariate(&[-centre, Integer::ONE], 1);
    for (branch, sign) in
        [(RootBranch::GreatestReal, Ordering::Greater), (RootBranch::Numbered(0), Ordering::Less)]
    {
        assert_eq!(
            sign_in(&with_root(&Embedding::default(), &f, branch), &offset, context),
            Ok(sign)
        );
    }
}

#[test]
fn equal_real_parts_leave_the_choice_to_the_imaginary_ones() {
    // The roots are 1 + i*y with y^4 - 3*y^2 + 1 = 0, so the highest has the golden ratio as y.
    let (context, f) = (&Context::default(), small(&[5, -10, 9, -4, 1], 1));
    let height = Embedding::default()
        .root(&f, RootBranch::Principal, context)
        .unwrap()
        .value
        .part(1, context);
    let golden =
        Embedding::default().root(&small(&[-1, -1, 1], 1), RootBranch::Principal, context).unwrap();
    assert_eq!(height.unwrap().equals(&golden.value, context), Ok(true));
}

proptest! {
    #![proptest_config(crate::seeded(24))]

    #[test]
    fn the_roots_over_a_field_are_roots_and_are_all(
        base in 2i64..6, lower in prop::collection::vec([-4i64..5, -4i64..5], 1..4),
    ) {
        let context = &Context::default();
        let field = with_root(&Embedding::default(), &small(&[base, 0, 0, 1], 1), RootBranch::Principal);
        let terms = (0..).zip(&lower).flat_map(|(e, c)| [([e, 0], c[0].into()), ([e, 1], c[1].into())]);
        let f = Poly::from_terms(2, terms.chain([([lower.len() as u32, 0], Integers.one())]), &Integers);
        let mut multiplicities = 0;
        for root in field.roots(&f, context).unwrap() {
            let larger = field.with_root(root);
            let derivatives = itertools::iterate(f.clone(), |g| g.derivative(0, &Integers));
            let multiplicity = derivatives.take_while(|g| larger.annuls(g, context).unwrap()).count();
            let point: Vec<_> = larger.values().iter().map(|x| x.ball(80, context).unwrap()).collect();
            prop_assert!(!Ball::value_of(&f, &point, 80, context).unwrap().excludes_zero());
            multiplicities += multiplicity;
        }
        prop_assert_eq!(multiplicities, lower.len());
    }
}

fn by_sturm(f: &[Integer]) -> usize {
    let chain = sturm_chain(f, &Context::default()).unwrap();
    let changes = |odd_flips: bool| {
        let signs =
            chain.iter().map(|g| g[g.len() - 1].is_negative() != (odd_flips && g.len() % 2 == 0));
        signs.dedup().count()
    };
    changes(true) - changes(false)
}

/// The refined roots of an irreducible polynomial are all there, and make it small.
fn check_roots(f: &[Integer]) {
    let context = &Context::default();
    let mut real = isolate_real_roots(f, context).unwrap().0;
    let mut complex = isolate_complex_roots(f, &mut real, context).unwrap();
    real.iter_mut().for_each(|root| root.refine(f, -1500, context).unwrap());
    complex.iter_mut().for_each(|root| root.refine(f, -1500, context).unwrap());
    let centres =
        real.iter().map(|r| r.disc().0).chain(complex.iter().map(|r| r.disc().0)).collect_vec();
    assert_eq!(real.len() + 2 * complex.len(), f.len() - 1);
    for (i, z) in centres.iter().enumerate() {
        assert!(z.value_of(f, -1500).log_size() < (log_term_sum(f, z.log_size()) - 500) as f64);
        assert!(centres[..i].iter().all(|w| z.minus(w).with_exponent(-800).mantissa_bits() > 1));
    }
}

proptest! {
    #![proptest_config(crate::seeded(100))]

    #[test]
    fn descartes_agrees_with_sturm(a in polys(1, 12, 40, 70), b in polys(1, 4, 3, 2)) {
        let context = &Context::default();
        let f = a.mul(&b, &Integers, context)?;
        prop_assume!(!f.is_zero());
        prop_assert_eq!(count_real_roots(&f, context)?, by_sturm(&f.to_dense(0, &Integers)?));
        for (g, _) in
            factorise(&f, &Integers, context)?.factors.iter().filter(|g| g.0.degree(0) > 1)
        {
            check_roots(&g.to_dense(0, &Integers)?);
        }
    }
}

#[test]
fn separates_clusters_and_extreme_sizes() {
    for f in [
        "x^20-2*10^12*x^2+4*10^6*x-2",
        "x^21+2*10^12*x^2-4*10^6*x+2",
        "x^4+10^400*x^2+3",
        "x^2+1",
        "x^2-2*x+2",
    ] {
        check_roots(&parse("x", f).to_dense(0, &Integers).unwrap());
    }
}

fn sign_in(field: &Embedding, f: &Poly<Integer>, context: &Context) -> Result<std::cmp::Ordering> {
    field
        .value(&f.clone().into(), context)?
        .compare(&AlgebraicNumber::from(&crate::arith::Rational::default()), context)
}
