//! Reads a polynomial. It knows no functions and no statements, so text can do nothing but denote one.

use itertools::Itertools;

use super::{Error, ErrorKind, Polynomial, Result, Ring};
use crate::arith::{Integer, Integers};
use crate::poly::Poly;

/// Brackets, signs and powers may be nested so deeply.
const MOST_DEPTH: usize = 200;
/// The greatest power of ten in a decimal.
const MOST_DECIMAL_EXPONENT: i64 = 100_000;

fn is_letter(c: char) -> bool {
    c.is_alphanumeric() || c == '_'
}

pub fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| !c.is_numeric()) && text.chars().all(is_letter)
}

pub fn polynomial(ring: &Ring, text: &str) -> Result<Polynomial> {
    let mut reader = Reader { ring, text, rest: text.trim_start(), depth: 0 };
    let f = reader.sum()?;
    if reader.rest.is_empty() { Ok(f) } else { Err(reader.expected("an operator, such as *")) }
}

struct Reader<'a> {
    ring: &'a Ring,
    text: &'a str,
    /// It starts with no blank.
    rest: &'a str,
    depth: usize,
}

impl<'a> Reader<'a> {
    fn expected(&self, wanted: &str) -> Error {
        let offset = self.text.len() - self.rest.len();
        let found = match self.rest {
            "" => "the text ends".to_owned(),
            rest => format!("found {:?}", rest.chars().take(12).collect::<String>()),
        };
        let column = self.text[..offset].chars().count() + 1;
        Error::new(
            ErrorKind::Syntax { offset },
            format!("expected {wanted} at character {column} of a polynomial, but {found}"),
        )
    }

    fn takes(&mut self, sign: &str) -> bool {
        self.rest.strip_prefix(sign).map(|rest| self.rest = rest.trim_start()).is_some()
    }

    /// Takes no blank after the run.
    fn run(&mut self, belongs: fn(char) -> bool) -> &'a str {
        let (run, rest) =
            self.rest.split_at(self.rest.find(|c| !belongs(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        run
    }

    fn sum(&mut self) -> Result<Polynomial> {
        let mut terms = vec![self.product()];
        while terms.last().is_some_and(Result::is_ok) && self.rest.starts_with(['+', '-']) {
            terms.push(self.product());
        }
        terms.into_iter().tree_reduce(|a, b| &a? + &b?).expect("there is a first term")
    }

    fn product(&mut self) -> Result<Polynomial> {
        let mut product = self.factor()?;
        loop {
            product = match () {
                () if self.takes("*") => (&product * &self.factor()?)?,
                () if self.takes("/") => (&product / &self.factor()?)?,
                () => return Ok(product),
            };
        }
    }

    fn factor(&mut self) -> Result<Polynomial> {
        if self.depth == MOST_DEPTH {
            return Err(self.expected(&format!("at most {MOST_DEPTH} levels of nesting")));
        }
        self.depth += 1;
        let factor = match () {
            () if self.takes("-") => -&self.factor()?,
            () if self.takes("+") => self.factor()?,
            () => self.power()?,
        };
        self.depth -= 1;
        Ok(factor)
    }

    fn power(&mut self) -> Result<Polynomial> {
        let base = self.atom()?;
        if !self.takes("^") && !self.takes("**") {
            return Ok(base);
        }
        // An exponent is an integer, not a residue.
        let mut reader = Reader { ring: &self.ring.modulo(0)?, ..*self };
        let exponent = reader.factor()?;
        let exponent = match exponent.numerator.coefficients() {
            [] => 0,
            [e] if exponent.numerator.is_constant()
                && exponent.denominator.is_one()
                && !e.is_negative() =>
            {
                let small = e.as_small().and_then(|e| e.try_into().ok());
                small.ok_or_else(|| Error::of_engine(crate::error::Error::ExponentOverflow))?
            }
            _ => return Err(self.expected("a natural number as the exponent")),
        };
        self.rest = &self.rest[self.rest.len() - reader.rest.len()..];
        base.pow(exponent)
    }

    fn atom(&mut self) -> Result<Polynomial> {
        if self.takes("(") {
            let inner = self.sum()?;
            return if self.takes(")") {
                Ok(inner)
            } else {
                Err(self.expected("an operator or )"))
            };
        }
        let atom = match self.rest.chars().next() {
            Some('0'..='9' | '.') => self.number()?,
            Some(first) if is_letter(first) => self.ring.variable(self.run(is_letter))?,
            _ => return Err(self.expected("a number, a variable or (")),
        };
        self.rest = self.rest.trim_start();
        Ok(atom)
    }

    /// A decimal is the fraction that was written.
    fn number(&mut self) -> Result<Polynomial> {
        let written = self.run(|c| c.is_ascii_digit() || c == '.');
        let (whole, decimals) = written.split_once('.').unwrap_or((written, ""));
        let digits: Integer = [whole, decimals]
            .concat()
            .parse()
            .map_err(|_| self.expected("a number before this"))?;
        let mut power = -(decimals.len() as i64);
        if let Some(rest) = self.rest.strip_prefix(['e', 'E']) {
            let unsigned = rest.strip_prefix(['+', '-']).unwrap_or(rest);
            let after = unsigned.trim_start_matches(|c: char| c.is_ascii_digit());
            let exponent = rest[..rest.len() - after.len()].parse::<i64>().ok();
            let exponent =
                exponent.filter(|e| (-MOST_DECIMAL_EXPONENT..=MOST_DECIMAL_EXPONENT).contains(e));
            power +=
                exponent.ok_or_else(|| self.expected("an operator, or a small power of ten"))?;
            self.rest = after;
        }
        let ten = |power: i64| Integer::from(10).pow(power.clamp(0, u32::MAX.into()) as u32);
        Polynomial::new(
            self.ring,
            Poly::constant(self.ring.nvars(), digits * ten(power), &Integers),
            ten(-power),
        )
    }
}
