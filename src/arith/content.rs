//! The common factors and denominators of vectors.

use super::{Integer, Rational, Reciprocal};

/// The numerators of some fractions over their least common denominator, and that denominator.
pub fn common_denominator(fractions: &[Rational]) -> (Vec<Integer>, Integer) {
    let denominator = fractions.iter().fold(Integer::ONE, |lcm, fraction| {
        if fraction.denom().is_one() { lcm } else { lcm.lcm(fraction.denom()) }
    });
    let numerators = fractions.iter().map(|c| c.numer() * (&denominator / c.denom())).collect();
    (numerators, denominator)
}

/// Divides by the content, signed so that the first coefficient, which is not zero, becomes positive.
pub fn make_primitive(coefficients: &mut [Integer]) {
    if let Some(content) = guess_content(coefficients) {
        let divisions = coefficients.iter().map(|c| content.div_rem(c)).collect();
        divide_by_content(coefficients, &content.divisor, divisions);
    }
}

/// A multiple of the content with the sign of the first coefficient, unless that is 1.
///
/// A gcd costs far more than a division. So we take just that of two combinations of the
/// coefficients, and another only where a division leaves a remainder.
pub fn guess_content(coefficients: &[Integer]) -> Option<Reciprocal> {
    let mut combination = Integer::ZERO;
    for (weight, coefficient) in (1..).zip(&coefficients[1..]) {
        combination.add_product(coefficient, &Integer::small(weight));
    }
    let gcd = coefficients[0].gcd(&combination);
    let guess = if coefficients[0].is_negative() { -gcd } else { gcd };
    let bits = || Integer::height(coefficients);
    (!guess.is_one()).then(|| Reciprocal::new(guess, bits()))
}

/// Finishes, given the quotients and remainders by the `guess`. Says whether the content was more
/// than a unit.
pub fn divide_by_content(
    coefficients: &mut [Integer],
    guess: &Integer,
    divisions: Vec<(Integer, Integer)>,
) -> bool {
    let remainders = divisions.iter().map(|division| &division.1).filter(|r| !r.is_zero());
    let gcd = remainders.fold(guess.abs(), |gcd, remainder| gcd.gcd(&(remainder % &gcd)));
    let content = if guess.is_negative() { -gcd } else { gcd };
    let surplus = guess / &content;
    for (coefficient, (quotient, remainder)) in coefficients.iter_mut().zip(divisions) {
        *coefficient =
            if surplus.is_one() { quotient } else { quotient * &surplus + remainder / &content };
    }
    content.bits() > 1
}
