//! Operators against their action on functions, and b-functions against theorems and one another.

use itertools::Itertools;
use proptest::prelude::*;

use super::*;
use crate::arith::{DenseRing, Integers};
use crate::poly::tests::{parse, polys};
use crate::poly::{Commutation, Field, MonomialOrder, Poly, Ring};

/// An operator in `n` coordinates, where `derive` differentiates a function.
fn act(
    operator: &Generator,
    n: usize,
    f: &Generator,
    derive: impl Fn(&Generator, usize, u32) -> Generator,
) -> Generator {
    operator.terms().fold(Poly::zero(f.nvars()), |sum, (m, c)| {
        let steps = (0..n).flat_map(|v| std::iter::repeat_n(v, m[n + v] as usize));
        let derivative = steps.zip(0..).fold(f.clone(), |g, (v, done)| derive(&g, v, done));
        let mut factor = m.to_vec();
        factor[n..2 * n].fill(0);
        sum.add(&derivative.mul_monomial(&factor).unwrap().scale(c, &Integers), &Integers)
    })
}

/// Whether `operator` kills `f^s`. After `k` derivations, `g` stands for `g*f^(s-k)`.
fn annihilates(operator: &Generator, f: &Generator) -> bool {
    let (n, context) = (f.nvars(), &Context::default());
    let (f, mul) = (f.remap(2 * n + 1, &(0..n).collect_vec()), |a: &Generator, b: &Generator| {
        a.mul(b, &Integers, context).unwrap()
    });
    let order = |m: &[u32]| m[n..2 * n].iter().sum::<u32>();
    let derive = |g: &Generator, v, done: u32| {
        let exponent = Poly::variable(2 * n + 1, 2 * n, &Integers)
            .sub(&Poly::constant(2 * n + 1, u64::from(done).into(), &Integers), &Integers);
        mul(&g.derivative(v, &Integers), &f)
            .add(&mul(&mul(g, &exponent), &f.derivative(v, &Integers)), &Integers)
    };
    let parts = (0..=operator.monomials().map(order).max().unwrap()).map(|k| {
        act(&operator.filter(|m| order(m) == k), n, &Poly::one(2 * n + 1, &Integers), derive)
    });
    parts.reduce(|sum, part| mul(&sum, &f).add(&part, &Integers)).unwrap().is_zero()
}

/// The primitive polynomial with the roots `-a/b`.
fn with_roots(roots: impl IntoIterator<Item = (i64, i64)>) -> Vec<Integer> {
    let linear = |(a, b): (i64, i64)| [a, b].map(|c| Integer::from(c / num_integer::gcd(a, b)));
    roots
        .into_iter()
        .map(linear)
        .fold(vec![Integer::ONE], |product, factor| Integers.convolve(&product, &factor))
}

fn by_all_routes(f: &Generator) -> Vec<Integer> {
    let context = &Context::default();
    let annihilator = Annihilator::of(f, context).unwrap();
    assert!(annihilator.generators.iter().all(|operator| annihilates(operator, f)));
    let b = annihilator.bfunction(context).unwrap();
    assert_eq!(initial::bfunction_of_graph(f, context).unwrap(), b);
    assert_eq!(bfunction(f, context).unwrap(), b);
    b
}

proptest! {
    #![proptest_config(crate::seeded(40))]

    #[test]
    fn a_product_acts_as_one_factor_after_the_other(
        a in polys(4, 4, 3, 5),
        b in polys(4, 4, 3, 5),
        f in polys(2, 5, 9, 5),
    ) {
        let f = f.remap(4, &[0, 1]);
        let apply = |operator, f| act(operator, 2, f, |g, v, _| g.derivative(v, &Integers));
        let (product, inner) =
            (Commutation::weyl(4).product(&a, &b, &Context::default())?, apply(&b, &f));
        prop_assert_eq!(apply(&product, &f), apply(&a, &inner));
    }

    #[test]
    fn the_routes_to_a_bfunction_agree(f in polys(2, 3, 3, 2)) {
        prop_assume!(!f.is_constant());
        let b = Poly::from_dense(1, 0, &by_all_routes(&f), &Integers);
        prop_assert!(b.evaluate(0, &Integer::from(-1), &Integers).is_zero());
    }
}

#[test]
fn known_bfunctions() {
    for (a, b) in [(2, 3), (3, 4), (2, 7), (4, 4)] {
        let sums = (1..a).cartesian_product(1..b).map(|(i, j)| i * b + j * a).unique();
        let roots = sums.map(|sum| (sum, a * b)).chain([(1, 1)]);
        assert_eq!(by_all_routes(&parse("xy", &format!("x^{a}+y^{b}"))), with_roots(roots));
    }
    assert_eq!(
        by_all_routes(&parse("xy", "x^2*y^3")),
        with_roots([(1, 2), (1, 1), (1, 3), (2, 3), (1, 1)])
    );
    // Cayley's identity.
    assert_eq!(by_all_routes(&parse("abcd", "a*d-b*c")), with_roots([(1, 1), (2, 1)]));
    // Not weighted homogeneous: 11/20 is the least root, and 31/20 is none.
    let roots = [9, 11, 13, 14, 17, 18, 19, 21, 22, 23, 26, 27, 20].map(|a| (a, 20));
    assert_eq!(by_all_routes(&parse("xy", "x^4+y^5+x*y^4")), with_roots(roots));
}

#[test]
fn a_hypergeometric_system_has_the_volume_as_its_rank() {
    let ring = &Ring::new(Field::Rationals, MonomialOrder::grevlex(8))
        .with_algebra(Commutation::weyl(8))
        .unwrap();
    // The curve with the exponents 0, 1, 3, 4, whose rank jumps at the parameter (1,2) ([SST00], section 4.3).
    let rank = |parameter: &str| {
        let system = format!(
            "B*C-A*D,B^3-A^2*C,C^3-B*D^2,A*C^2-B^2*D,a*A+b*B+c*C+d*D-1,b*B+3*c*C+4*d*D-{parameter}"
        );
        let vectors = system.split(',').map(|f| vec![parse("abcdABCD", f)]).collect_vec();
        holonomic_rank(&vectors, 1, ring, &Context::default()).unwrap()
    };
    assert_eq!([rank("7"), rank("2")], [Some(4.into()), Some(5.into())]);
}
