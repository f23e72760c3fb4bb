//! Values for a person to read, where a script would print them in Risa/Asir's form.

use itertools::Itertools;

use super::{Interpreter, Options, Rich, output_fault};
use crate::value::{Result, ResultKind, TermLayout, Value};

/// A value that prints longer than this gets no LaTeX.
const MOST_TYPESET: usize = 3000;
/// A longer comprehensive system is echoed as a list, which a terminal shortens.
const MOST_ECHOED_SEGMENTS: usize = 100;

/// How deeply in a list a basis is still looked for, as in a primary decomposition.
const BASIS_DEPTH: usize = 2;

/// Whether `value` is a basis, or a list that starts with one.
fn holds_bases(value: &Value) -> bool {
    let first = |list: &Value| if let Value::List(list) = list { list.head() } else { None };
    let is_basis =
        |value: Value| value.provenance().is_some_and(|known| known.kind == ResultKind::Basis);
    std::iter::successors(Some(value.clone()), first).take(1 + BASIS_DEPTH).any(is_basis)
}

/// The number of segments, if `value` is a list of nothing else.
fn segment_count(value: &Value) -> Option<usize> {
    let Value::List(list) = value else { return None };
    let is_segment = |item: Value| {
        item.provenance()
            .is_some_and(|known| matches!(known.kind, ResultKind::Segment | ResultKind::Case))
    };
    list.iter().all(is_segment).then(|| list.len())
}

impl Interpreter {
    /// Whether a person reads what is printed: at the prompt, in a demo or in a notebook.
    pub fn is_read(&self) -> bool {
        self.redirection.is_none() && (self.has_reader || self.console.is_rich())
    }

    /// Writes lines of prose. For a reader, the long ones are broken between words.
    pub fn write_prose(&mut self, text: &str) -> Result<()> {
        let broken = |line| super::manual::hanging(line, "", "      ");
        let text =
            if self.is_read() { text.lines().map(broken).collect() } else { text.to_owned() };
        self.write(text.as_bytes())
    }

    /// The printed form of `value` within a table or a legend. For a reader, it follows `layout` or grevlex.
    pub fn cell(&self, layout: Option<&TermLayout>, value: &Value) -> Result<String> {
        match self.is_read() {
            true => self.algebra.text_in(Some(layout.unwrap_or(&TermLayout::default())), value),
            false => self.algebra.text(value),
        }
    }

    /// Prints the value of a statement.
    pub(super) fn echo(&mut self, value: &Value) -> Result<()> {
        if let Some(name) = &self.print_function {
            let function = self.functions.id(name);
            return self.call(function, std::slice::from_ref(value), &Options::NONE).map(drop);
        } else if self.is_read() && matches!(segment_count(value), Some(1..=MOST_ECHOED_SEGMENTS)) {
            return self.invoke("cgs_print", std::slice::from_ref(value)).map(drop);
        }
        let text = match self.is_read().then(|| self.for_reader(value)).transpose()?.flatten() {
            Some(text) => text.into_bytes(),
            None => [self.show(value)?, b"\n".to_vec()].concat(),
        };
        if self.redirection.is_some() || self.is_rich() {
            self.write_typeset(&text, value, None)
        } else {
            self.console.echo(&text).map_err(output_fault)
        }
    }

    /// The lines of a result that knows what it is: a table of cases, a product, or a basis.
    fn for_reader(&self, value: &Value) -> Result<Option<String>> {
        if value.as_factors().is_some() {
            return Ok(Some(self.algebra.text_in(None, value)? + "\n"));
        } else if !holds_bases(value) {
            return self.algebra.outcome_table(value);
        }
        Ok(Some(format!("[{}]\n", self.member_lines(value, None)?.join(",\n "))))
    }

    fn member_lines(&self, list: &Value, layout: Option<&TermLayout>) -> Result<Vec<String>> {
        let known = TermLayout::of(list);
        let line = |member: &Value| match layout.or(known.as_ref()) {
            None if holds_bases(member) || member.as_factors().is_some() => {
                self.algebra.text_in(None, member)
            }
            layout => self.algebra.text_in(Some(layout.unwrap_or(&TermLayout::default())), member),
        };
        list.items().iter().flatten().map(line).try_collect()
    }

    /// Prints `value` by falling terms, with a line for each member of a list. A `layout` overrides what it knows of its ring.
    pub fn display(&mut self, value: &Value, layout: Option<TermLayout>) -> Result<()> {
        if layout.is_none() && matches!(segment_count(value), Some(1..)) {
            return self.invoke("cgs_print", std::slice::from_ref(value)).map(drop);
        }
        let has_members =
            matches!(value, Value::List(list) if !list.is_empty()) && value.as_factors().is_none();
        let lines = match self.algebra.outcome_table(value)? {
            Some(table) => table,
            None => {
                self.member_lines(
                    &if has_members { value.clone() } else { Value::list([value.clone()]) },
                    layout.as_ref(),
                )?
                .join("\n")
                    + "\n"
            }
        };
        self.write_typeset(
            lines.as_bytes(),
            value,
            Some(layout.or(TermLayout::of(value)).unwrap_or_default()),
        )
    }

    /// Prints `text`, for which a notebook shows `value` in LaTeX.
    pub fn write_typeset(
        &mut self,
        text: &[u8],
        value: &Value,
        layout: Option<TermLayout>,
    ) -> Result<()> {
        if !self.is_rich() {
            return self.write(text);
        }
        let is_formula = text.len() <= MOST_TYPESET && !matches!(value, Value::String(_));
        self.present(
            text,
            Rich::Latex(is_formula.then(|| self.algebra.tex_in(layout, value).ok()).flatten()),
        )
    }
}
