//! Statements: from the grammar's pairs to the syntax tree.

use std::rc::Rc;

use pest::Parser;

use super::source::Result;
use super::tokens::unescape;
use super::tree::{Expr, FunctionSyntax, Label, Loop, Statement, StatementKind, Storage};
use super::{Grammar, Includes, Parsed, Preprocessor, Rule, SourceFile, Span, Unit, mistakes};

/// The top-level statements of a unit, parsed on demand. It ends after the first error.
pub struct Statements<'a> {
    unit: &'a Unit,
    offset: Option<usize>,
}

impl<'a> Statements<'a> {
    pub fn new(unit: &'a Unit) -> Self {
        Self::from(unit, 0)
    }

    /// The statements from `offset` on.
    pub fn from(unit: &'a Unit, offset: usize) -> Self {
        Self { unit, offset: Some(offset) }
    }
}

impl Iterator for Statements<'_> {
    type Item = Result<Statement>;

    fn next(&mut self) -> Option<Self::Item> {
        let (unit, offset) = (self.unit, self.offset.take()?);
        match unit.text[offset..].trim_ascii() {
            "" => return unit.failure.clone().map(Err),
            "end" | "quit" => return None,
            _ => {}
        }
        let mut builder = Builder { unit, offset, depth: 0 };
        let statement = builder.parse(Rule::top_level).and_then(|pair| builder.statement(pair));
        self.offset = statement.as_ref().ok().map(|statement| statement.span.end);
        Some(statement)
    }
}

/// Builds trees for the text that starts at `offset`.
pub(super) struct Builder<'a> {
    pub unit: &'a Unit,
    offset: usize,
    /// How deep the expression under construction is nested.
    pub depth: usize,
}

impl<'a> Builder<'a> {
    fn parse(&self, rule: Rule) -> Result<Parsed<'a>> {
        match Grammar::parse(rule, &self.unit.text[self.offset..]) {
            Ok(mut pairs) => Ok(next(&mut pairs)),
            Err(error) => Err(mistakes::explain(self.unit, self.offset, &error)),
        }
    }

    pub fn span(&self, pair: &Parsed) -> Span {
        let span = pair.as_span();
        Span { start: self.offset + span.start(), end: self.offset + span.end() }
    }

    pub fn label(&self, pair: &Parsed) -> Label {
        Label { text: pair.as_str().trim_matches('\'').to_owned(), span: self.span(pair) }
    }

    fn statement(&mut self, pair: Parsed) -> Result<Statement> {
        let (rule, span) = (pair.as_rule(), self.span(&pair));
        let echo = pair.as_str().ends_with(';') && !pair.as_str().ends_with(";;");
        let parts = &mut contents(pair);
        let kind = match rule {
            Rule::simple => StatementKind::Simple { value: self.optional(parts.next())?, echo },
            Rule::block => {
                StatementKind::Block(parts.map(|p| self.statement(p)).collect::<Result<_>>()?)
            }
            Rule::if_else => StatementKind::If {
                conditions: self.clause(next(parts))?,
                then: Box::new(self.statement(next(parts))?),
                otherwise: parts.next().map(|p| self.statement(p).map(Box::new)).transpose()?,
            },
            Rule::for_loop | Rule::while_loop | Rule::do_loop => self.any_loop(rule, parts)?,
            Rule::break_loop => StatementKind::Break,
            Rule::continue_loop => StatementKind::Continue,
            Rule::return_value => StatementKind::Return(self.optional(parts.next())?),
            Rule::definition => self.definition(parts)?,
            Rule::structure => StatementKind::Struct {
                name: self.label(&next(parts)),
                members: parts.map(|p| self.label(&p)).collect(),
            },
            Rule::module_start => StatementKind::Module(self.label(&next(parts))),
            Rule::module_end => StatementKind::EndModule,
            Rule::declaration => {
                let storage = match next(parts).as_str() {
                    "static" => Storage::Static,
                    "local" => Storage::Local,
                    "localf" => Storage::LocalFunction,
                    _ => Storage::Extern,
                };
                StatementKind::Declare(storage, parts.map(|p| self.label(&p)).collect())
            }
            _ => StatementKind::SymbolicFunctions(self.expressions(parts)?),
        };
        Ok(Statement { kind, span })
    }

    fn any_loop<'p>(
        &mut self,
        rule: Rule,
        parts: &mut impl Iterator<Item = Parsed<'p>>,
    ) -> Result<StatementKind> {
        let (mut start, mut step) = (Vec::new(), Vec::new());
        let (conditions, body);
        if rule == Rule::do_loop {
            body = self.statement(next(parts))?;
            conditions = self.clause(next(parts))?;
        } else if rule == Rule::while_loop {
            conditions = self.clause(next(parts))?;
            body = self.statement(next(parts))?;
        } else {
            start = self.clause(next(parts))?;
            conditions = self.clause(next(parts))?;
            step = self.clause(next(parts))?;
            body = self.statement(next(parts))?;
        }
        let test_first = rule != Rule::do_loop;
        Ok(StatementKind::Loop(Box::new(Loop { start, conditions, step, body, test_first })))
    }

    fn definition<'p>(
        &mut self,
        parts: &mut impl Iterator<Item = Parsed<'p>>,
    ) -> Result<StatementKind> {
        let name = self.label(&next(parts));
        let parameters = contents(next(parts)).map(|p| self.label(&p)).collect();
        let (mut help, mut body) = (None, next(parts));
        if body.as_rule() == Rule::string {
            help = Some(unescape(body.as_str()));
            body = next(parts);
        }
        let body = self.statement(body)?;
        Ok(StatementKind::Define(Box::new(FunctionSyntax { name, parameters, help, body })))
    }

    fn clause(&mut self, pair: Parsed) -> Result<Vec<Expr>> {
        self.expressions(contents(pair))
    }

    fn optional(&mut self, pair: Option<Parsed>) -> Result<Option<Expr>> {
        pair.map(|pair| self.expression(pair)).transpose()
    }

    pub fn expressions<'p>(
        &mut self,
        pairs: impl Iterator<Item = Parsed<'p>>,
    ) -> Result<Vec<Expr>> {
        pairs.map(|pair| self.expression(pair)).collect()
    }
}

