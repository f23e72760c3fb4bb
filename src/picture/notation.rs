//! Formulas in labels and legends.

use crate::poly::monomial_text;

/// How a picture writes a formula.
#[derive(Clone, Copy, PartialEq)]
pub enum Notation {
    /// As a script does: `x^2*y != 0`.
    Plain,
    /// As a book does: `x²y ≠ 0`.
    Typeset,
}

const SIGNS: [(&str, &str); 7] =
    [("@pi", "π"), ("@i", "i"), ("@e", "e"), (" @", " "), ("!=", "≠"), ("<=", "≤"), (">=", "≥")];

impl Notation {
    pub fn monomial(self, names: &[String], exponents: &[u32]) -> String {
        self.formula(&monomial_text(names, exponents))
    }

    /// A formula that is given in plain notation.
    pub fn formula(self, plain: &str) -> String {
        if self == Self::Plain {
            return plain.to_owned();
        }
        let text = SIGNS
            .iter()
            .fold(plain.to_owned(), |text, (old, new)| text.replace(old, new))
            .replace("==", "=");
        let factors: Vec<_> = text.split('*').map(raised).collect();
        factors.windows(2).fold(factors[0].clone(), |done, pair| {
            done + if needs_dot(&pair[0], &pair[1]) { "·" } else { "" } + &pair[1]
        })
    }
}

const SUPERSCRIPTS: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];

/// `text` with its natural exponents as superscripts.
fn raised(text: &str) -> String {
    let mut parts = text.split('^');
    let base = parts.next().unwrap_or_default().to_owned();
    parts.fold(base, |done, part| {
        let rest = part.trim_start_matches(|c: char| c.is_ascii_digit());
        match &part[..part.len() - rest.len()] {
            digits if digits.is_empty() || rest.starts_with('.') => format!("{done}^{part}"),
            digits => {
                done + &digits
                    .bytes()
                    .map(|digit| SUPERSCRIPTS[usize::from(digit - b'0')])
                    .collect::<String>()
                    + rest
            }
        }
    })
}

/// Whether two factors would be misread side by side: as one name or number, or as one denominator.
fn needs_dot(left: &str, right: &str) -> bool {
    let is_letter = |c: &char| c.is_alphabetic() || c.is_ascii_digit() || *c == '_';
    let word = &left[left.trim_end_matches(|c| is_letter(&c)).len()..];
    let (last, next) = (
        word.trim_start_matches(|c: char| c.is_ascii_digit()).chars().count(),
        right.chars().take_while(is_letter).count(),
    );
    let is_denominator =
        left.trim_end_matches(|c| is_letter(&c) || SUPERSCRIPTS.contains(&c)).ends_with('/');
    is_denominator
        || right.starts_with(|c: char| c.is_ascii_digit())
        || last > 1
        || last > 0 && next > 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_product_keeps_its_sign_only_where_it_is_needed() {
        let plain = "3*x^12*y+1/2*x-s1*c2+x*sin(@pi*x)+(a+1)*x^(1/2) != 0";
        assert_eq!(
            Notation::Typeset.formula(plain),
            "3x¹²y+1/2·x-s1·c2+x·sin(πx)+(a+1)x^(1/2) ≠ 0"
        );
        assert_eq!(Notation::Plain.formula(plain), plain);
        assert_eq!(Notation::Typeset.formula("w*x*y*z"), "wxyz");
    }
}
