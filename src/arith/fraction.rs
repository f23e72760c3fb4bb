//! Sums and products of fractions in lowest terms, by Henrici's method ([Knu97]).
//!
//! `num-rational` reduces each result by a gcd of its whole numerator and denominator. Here a gcd
//! is never longer than the shorter operand.

use super::Rational;

pub fn sum(a: &Rational, b: &Rational) -> Rational {
    let common = a.denom().gcd(b.denom());
    let [m, n] = [a, b].map(|q| q.denom() / &common);
    let numerator = a.numer() * n + b.numer() * &m;
    let shared = numerator.gcd(&common);
    Rational::new_raw(numerator / &shared, m * (b.denom() / &shared))
}

pub fn product(a: &Rational, b: &Rational) -> Rational {
    let (g, h) = (a.numer().gcd(b.denom()), b.numer().gcd(a.denom()));
    Rational::new_raw((a.numer() / &g) * (b.numer() / &h), (a.denom() / &h) * (b.denom() / &g))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    proptest! {
        #![proptest_config(crate::seeded(300))]

        #[test]
        fn results_are_in_lowest_terms(parts in [(-12i64..12, 1i64..13), (-12i64..12, 1i64..13)]) {
            let [a, b] = parts.map(|(n, d)| Rational::new(n.into(), d.into()));
            prop_assert_eq!(sum(&a, &b).into_raw(), (&a + &b).into_raw());
            prop_assert_eq!(product(&a, &b).into_raw(), (&a * &b).into_raw());
        }
    }
}
