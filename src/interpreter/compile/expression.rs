//! Operators and the other compound expressions.

use super::code::{Link, is_symbolic};
use super::place::no_place;
use super::{Code, Compiler, LONG_CHAIN, Scope};
use crate::interpreter::Stored;
use crate::interpreter::slips::{SlipKind, is_truth_value};
use crate::syntax::Span;
use crate::syntax::tree::{Arithmetic, Binary, Expr, ExprKind, Unary};
use crate::value::{Fault, List, Result, Value};

impl Compiler<'_> {
    pub fn expression(&mut self, expression: Expr) -> Result<Code> {
        let span = expression.span;
        Ok(match expression.kind {
            ExprKind::Integer => Code::Constant(self.integer(span)?.into()),
            ExprKind::Float => self.float(span)?,
            ExprKind::Expanded => self.expanded(span)?,
            ExprKind::String(bytes) => Code::Constant(Value::string(bytes)),
            ExprKind::Special(name) => self.special(&name, span)?,
            ExprKind::Variable(name) => self.variable(name, span),
            ExprKind::Name(name) => self.name(name, span)?,
            ExprKind::List { items, tail } => self.list(items, tail)?,
            ExprKind::Monomial(exponents, Some(position)) => {
                let (exponents, position) =
                    (self.expressions(exponents)?, self.expression(*position)?);
                Code::new(move |i| {
                    let (exponents, position) = (Code::run_all(&exponents, i)?, position.run(i)?);
                    Ok(i.algebra
                        .module_monomial(&exponents, &position)
                        .map_err(|f| f.at(span))?
                        .into())
                })
            }
            ExprKind::Monomial(exponents, None) => {
                let exponents = self.expressions(exponents)?;
                Code::new(move |i| {
                    let exponents = Code::run_all(&exponents, i)?;
                    Ok(i.algebra.distributed_monomial(&exponents).map_err(|f| f.at(span))?.into())
                })
            }
            ExprKind::Pointer(function) => self.expression(*function)?,
            ExprKind::Call(call) => self.call(*call, span)?,
            ExprKind::Index(..) | ExprKind::Member(..) => self.element(expression)?,
            ExprKind::Unary(Unary::Quote, operand) => self.quoted(*operand)?,
            ExprKind::Assign { target, .. } | ExprKind::Step { target, .. }
                if matches!(self.scope, Scope::Function(_))
                    && matches!(target.kind, ExprKind::Name(_) | ExprKind::Call(_)) =>
            {
                // Libraries have such statements, in functions or branches that nobody reaches.
                Code::new(move |_| Err(no_place(&target)))
            }
            ExprKind::Unary(operator, operand) => self.unary(operator, *operand, span)?,
            ExprKind::Chain(first, rest) => self.chain(*first, rest, true)?,
            ExprKind::Choice(parts) => {
                let [condition, then, otherwise] = (*parts).map(|part| self.expression(part));
                let (condition, then, otherwise, author) =
                    (condition?, then?, otherwise?, self.author);
                Code::new(move |i| {
                    if condition.holds(i, author)? { &then } else { &otherwise }.run(i)
                })
            }
            ExprKind::Assign { target, operator: None, value } => {
                self.assignment(*target, *value)?
            }
            ExprKind::Assign { target, operator: Some(operator), value } => {
                let place = self.place(*target)?;
                place.update(operator, self.expression(*value)?, false, span)
            }
            ExprKind::Step { target, by, gives_old_value } => {
                let by = Code::Constant(by.into());
                self.place(*target)?.update(Arithmetic::Add, by, gives_old_value, span)
            }
            ExprKind::Formula(head, formula) => self.symbolic_function(*head, Some(*formula))?,
        })
    }

    pub(super) fn expressions(&mut self, expressions: Vec<Expr>) -> Result<Vec<Code>> {
        expressions.into_iter().map(|expression| self.expression(expression)).collect()
    }

    fn variable(&mut self, name: String, span: Span) -> Code {
        let slot = self.slot(&name);
        let indeterminate = self
            .is_string
            .then(|| self.interpreter.algebra.variables.get_mut().existing(&name).cloned())
            .flatten();
        let read = Code::Variable(
            slot,
            self.slip(SlipKind::Unset(name), span).filter(|_| self.target != Some(slot)),
        );
        let Some(var) = indeterminate else { return read };
        Code::new(
            move |i| {
                if let Stored::Unset = slot.of(i) { Ok(var.clone().into()) } else { read.run(i) }
            },
        )
    }

    fn list(&mut self, items: Vec<Expr>, tail: Option<Box<Expr>>) -> Result<Code> {
        // As an item, even a test of numbers is a slip.
        let test = items.iter().find_map(|item| match &item.kind {
            ExprKind::Chain(_, links) if links.first()?.0.is_test() => {
                self.slip(SlipKind::Test(links[0].0.sign().into()), item.span)
            }
            _ => None,
        });
        let items = self.expressions(items)?;
        let Some(tail) = tail else {
            return Ok(Code::new(move |i| {
                let (list, trail) =
                    i.traced(|i| Ok(List::EMPTY.prepend(Code::run_all(&items, i)?).into()))?;
                // Beside a list, a truth value is a part of a record and not of a system.
                let is_record = |items: Vec<Value>| {
                    items.iter().any(is_truth_value)
                        && items.iter().any(|item| item.items().is_some())
                };
                i.note(
                    trail
                        .or_else(|| test.clone())
                        .filter(|slip| !(slip.is_test() && list.items().is_some_and(is_record))),
                );
                Ok(list)
            }));
        };
        let (span, tail) = (tail.span, self.expression(*tail)?);
        Ok(Code::new(move |i| match (Code::run_all(&items, i)?, tail.run(i)?) {
            (items, Value::List(tail)) => Ok(tail.prepend(items).into()),
            (_, other) => {
                Err(Fault::needs("a list after it", &other).attributed_to("`|`").at(span))
            }
        }))
    }

    fn unary(&mut self, operator: Unary, operand: Expr, span: Span) -> Result<Code> {
        Ok(match (operator, self.expression(operand)?) {
            (Unary::Negate, Code::Constant(Value::Int(n @ 0..))) => Code::Constant(Value::Int(-n)),
            (Unary::Negate, operand) => Code::new(move |i| {
                let value = operand.run(i)?;
                i.algebra.negate(&value).map_err(|fault| fault.at(span))
            }),
            (Unary::Quote, _) => unreachable!("what is quoted is not compiled"),
            (Unary::Not, operand) => {
                let (author, slip) = (self.author, self.slip(SlipKind::Test("!".into()), span));
                Code::new(move |i| {
                    let (value, trail) = operand.traced(i)?;
                    i.note(if is_symbolic(&value) {
                        slip.clone()
                    } else {
                        trail.filter(|slip| slip.is_test())
                    });
                    Ok((!i.algebra.is_true(&value, !i.is_lenient_with(author))?).into())
                })
            }
            (Unary::Deny, operand) => Code::new(move |i| {
                let formula = operand.run(i)?.formula_for("@!").map_err(|fault| fault.at(span))?;
                Ok(Value::Formula(formula.negation()))
            }),
            (Unary::Factorial, operand) => Code::new(move |i| {
                let value = operand.run(i)?;
                i.algebra
                    .symbolic_factorial(&value)
                    .map_err(|fault| fault.attributed_to("`!`").at(span))
            }),
        })
    }

    /// A test is no slip unless it `is_whole`: as a factor, in `(F==G)*x`, it is meant.
    fn chain(&mut self, first: Expr, rest: Vec<(Binary, Expr)>, is_whole: bool) -> Result<Code> {
        let are_whole = is_whole && !matches!(rest.first(), Some((Binary::Arithmetic(_), _)));
        let operand = |this: &mut Self, operand: Expr| match operand.kind {
            ExprKind::Chain(first, rest) => this.chain(*first, rest, are_whole),
            _ => this.expression(operand),
        };
        let (start, mut links) = (first.span, Vec::with_capacity(rest.len()));
        let first = operand(self, first)?;
        for (operator, right) in rest {
            let span = start.to(right.span);
            let slip = (is_whole && operator.is_test())
                .then(|| self.slip(SlipKind::Test(operator.sign().into()), span))
                .flatten();
            links.push(Link {
                operator,
                span,
                author: self.author,
                slip,
                right: operand(self, right)?,
            });
        }
        if links.len() < LONG_CHAIN {
            return Ok(links.into_iter().fold(first, Code::binary));
        }
        if !matches!(links[0].operator, Binary::Arithmetic(Arithmetic::Add | Arithmetic::Subtract))
        {
            return Ok(Code::new(move |i| {
                links.iter().try_fold(first.run(i)?, |left, link| link.after(left, i))
            }));
        }
        let span = links[links.len() - 1].span;
        Ok(Code::new(move |i| {
            let mut terms = vec![first.run(i)?];
            for link in &links {
                terms.push(link.after(Value::ZERO, i)?);
            }
            i.algebra.sum(terms).map_err(|fault| fault.at(span))
        }))
    }
}