/// The parts of `pair` without keywords and punctuation.
pub(super) fn contents(pair: Parsed<'_>) -> impl Iterator<Item = Parsed<'_>> {
    use Rule::*;
    const MARKS: &[Rule] = &[
        open,
        close,
        open_brace,
        close_brace,
        close_bracket,
        comma,
        semicolon,
        terminator,
        IF,
        ELSE,
        FOR,
        WHILE,
        DO,
        BREAK,
        CONTINUE,
        RETURN,
        DEF,
        STRUCT,
        MODULE,
        ENDMODULE,
        FUNCTION,
    ];
    pair.into_inner().filter(|part| !MARKS.contains(&part.as_rule()))
}

pub(super) fn next<'p>(parts: &mut impl Iterator<Item = Parsed<'p>>) -> Parsed<'p> {
    parts.next().expect("the grammar requires this part")
}

/// Code from a command line or a Rust caller, with a `;` added if only that is missing.
pub fn terminated(name: &str, code: &str, includes: &dyn Includes) -> Rc<SourceFile> {
    let is_complete = |file: &Rc<SourceFile>| {
        let unit = Preprocessor::default().run(file.clone(), includes);
        Statements::new(&unit).all(|statement| statement.is_ok())
    };
    let [given, ended] = ["", "\n;"].map(|end| SourceFile::unsaved(name, format!("{code}{end}")));
    let looks_ended = code.trim_end().ends_with([';', '$']);
    if looks_ended || is_complete(&given) || !is_complete(&ended) { given } else { ended }
}

/// The expression at the start of `span`, with a node for each of its operators even if it is a long sum.
pub fn unexpanded(unit: &Unit, span: Span) -> Result<Expr> {
    let mut builder = Builder { unit, offset: span.start, depth: 0 };
    builder.parse(Rule::unexpanded).and_then(|pair| builder.expression(pair))
}

/// Whether the last statement of `unit` ends in an `if` that an `else` could still join.
pub fn awaits_else(unit: &Unit) -> bool {
    Statements::new(unit).last().is_some_and(|last| last.is_ok_and(|last| last.awaits_else()))
}
