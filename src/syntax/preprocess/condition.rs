//! The integer expressions of `#if`, with C's operators and precedence.

use super::lexer::LexemeKind;
use super::macros::{Macros, Token};

const LEVELS: &[&[&str]] = &[
    &["||"],
    &["&&"],
    &["|"],
    &["^"],
    &["&"],
    &["==", "!="],
    &["<", "<=", ">", ">="],
    &["<<", ">>"],
    &["+", "-"],
    &["*", "/", "%"],
];
/// Bounds the recursion below.
const MAX_TOKENS: usize = 10_000;

/// `tokens` without blanks, and with `defined NAME` and `defined(NAME)` replaced by 1 or 0.
pub fn resolve_defined(tokens: &[Token], macros: &Macros) -> Vec<Token> {
    let tokens: Vec<_> = tokens.iter().filter(|t| !t.is_blank()).collect();
    let (mut rest, mut resolved) = (tokens.as_slice(), Vec::new());
    while let Some((first, after)) = rest.split_first() {
        let (name, after) = match after {
            [open, name, close, after @ ..]
                if first.is("defined") && open.is("(") && close.is(")") =>
            {
                (Some(name), after)
            }
            [name, after @ ..] if first.is("defined") => (Some(name), after),
            _ => (None, after),
        };
        resolved.push(match name {
            Some(name) => first.with_text(if macros.contains_key(&name.text) { "1" } else { "0" }),
            None => (*first).clone(),
        });
        rest = after;
    }
    resolved
}

/// Whether the expanded condition holds; `None` if it is malformed or divides by zero.
pub fn holds(mut tokens: Vec<Token>) -> Option<bool> {
    tokens.retain(|token| !token.is_blank());
    let mut reader = ConditionReader { rest: &tokens, evaluated: true };
    let value = (tokens.len() <= MAX_TOKENS).then(|| reader.choice())??;
    reader.rest.is_empty().then_some(value != 0)
}

struct ConditionReader<'a> {
    rest: &'a [Token],
    /// False in a branch that short-circuiting passes over.
    evaluated: bool,
}

impl ConditionReader<'_> {
    fn take(&mut self, marks: &[&'static str]) -> Option<&'static str> {
        let mark = marks.iter().find(|mark| self.rest.first().is_some_and(|t| t.is(mark)))?;
        self.rest = &self.rest[1..];
        Some(mark)
    }

    fn branch(&mut self, taken: bool, read: impl Fn(&mut Self) -> Option<i64>) -> Option<i64> {
        let outer = self.evaluated;
        self.evaluated &= taken;
        let value = read(self);
        self.evaluated = outer;
        value
    }

    fn choice(&mut self) -> Option<i64> {
        let condition = self.binary(0)?;
        if self.take(&["?"]).is_none() {
            return Some(condition);
        }
        let then = self.branch(condition != 0, Self::choice)?;
        self.take(&[":"])?;
        let otherwise = self.branch(condition == 0, Self::choice)?;
        Some(if condition != 0 { then } else { otherwise })
    }

    fn binary(&mut self, level: usize) -> Option<i64> {
        let Some(operators) = LEVELS.get(level) else { return self.unary() };
        let mut a = self.binary(level + 1)?;
        while let Some(operator) = self.take(operators) {
            let decided = operator == "||" && a != 0 || operator == "&&" && a == 0;
            let b = self.branch(!decided, |reader| reader.binary(level + 1))?;
            a = match operator {
                "||" => i64::from(a != 0 || b != 0),
                "&&" => i64::from(a != 0 && b != 0),
                "|" => a | b,
                "^" => a ^ b,
                "&" => a & b,
                "==" => i64::from(a == b),
                "!=" => i64::from(a != b),
                "<" => i64::from(a < b),
                "<=" => i64::from(a <= b),
                ">" => i64::from(a > b),
                ">=" => i64::from(a >= b),
                "+" => a.wrapping_add(b),
                "-" => a.wrapping_sub(b),
                "*" => a.wrapping_mul(b),
                _ if !self.evaluated => 0,
                "<<" => a.checked_shl(b.try_into().ok()?)?,
                ">>" => a.checked_shr(b.try_into().ok()?)?,
                "/" => a.checked_div(b)?,
                _ => a.checked_rem(b)?,
            };
        }
        Some(a)
    }

    fn unary(&mut self) -> Option<i64> {
        let (token, rest) = self.rest.split_first()?;
        self.rest = rest;
        match &*token.text {
            "!" => Some(i64::from(self.unary()? == 0)),
            "~" => Some(!self.unary()?),
            "-" => Some(self.unary()?.wrapping_neg()),
            "+" => self.unary(),
            "(" => self.choice().filter(|_| self.take(&[")"]).is_some()),
            _ if token.kind == LexemeKind::Word => Some(0),
            number => match number.trim_end_matches(['u', 'U', 'l', 'L']).as_bytes() {
                [b'0', b'x' | b'X', digits @ ..] => {
                    i64::from_str_radix(str::from_utf8(digits).ok()?, 16).ok()
                }
                digits => {
                    let radix = if digits.starts_with(b"0") { 8 } else { 10 };
                    i64::from_str_radix(str::from_utf8(digits).ok()?, radix).ok()
                }
            },
        }
    }
}
