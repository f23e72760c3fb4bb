//! Expressions: groups the grammar's flat run of operands and operators by precedence climbing.
//!
//! Unlike in C, a sign binds more loosely than `* / %`, so `-9%4` is -1. Straight after one of
//! `* / % ^` it takes the next factor alone.

use std::iter::Peekable;

use pest::iterators::Pairs;

use super::nesting::{MAX_NESTING, too_deep};
use super::source::Result;
use super::statement::{Builder, contents, next};
use super::tokens::unescape;
use super::tree::{Arithmetic, Binary, CallSyntax, Comparison, Connective, Expr, ExprKind, Unary};
use super::{Parsed, Rule, Span};

type OperatorRun<'a> = Peekable<Pairs<'a, Rule>>;

/// Precedence, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Precedence {
    Assignment,
    Choice,
    Equivalence,
    Implication,
    Or,
    And,
    Comparison,
    Sum,
    Product,
    Power,
    Operand,
}

enum Infix {
    /// The operator, and the level of its right operand.
    Binary(Binary, Precedence),
    Assign(Option<Arithmetic>),
    Formula,
    Choice,
}

fn classify(pair: &Parsed) -> (Precedence, Infix) {
    if pair.as_rule() == Rule::choice {
        return (Precedence::Choice, Infix::Choice);
    }
    let text = pair.as_str().trim_start_matches('@');
    let makes_formula = text != pair.as_str();
    let either = |plain, formula| if makes_formula { formula } else { plain };
    let compare = |c| {
        let operator = either(Binary::Compare(c), Binary::Relate(c));
        (Precedence::Comparison, Infix::Binary(operator, Precedence::Sum))
    };
    let (and, or) = (Binary::Connect(Connective::And), Binary::Connect(Connective::Or));
    let (operator, level, right) = match text.strip_suffix('=').unwrap_or(text) {
        "+" => (Arithmetic::Add, Precedence::Sum, Precedence::Product),
        "-" => (Arithmetic::Subtract, Precedence::Sum, Precedence::Product),
        "*" => (Arithmetic::Multiply, Precedence::Product, Precedence::Power),
        "/" => (Arithmetic::Divide, Precedence::Product, Precedence::Power),
        "%" => (Arithmetic::Remainder, Precedence::Product, Precedence::Power),
        "^" | "**" => (Arithmetic::Power, Precedence::Power, Precedence::Power),
        "<" => return compare(if text == "<" { Comparison::Less } else { Comparison::AtMost }),
        ">" => return compare(if text == ">" { Comparison::Greater } else { Comparison::AtLeast }),
        "=" => return compare(Comparison::Equal),
        "" if makes_formula => return compare(Comparison::Equal),
        "!" => return compare(Comparison::Unequal),
        "&&" => {
            return (
                Precedence::And,
                Infix::Binary(either(Binary::And, and), Precedence::Comparison),
            );
        }
        "||" => return (Precedence::Or, Infix::Binary(either(Binary::Or, or), Precedence::And)),
        "impl" => {
            return (
                Precedence::Implication,
                Infix::Binary(Binary::Connect(Connective::Implies), Precedence::Implication),
            );
        }
        "repl" => {
            return (
                Precedence::Implication,
                Infix::Binary(Binary::Connect(Connective::FollowsFrom), Precedence::Or),
            );
        }
        "equiv" => {
            return (
                Precedence::Equivalence,
                Infix::Binary(Binary::Connect(Connective::Equivalent), Precedence::Implication),
            );
        }
        ":" => return (Precedence::Assignment, Infix::Formula),
        _ => return (Precedence::Assignment, Infix::Assign(None)),
    };
    if text.ends_with('=') {
        (Precedence::Assignment, Infix::Assign(Some(operator)))
    } else {
        (level, Infix::Binary(Binary::Arithmetic(operator), right))
    }
}

