//! Matching trees in normal form against patterns, by backtracking.
//!
//! A variable of a pattern stands for any tree. In a product it stands for a run of factors; in a
//! sum, whose terms match in any order, the last variable takes all terms that are left.

use std::rc::Rc;

use itertools::Itertools;

use super::{Interpreter, Result, stack};
use crate::syntax::tree::Arithmetic::{Add, Multiply};
use crate::value::{Quote, QuoteHead, Value};

type Tree = Rc<Quote>;

/// What is left to do once a part has matched. If it gives false, other ways are tried.
type Then<'t, 'a> = &'t mut dyn FnMut(&mut Matcher<'a>) -> Result<bool>;

pub struct Matcher<'a> {
    interpreter: &'a mut Interpreter,
    /// The variables of the pattern so far, and what each stands for.
    bindings: Vec<(Tree, Tree)>,
}

fn is_variable(tree: &Quote) -> bool {
    matches!(tree.head, QuoteHead::Variable(..))
}

fn are_equal(a: &Quote, b: &Quote) -> Result<bool> {
    Ok(a.compare_by(b, &Value::compare)?.is_eq())
}

impl<'a> Matcher<'a> {
    pub fn new(interpreter: &'a mut Interpreter) -> Self {
        Self { interpreter, bindings: Vec::new() }
    }

    /// Whether all of `subject` matches. If so, the variables of the pattern are assigned to.
    pub fn assign(&mut self, subject: &Tree, pattern: &Tree) -> Result<bool> {
        self.whole(subject, pattern, &mut |matcher| {
            for (variable, tree) in &matcher.bindings {
                if let QuoteHead::Variable(name, global) = &variable.head {
                    *matcher.interpreter.quoted_variable(name, *global) =
                        super::Stored::Sound(Value::Quote(tree.clone()));
                }
            }
            Ok(true)
        })
    }

    /// `subject` with `action` in place of the first match that meets the `condition`. That may be
    /// some of the terms of a sum, or a run of the factors of a product.
    pub fn rewrite(
        &mut self,
        subject: &Tree,
        pattern: &Tree,
        condition: Option<&Tree>,
        action: &Tree,
    ) -> Result<Option<Tree>> {
        let mut rewritten = None;
        let mut accept = |matcher: &mut Self, place: &dyn Fn(Tree) -> Tree| {
            if let Some(condition) = condition {
                let condition =
                    matcher.filled(condition, &|tree| Quote::leaf(Value::Quote(tree)))?;
                if matcher.interpreter.evaluate_quote(&condition)?.is_zero() {
                    return Ok(false);
                }
            }
            rewritten = Some(place(matcher.filled(action, &|tree| tree)?));
            Ok(true)
        };
        let parts = &subject.parts;
        match (&subject.head, &pattern.head) {
            (QuoteHead::Many(Add), QuoteHead::Many(Add)) => {
                self.terms(parts, &variables_last(pattern), &mut |matcher, rest| {
                    accept(matcher, &|tree| Quote::many(Add, [rest, &[tree]].concat()))
                })?;
            }
            (QuoteHead::Many(Multiply), QuoteHead::Many(Multiply)) => {
                let lengths = (pattern.parts.len()..=parts.len()).rev();
                for (start, end) in
                    lengths.flat_map(|n| (n..=parts.len()).map(move |end| (end - n, end)))
                {
                    let place = |tree| {
                        Quote::many(Multiply, [&parts[..start], &[tree], &parts[end..]].concat())
                    };
                    if self
                        .factors(&parts[start..end], &pattern.parts, &mut |m| accept(m, &place))?
                    {
                        break;
                    }
                }
            }
            _ => drop(self.whole(subject, pattern, &mut |matcher| accept(matcher, &|tree| tree))?),
        }
        Ok(rewritten)
    }

    fn bound(&self, variable: &Quote) -> Option<&Tree> {
        self.bindings.iter().find(|pair| pair.0.head.is_like(&variable.head)).map(|pair| &pair.1)
    }

