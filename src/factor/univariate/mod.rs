//! Irreducible factors of square-free dense polynomials.

pub(super) mod finite;
pub(super) mod hensel;
pub(super) mod integers;
mod knapsack;

pub(super) use knapsack::equal_columns;

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::finite::{DegreeClasses, berlekamp};
    use crate::arith::PrimeField;
    use crate::context::Context;
    use crate::poly::Univariates;

    #[test]
    fn splits_factors_of_one_high_degree() {
        // The order of 11 modulo 107 is 53.
        let (field, context) = (&PrimeField::new(11), &Context::default());
        let factors =
            DegreeClasses::new(field, &[1; 107], context).unwrap().split(field, context).unwrap();
        assert_eq!(factors.iter().map(Vec::len).collect::<Vec<_>>(), [54, 54]);
        assert_eq!(Univariates(field).product(&factors), [1; 107]);
    }

    proptest! {
        #![proptest_config(crate::seeded(150))]

        #[test]
        fn berlekamp_and_cantor_zassenhaus_agree(
            p in prop::sample::select(vec![2, 3, 13]),
            coefficients in prop::collection::vec(0..13u64, 1..60),
        ) {
            let (field, context) = (&PrimeField::new(p), &Context::default());
            let f: Vec<_> = coefficients.iter().map(|c| c % p).chain([1]).collect();
            prop_assume!(Univariates(field).is_squarefree(&f, context)?);
            let mut first = berlekamp(field, &f, context)?;
            let mut second = DegreeClasses::new(field, &f, context)?.split(field, context)?;
            first.sort();
            second.sort();
            prop_assert_eq!(Univariates(field).product(&first), f);
            prop_assert_eq!(first, second);
        }
    }
}
