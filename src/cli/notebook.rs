//! A script as a Jupyter notebook: its comments become text, and the statements between them cells.

use std::path::Path;
use std::rc::Rc;

use itertools::Itertools;
use serde_json::{Value, json};

use super::transcript::{Passage, for_each_passage};
use crate::builtins::language::whole_file;
use crate::interpreter::{Console, Fault, Result};
use crate::syntax::SourceFile;
use crate::syntax::tokens::{TokenKind, tokens};

#[derive(PartialEq)]
enum CellKind {
    Text,
    Code,
}

/// A comment as Markdown. Words that look like code are set as code.
fn markdown(comment: &str) -> String {
    let text =
        comment.trim().trim_start_matches("/*").trim_start_matches("//").trim_end_matches("*/");
    let word = |word: &str| {
        let core = word.trim_end_matches([',', '.', ':', ';', '?']);
        match core.contains(['*', '^', '_', '$', '#', '@', '<', '[', '\\', '|', '=', '"'])
            && core.len() > 1
            || ["#", "@", "*"].contains(&core)
        {
            true => format!("`{core}`{}", &word[core.len()..]),
            false => word.to_owned(),
        }
    };
    text.trim().lines().map(|line| line.split_whitespace().map(word).join(" ")).join("\n")
}

/// How many more conditionals `code` opens than it closes.
fn conditionals_opened(code: &str) -> isize {
    let bare = tokens(code)
        .filter(|token| {
            !matches!(token.1, TokenKind::Comment | TokenKind::Text) || token.2.starts_with("//")
        })
        .map(|token| token.2)
        .join("");
    let directives =
        bare.lines().filter_map(|line| line.trim_start().strip_prefix('#')).map(str::trim_start);
    directives
        .map(|name| isize::from(name.starts_with("if")) - isize::from(name.starts_with("endif")))
        .sum()
}

fn cells(script: Rc<SourceFile>) -> Result<Vec<(CellKind, String)>> {
    let mut cells: Vec<(CellKind, String)> = Vec::new();
    let mut open = 0;
    for_each_passage(script, |_, Passage { comments, code, .. }| {
        // A cell is preprocessed by itself, so all from `#if` to its `#endif` goes into one.
        let (was_open, whole) = (open > 0, format!("{comments}{code}"));
        open += conditionals_opened(&whole);
        if let Some((CellKind::Code, text)) = cells.last_mut().filter(|_| was_open) {
            *text += whole.trim_end();
            return Ok(());
        }
        // Between statements there may be directives too, which are code.
        let (remarks, rest): (Vec<_>, Vec<_>) =
            tokens(comments).partition(|token| token.1 == TokenKind::Comment);
        let directives = rest.iter().map(|token| token.2).join("");
        if !remarks.is_empty() {
            cells.push((CellKind::Text, remarks.iter().map(|token| markdown(token.2)).join("\n")));
        }
        let code = [directives.trim(), code].into_iter().filter(|part| !part.is_empty()).join("\n");
        match cells.last_mut() {
            _ if code.is_empty() => {}
            Some((CellKind::Code, text)) if !comments.contains("\n\n") => {
                *text += if comments.contains('\n') { "\n" } else { " " };
                *text += &code;
            }
            _ => cells.push((CellKind::Code, code)),
        }
        Ok(())
    })?;
    // The script may end within a conditional.
    cells
        .last_mut()
        .into_iter()
        .for_each(|cell| cell.1 += &"\n#endif".repeat(open.max(0) as usize));
    if let Some((CellKind::Text, title)) = cells.first_mut() {
        let (first, rest) = title.split_once('\n').unwrap_or((title, ""));
        if first.ends_with('.') {
            *title = format!("# {}\n\n{rest}", first.trim_end_matches('.')).trim_end().to_owned();
        }
    }
    Ok(cells)
}

/// Writes the scripts, one after another, in version 4.5 of the notebook format. Nothing is run.
pub fn write(scripts: Vec<Rc<SourceFile>>, path: &Path, console: &dyn Console) -> Result<()> {
    let is_notebook = |bytes: Vec<u8>| {
        bytes.is_empty()
            || serde_json::from_slice::<Value>(&bytes).is_ok_and(|old| old["cells"].is_array())
    };
    let is_stream = whole_file::open_stream(&path.to_string_lossy()).is_some();
    if path.is_file() && !is_stream && !std::fs::read(path).is_ok_and(is_notebook) {
        return Err(Fault::new(format!("{} is no notebook, and is not replaced", path.display()))
            .help("give --notebook a name that ends in .ipynb"));
    }
    let cell = |(number, (kind, text)): (usize, (CellKind, String))| {
        let (id, source) = (format!("cell-{number}"), text.split_inclusive('\n').collect_vec());
        match kind {
            CellKind::Text => {
                json!({"cell_type": "markdown", "id": id, "metadata": {}, "source": source})
            }
            CellKind::Code => {
                json!({"cell_type": "code", "id": id, "metadata": {}, "source": source, "execution_count": null, "outputs": []})
            }
        }
    };
    let all: Vec<_> = scripts.into_iter().map(cells).flatten_ok().try_collect()?;
    let notebook = json!({
        "cells": all.into_iter().enumerate().map(cell).collect::<Vec<Value>>(),
        "metadata": {"kernelspec": {"name": "rasir", "display_name": "rasir", "language": "asir"}},
        "nbformat": 4,
        "nbformat_minor": 5,
    });
    whole_file::write(&path.to_string_lossy(), format!("{notebook:#}\n"), console)
}
