//! A script that shows itself: each statement with the comments before it, and then its result.

use std::rc::Rc;

use colored::Colorize;
use itertools::Itertools;

use super::CommandSession;
use super::editor::coloured;
use crate::interpreter::{FaultKind, Library, Result};
use crate::syntax::tree::Statement;
use crate::syntax::{Preprocessor, SourceFile, Statements, Unit};

/// A statement, and the text of the script since the last one.
pub struct Passage<'a> {
    pub comments: &'a str,
    /// With any remark on its last line. Empty for what an included file holds.
    pub code: &'a str,
    /// The statement; none for the comments that close the script.
    pub statement: Option<Statement>,
}

/// Hands each passage of `file` to `visit`, up to `end`.
pub fn for_each_passage(
    file: Rc<SourceFile>,
    mut visit: impl FnMut(&Rc<Unit>, Passage) -> Result<()>,
) -> Result<()> {
    let unit = Rc::new(Preprocessor::default().run(file.clone(), &Library::from_environment()));
    let (mut shown, mut last) = (0, file.text.len());
    for statement in Statements::new(&unit) {
        let statement = statement?;
        let location = unit.locate(statement.span);
        let (mut comments, mut code) = ("", "");
        if Rc::ptr_eq(&location.file, &file) && location.range.end > shown {
            let start = location.range.start.max(shown);
            if location.split_line().1.trim_end_matches([';', '$']) == "end" {
                last = start;
                break;
            }
            let rest_of_line = file.text[location.range.end..].lines().next().unwrap_or_default();
            let remark = rest_of_line.trim();
            let is_comment =
                remark.starts_with("//") || remark.starts_with("/*") && remark.ends_with("*/");
            let end = location.range.end + if is_comment { rest_of_line.len() } else { 0 };
            (comments, code, shown) = (&file.text[shown..start], &file.text[start..end], end);
        }
        match visit(&unit, Passage { comments, code, statement: Some(statement) }) {
            Err(fault) if fault.kind == FaultKind::End => return Ok(()),
            outcome => outcome?,
        }
    }
    visit(&unit, Passage { comments: &file.text[shown..last], code: "", statement: None })
}

impl CommandSession {
    /// Runs `file`, and prints it as a transcript, in which `>` marks the statements.
    pub fn transcribe(&mut self, file: Rc<SourceFile>) -> Result<()> {
        self.interpreter.has_reader = true;
        self.terminal.start_folding();
        let mut is_first = true;
        for_each_passage(file, |unit, Passage { comments, code, statement }| {
            let starts_paragraph =
                !std::mem::take(&mut is_first) && comments.matches('\n').count() > 1;
            let mut lines = Vec::from_iter(starts_paragraph.then(String::new));
            lines.extend(coloured(comments.trim(), None).lines().map(String::from));
            lines.extend(
                code.lines().map(|line| format!("{} {}", ">".green().bold(), coloured(line, None))),
            );
            let text = self.terminal.styled(&lines.iter().map(|line| format!("{line}\n")).join(""));
            self.interpreter.write(text.as_bytes())?;
            statement.map_or(Ok(()), |statement| {
                self.watch(|interpreter| interpreter.run_statement(unit, statement))
            })
        })
    }
}
