//! Polynomials as plain sums of terms, greatest first.

use std::fmt::Display;

use itertools::Itertools;

use super::{MonomialOrder, Poly};

/// As in `x^2*y`, or `1`.
pub fn monomial_text(names: &[String], exponents: &[u32]) -> String {
    let power = |(name, &e): (&String, &u32)| match e {
        0 => None,
        1 => Some(name.clone()),
        _ => Some(format!("{name}^{e}")),
    };
    let product = names.iter().zip(exponents).filter_map(power).join("*");
    if product.is_empty() { "1".into() } else { product }
}

/// As in `-3*x^2*y`, `-y` or `2`.
pub fn term_text(names: &[String], exponents: &[u32], coefficient: &impl Display) -> String {
    let (coefficient, monomial) = (coefficient.to_string(), monomial_text(names, exponents));
    match coefficient.as_str() {
        _ if monomial == "1" => coefficient,
        "1" => monomial,
        "-1" => format!("-{monomial}"),
        _ => format!("{coefficient}*{monomial}"),
    }
}

/// The sum of terms, each of which starts with `-` if it is negative.
pub fn sum_text(terms: impl IntoIterator<Item = String>) -> String {
    let mut sum = String::new();
    for term in terms {
        sum += if sum.is_empty() || term.starts_with('-') { "" } else { "+" };
        sum += &term;
    }
    if sum.is_empty() { "0".into() } else { sum }
}

impl<C> Poly<C> {
    /// The terms from the head down.
    pub fn sorted_terms(&self, order: &MonomialOrder) -> Vec<(&[u32], &C)> {
        self.terms().sorted_by(|a, b| order.compare(b.0, a.0)).collect()
    }
}

impl<C: Display> Poly<C> {
    /// Each term as text, from the head down.
    pub fn term_texts(
        &self,
        names: &[String],
        order: &MonomialOrder,
    ) -> impl Iterator<Item = String> {
        self.sorted_terms(order).into_iter().map(|(exponents, c)| term_text(names, exponents, c))
    }
}