    fn filled(&self, tree: &Tree, wrap: &dyn Fn(Tree) -> Tree) -> Result<Tree> {
        match self.bound(tree) {
            Some(value) => Ok(wrap(value.clone())),
            None => tree.map(|part| self.filled(part, wrap)),
        }
    }

    fn whole(&mut self, subject: &Tree, pattern: &Tree, then: Then<'_, 'a>) -> Result<bool> {
        stack::check()?;
        self.interpreter.context().check()?;
        if let Some(earlier) = self.bound(pattern) {
            return Ok(are_equal(earlier, subject)? && then(self)?);
        }
        match &pattern.head {
            QuoteHead::Variable(..) => {
                self.bindings.push((pattern.clone(), subject.clone()));
                let holds = then(self);
                self.bindings.pop();
                holds
            }
            _ if pattern.as_power().is_some() && subject.as_power().is_none() => {
                self.in_turn(&[subject.clone(), Quote::leaf(Value::ONE)], &pattern.parts, then)
            }
            head if !head.is_like(&subject.head) => Ok(false),
            QuoteHead::Value(_) => Ok(are_equal(subject, pattern)? && then(self)?),
            QuoteHead::Many(Add) => {
                self.terms(&subject.parts, &variables_last(pattern), &mut |matcher, rest| {
                    Ok(rest.is_empty() && then(matcher)?)
                })
            }
            QuoteHead::Many(_) => self.factors(&subject.parts, &pattern.parts, then),
            _ => self.in_turn(&subject.parts, &pattern.parts, then),
        }
    }

    fn in_turn(
        &mut self,
        subjects: &[Tree],
        patterns: &[Tree],
        then: Then<'_, 'a>,
    ) -> Result<bool> {
        match (subjects, patterns) {
            ([], []) => then(self),
            ([subject, subjects @ ..], [pattern, patterns @ ..]) => {
                self.whole(subject, pattern, &mut |matcher| {
                    matcher.in_turn(subjects, patterns, then)
                })
            }
            _ => Ok(false),
        }
    }

    fn factors(
        &mut self,
        subjects: &[Tree],
        patterns: &[Tree],
        then: Then<'_, 'a>,
    ) -> Result<bool> {
        let Some((pattern, patterns)) = patterns.split_first() else {
            return Ok(subjects.is_empty() && then(self)?);
        };
        let room = subjects.len().saturating_sub(patterns.len());
        for length in 1..=if is_variable(pattern) { room } else { room.min(1) } {
            let (run, rest) = subjects.split_at(length);
            let run = Quote::many(Multiply, run.to_vec());
            if self.whole(&run, pattern, &mut |matcher| matcher.factors(rest, patterns, then))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// `then` is given the terms that are left over.
    fn terms(
        &mut self,
        subjects: &[Tree],
        patterns: &[Tree],
        then: &mut dyn FnMut(&mut Self, &[Tree]) -> Result<bool>,
    ) -> Result<bool> {
        let Some((pattern, patterns)) = patterns.split_first() else { return then(self, subjects) };
        if patterns.is_empty() && is_variable(pattern) && subjects.len() > 1 {
            let all = Quote::many(Add, subjects.to_vec());
            if self.whole(&all, pattern, &mut |matcher| then(matcher, &[]))? {
                return Ok(true);
            }
        }
        for (index, subject) in subjects.iter().enumerate() {
            let rest = || [&subjects[..index], &subjects[index + 1..]].concat();
            if self
                .whole(subject, pattern, &mut |matcher| matcher.terms(&rest(), patterns, then))?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// The terms of a sum, with its bare variables at the end, by their names.
fn variables_last(sum: &Quote) -> Vec<Tree> {
    let name = |term: &Tree| {
        if let QuoteHead::Variable(name, _) = &term.head { Some(name.clone()) } else { None }
    };
    sum.parts.iter().cloned().sorted_by_key(name).collect()
}
