//! Submodules, and left ideals of the Weyl algebra.

use super::*;

/// The definition of a reduced basis of the left module of `generators`, with every method that applies.
fn check_left_basis(generators: &[Generator], within: &Ring) -> Result<()> {
    let context = &Context::default();
    let basis = members_by(&named(Algorithm::Buchberger), generators, within, context)?;
    for (number, method) in methods().iter().enumerate() {
        let has_signatures =
            method.strategy.is_some_and(|named| matches!(named.algorithm, Algorithm::Signature(_)));
        if within.algebra.is_commutative() || !has_signatures {
            assert_eq!(members_by(method, generators, within, context)?, basis, "method {number}");
        }
    }
    if within.field == Field::Rationals && !basis.is_empty() {
        assert_eq!(
            by_primes(generators, within, &Method::AUTOMATIC, Primes::seeded_by(&0))?.0,
            basis
        );
    }
    let sum = |factors: &[Generator]| {
        let products =
            factors.iter().zip(generators).map(|(a, f)| within.mul(a, f, context).unwrap());
        products.fold(Poly::zero(within.width()), |sum, f| within.add(&sum, &f))
    };
    assert!(is_groebner_basis(&basis, within, context)?);
    assert!(normal_forms(generators, &basis, within, context)?.iter().all(|(n, _)| n.is_zero()));
    let lifted = cofactors(generators, within, context)?;
    assert_eq!(lifted.len(), basis.len());
    assert!(lifted.iter().all(|lifted| sum(&lifted.cofactors) == lifted.element));
    assert!(syzygies(generators, within, context)?.iter().all(|relation| sum(relation).is_zero()));
    Ok(())
}

fn position_orders() -> impl Strategy<Value = PositionOrder> {
    let term_first = || PositionOrder::TermFirst.into();
    prop::sample::select(vec![
        PositionOrder::TermFirst,
        PositionOrder::PositionFirst,
        PositionOrder::Shifted { weights: None, shifts: [-1, 1].into(), then: term_first() },
        PositionOrder::Schreyer {
            heads: [vec![1, 0, 0, 1], vec![0, 2, 0, 1]].into(),
            target: term_first(),
        },
    ])
}

proptest! {
    #![proptest_config(crate::seeded(40))]

    #[test]
    fn all_methods_give_the_basis_of_a_submodule(
        vectors in prop::collection::vec(prop::collection::vec(polys(3, 2, 1, 3), 2), 1..4),
        (order, positions) in (orders(), position_orders()),
        characteristic in characteristics(),
    ) {
        let module = FreeModule::new(&ring(order, characteristic), 2, &positions)?;
        let generators: Vec<_> =
            vectors.iter().map(|vector| module.element(vector).unwrap()).collect();
        check_left_basis(&generators, &module.ring)?;
    }

    #[test]
    fn all_methods_give_the_basis_of_a_left_ideal(
        generators in prop::collection::vec(polys(4, 2, 1, 3), 1..3),
        order in prop::sample::select(vec![MonomialOrder::grevlex(4), MonomialOrder::lex(4), MonomialOrder::elimination(2, 4)]),
        characteristic in characteristics(),
    ) {
        check_left_basis(
            &generators,
            &ring(order, characteristic).with_algebra(Commutation::weyl(4))?,
        )?;
    }

    #[test]
    fn all_methods_give_the_basis_of_a_left_submodule_with_a_parameter(
        vectors in prop::collection::vec(prop::collection::vec(polys(3, 2, 1, 2), 2), 1..3),
        positions in prop::sample::select(vec![PositionOrder::TermFirst, PositionOrder::PositionFirst]),
        characteristic in prop::sample::select(vec![0, 32003]),
    ) {
        let scalars = with_parameters(ring(MonomialOrder::grevlex(2), characteristic), 1)
            .with_algebra(Commutation::weyl(2))?;
        let module = FreeModule::new(&scalars, 2, &positions)?;
        let generators: Vec<_> =
            vectors.iter().map(|vector| module.element(vector).unwrap()).collect();
        check_left_basis(&generators, &module.ring)?;
    }
}
