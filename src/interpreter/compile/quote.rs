//! Quoted expressions: from syntax to trees, and the values of trees.

use std::rc::Rc;

use itertools::Itertools;

use super::call::{COMMANDS, TAKE_A_WORD};
use super::{Code, Compiler, Slot};
use crate::interpreter::{Interpreter, Options, Stored, stack};
use crate::syntax::tree::{Binary, Expr, ExprKind, Unary};
use crate::syntax::{NoIncludes, Preprocessor, SourceFile, Span, unexpanded};
use crate::value::{Quote, QuoteHead, Result, Value};

impl Compiler<'_> {
    pub(super) fn quoted(&mut self, expression: Expr) -> Result<Code> {
        Ok(Code::Constant(Value::Quote(self.tree(expression)?)))
    }

    fn trees(&mut self, head: QuoteHead, parts: Vec<Expr>) -> Result<Rc<Quote>> {
        Ok(head.of(parts.into_iter().map(|part| self.tree(part)).collect::<Result<Vec<_>>>()?))
    }

    fn tree(&mut self, expression: Expr) -> Result<Rc<Quote>> {
        let span = expression.span;
        let text = |compiler: &Self| {
            Ok(QuoteHead::Text(without_blanks(compiler.text(span)).into()).of([]))
        };
        match expression.kind {
            ExprKind::Expanded => self.tree(unexpanded(self.unit, span)?),
            ExprKind::Variable(name) => {
                let global =
                    if let Slot::Global(index) = self.slot(&name) { Some(index) } else { None };
                Ok(QuoteHead::Variable(name.into(), global).of([]))
            }
            ExprKind::Chain(inner, rest) if rest.is_empty() => {
                self.trees(QuoteHead::Brackets, vec![*inner])
            }
            ExprKind::Chain(first, rest) => {
                let first = self.tree(*first)?;
                rest.into_iter().try_fold(first, |left, (operator, right)| {
                    Ok(QuoteHead::Binary(operator).of([left, self.tree(right)?]))
                })
            }
            ExprKind::Unary(Unary::Negate, operand) => self.trees(QuoteHead::Minus, vec![*operand]),
            ExprKind::Unary(Unary::Not, operand) => self.trees(QuoteHead::Not, vec![*operand]),
            ExprKind::List { items, tail: None } => self.trees(QuoteHead::List, items),
            ExprKind::Monomial(exponents, None) => self.trees(QuoteHead::Monomial, exponents),
            ExprKind::Call(call) => match &call.callee.kind {
                ExprKind::Name(name) if call.options.is_empty() && !is_special_form(name) => {
                    let name = self.interpreter.names.qualify(name, self.module);
                    self.trees(QuoteHead::Function(name.into()), call.arguments)
                }
                _ => text(self),
            },
            ExprKind::Name(name) if COMMANDS.contains(&name.as_str()) => text(self),
            kind @ (ExprKind::Integer
            | ExprKind::Float
            | ExprKind::String(_)
            | ExprKind::Name(_)
            | ExprKind::Special(_)) => match self.expression(Expr { kind, span })? {
                Code::Constant(value) => Ok(Quote::leaf(value)),
                _ => text(self),
            },
            _ => text(self),
        }
    }
}

fn is_special_form(name: &str) -> bool {
    TAKE_A_WORD.contains(&name) || ["quote", "timer"].contains(&name)
}

/// The text without the white space outside its strings.
fn without_blanks(text: &str) -> String {
    let (mut in_string, mut escaped) = (false, false);
    let keep = |&c: &char| {
        in_string ^= c == '"' && !escaped;
        escaped = c == '\\' && !escaped;
        in_string || !c.is_whitespace()
    };
    text.chars().filter(keep).collect()
}

impl Interpreter {
    /// The tree of the expression `text`, which is only text if it is no expression. Nothing is run.
    pub fn quote_text(&mut self, text: &str) -> Rc<Quote> {
        let file = SourceFile::unsaved("quote", format!("{text};"));
        let unit = Rc::new(Preprocessor::default().run(file, &NoIncludes));
        let parsed = unexpanded(&unit, Span { start: 0, end: unit.text.len() }).ok();
        let whole = parsed.filter(|expression| unit.text[expression.span.end..].trim() == ";");
        whole
            .and_then(|expression| Compiler::top_level(self, &unit).tree(expression).ok())
            .unwrap_or_else(|| QuoteHead::Text(text.into()).of([]))
    }

    /// The global variable in this slot, or else the one of this name in the running function.
    pub fn quoted_variable(&mut self, name: &str, global: Option<usize>) -> &mut Stored {
        let slot = global.map(Slot::Global).unwrap_or_else(|| {
            let unit = Preprocessor::default().run(SourceFile::unsaved("quote", ""), &NoIncludes);
            Compiler::in_running_function(self, &Rc::new(unit)).slot(name)
        });
        slot.of(self)
    }

    pub fn evaluate_quote(&mut self, quote: &Quote) -> Result<Value> {
        stack::check()?;
        self.context().check()?;
        let mut parts = quote.parts.iter();
        if let QuoteHead::Binary(operator @ (Binary::And | Binary::Or)) = quote.head {
            let decisive = operator == Binary::Or;
            for part in parts {
                if self.evaluate_quote(part)?.is_zero() != decisive {
                    return Ok(decisive.into());
                }
            }
            return Ok((!decisive).into());
        }
        let values: Vec<_> = parts.by_ref().map(|part| self.evaluate_quote(part)).try_collect()?;
        match &quote.head {
            QuoteHead::Value(value) => Ok(value.clone()),
            QuoteHead::Variable(name, global) => Ok(self.quoted_variable(name, *global).parts().0),
            QuoteHead::Text(text) => self.evaluate_text(text),
            QuoteHead::Function(name) => {
                let function = self.functions.id(name);
                self.call(function, &values, &Options::NONE)
            }
            QuoteHead::Binary(operator) => {
                self.algebra.operate(*operator, &values[0], &values[1], !self.follows_original())
            }
            QuoteHead::Many(operator) => (values[1..].iter())
                .try_fold(values[0].clone(), |so_far, value| {
                    self.algebra.apply(*operator, &so_far, value)
                }),
            QuoteHead::Brackets => Ok(values[0].clone()),
            QuoteHead::Minus => self.algebra.negate(&values[0]),
            QuoteHead::Not => Ok(values[0].is_zero().into()),
            QuoteHead::List => Ok(values.into()),
            QuoteHead::Monomial => Ok(self.algebra.distributed_monomial(&values)?.into()),
        }
    }
}