impl Builder<'_> {
    pub fn expression(&mut self, pair: Parsed) -> Result<Expr> {
        self.climb(&mut pair.into_inner().peekable(), Precedence::Assignment)
    }

    /// The longest expression at the front of `run` whose operators are at least of level `least`.
    fn climb(&mut self, run: &mut OperatorRun, least: Precedence) -> Result<Expr> {
        let outer_depth = self.depth;
        let mut left = self.operand(run, least)?;
        let mut chain_level = None;
        while let Some((level, infix)) = run.peek().map(classify).filter(|(l, _)| *l >= least) {
            let (pair, start) = (next(run), left.span);
            let right_level = match infix {
                Infix::Binary(_, right_level) => right_level,
                _ => level,
            };
            let right = self.climb(run, right_level)?;
            let span = start.to(right.span);
            let kind = match (infix, left.kind) {
                (Infix::Binary(operator, _), ExprKind::Chain(first, mut rest))
                    if chain_level == Some(level) =>
                {
                    rest.push((operator, right));
                    ExprKind::Chain(first, rest)
                }
                (infix, kind) => self.join(Expr { kind, span: start }, infix, pair, right)?,
            };
            chain_level = Some(level);
            left = Expr { kind, span };
        }
        self.depth = outer_depth;
        Ok(left)
    }

    fn join(&mut self, left: Expr, infix: Infix, pair: Parsed, right: Expr) -> Result<ExprKind> {
        Ok(match infix {
            Infix::Binary(operator, _) => ExprKind::Chain(Box::new(left), vec![(operator, right)]),
            Infix::Assign(operator) => {
                ExprKind::Assign { target: Box::new(left), operator, value: Box::new(right) }
            }
            Infix::Formula => ExprKind::Formula(Box::new(left), Box::new(right)),
            Infix::Choice => ExprKind::Choice(Box::new([left, self.inner(pair)?, right])),
        })
    }

    fn descend(&mut self, span: Span) -> Result<()> {
        self.depth += 1;
        if self.depth > 2 * MAX_NESTING { Err(too_deep(self.unit.locate(span))) } else { Ok(()) }
    }

    fn operand(&mut self, run: &mut OperatorRun, least: Precedence) -> Result<Expr> {
        let pair = next(run);
        let span = self.span(&pair);
        self.descend(span)?;
        if pair.as_rule() != Rule::prefix {
            let mut operand = Expr { kind: self.primary(pair)?, span };
            while let Some(pair) =
                run.next_if(|p| !matches!(p.as_rule(), Rule::operator | Rule::choice))
            {
                if pair.as_rule() != Rule::EOI {
                    let span = span.to(self.span(&pair));
                    self.descend(span)?;
                    operand = Expr { kind: self.postfix(operand, pair)?, span };
                }
            }
            return Ok(operand);
        }
        let level = match pair.as_str() {
            "+" | "-" => least.max(Precedence::Product),
            "`" => Precedence::Choice,
            "@!" => least.max(Precedence::Comparison),
            _ => Precedence::Operand,
        };
        let operand = Box::new(self.climb(run, level)?);
        let span = span.to(operand.span);
        let kind = match pair.as_str() {
            "+" => return Ok(*operand),
            "-" => ExprKind::Unary(Unary::Negate, operand),
            "!" => ExprKind::Unary(Unary::Not, operand),
            "`" => ExprKind::Unary(Unary::Quote, operand),
            "@!" => ExprKind::Unary(Unary::Deny, operand),
            text => ExprKind::Step { target: operand, by: step(text), gives_old_value: false },
        };
        Ok(Expr { kind, span })
    }

    fn postfix(&mut self, operand: Expr, pair: Parsed) -> Result<ExprKind> {
        if pair.as_rule() == Rule::arguments {
            let mut call =
                CallSyntax { callee: operand, arguments: Vec::new(), options: Vec::new() };
            for part in contents(pair) {
                if part.as_rule() == Rule::option {
                    let parts = &mut part.into_inner();
                    call.options.push((self.label(&next(parts)), self.expression(next(parts))?));
                } else {
                    call.arguments.push(self.expression(part)?);
                }
            }
            return Ok(ExprKind::Call(Box::new(call)));
        }
        let operand = Box::new(operand);
        Ok(match (pair.as_rule(), pair.as_str()) {
            (Rule::index, _) => ExprKind::Index(operand, Box::new(self.inner(pair)?)),
            (Rule::member, _) => {
                ExprKind::Member(operand, Box::new(self.label(&next(&mut pair.into_inner()))))
            }
            (_, "!") => ExprKind::Unary(Unary::Factorial, operand),
            (_, text) => ExprKind::Step { target: operand, by: step(text), gives_old_value: true },
        })
    }

    fn primary(&mut self, pair: Parsed) -> Result<ExprKind> {
        let text = pair.as_str();
        Ok(match pair.as_rule() {
            Rule::integer => ExprKind::Integer,
            Rule::float => ExprKind::Float,
            Rule::expanded => ExprKind::Expanded,
            Rule::string => ExprKind::String(unescape(text)),
            Rule::variable => ExprKind::Variable(text.to_owned()),
            Rule::name => ExprKind::Name(text.trim_matches('\'').to_owned()),
            Rule::special => ExprKind::Special(text[1..].to_owned()),
            Rule::pointer => ExprKind::Pointer(Box::new(self.inner(pair)?)),
            Rule::group => ExprKind::Chain(Box::new(self.inner(pair)?), Vec::new()),
            Rule::monomial => {
                let (position, exponents): (Vec<_>, Vec<_>) =
                    contents(pair).partition(|part| part.as_rule() == Rule::position);
                let position =
                    position.into_iter().next().map(|part| self.inner(part)).transpose()?;
                ExprKind::Monomial(self.expressions(exponents.into_iter())?, position.map(Box::new))
            }
            _ => {
                let (mut items, mut tail) = (Vec::new(), None);
                for part in contents(pair) {
                    match part.as_rule() {
                        Rule::list_tail => tail = Some(Box::new(self.inner(part)?)),
                        _ => items.push(self.expression(part)?),
                    }
                }
                ExprKind::List { items, tail }
            }
        })
    }

    fn inner(&mut self, pair: Parsed) -> Result<Expr> {
        self.expression(next(&mut pair.into_inner()))
    }
}

fn step(operator: &str) -> i64 {
    if operator == "++" { 1 } else { -1 }
}
