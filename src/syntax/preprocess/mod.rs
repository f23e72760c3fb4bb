//! A C preprocessor: comments, `#define`, `#include` and conditionals.
//!
//! Invariant: every byte of the output records its origin, so that errors point at the line that
//! the user wrote. A failure cuts the output short and is reported when the parser gets there.

mod condition;
mod lexer;
mod macros;

use std::ops::Range;
use std::rc::Rc;

use lexer::{LexemeKind, Lexer};
use macros::{Expander, Macro, Macros, Token, trim};

use super::source::Result;
use super::{SourceFile, Unit, nesting};

const MAX_INCLUDE_DEPTH: usize = 200;
const MAX_INCLUDES: usize = 10_000;
/// How many bytes macros may add to one file.
const MAX_EXPANSION: usize = 64 << 20;

/// Finds the files that `#include` names.
pub trait Includes {
    /// The file `name`, looked for first beside the file `beside` if there is one.
    fn find(&self, name: &str, beside: Option<&SourceFile>) -> Option<Rc<SourceFile>>;
}

/// The source of included files for text that may include none.
pub struct NoIncludes;

impl Includes for NoIncludes {
    fn find(&self, _: &str, _: Option<&SourceFile>) -> Option<Rc<SourceFile>> {
        None
    }
}

/// The macros defined so far. A file starts with none; the prompt keeps one set throughout.
#[derive(Clone, Default)]
pub struct Preprocessor {
    macros: Macros,
}

impl Preprocessor {
    pub fn run(&mut self, file: Rc<SourceFile>, includes: &dyn Includes) -> Unit {
        let unit = Unit::new(file.clone());
        let mut pass = Pass { macros: &mut self.macros, includes, unit, included: 0, expanded: 0 };
        pass.unit.failure = pass.file(&file, 0).err();
        nesting::enforce(&mut pass.unit);
        pass.unit
    }
}

/// The text of a data file, which has no directives: `#` and `%` start comments there too.
pub fn data_unit(file: &Rc<SourceFile>) -> Result<Unit> {
    let (mut unit, mut lexer) = (Unit::new(file.clone()), Lexer::new(file));
    let mut line_start = true;
    while let Some(lexeme) = lexer.next(true)? {
        if lexeme.text.starts_with('#') || line_start && lexeme.text.starts_with('%') {
            lexer.skip_line();
            continue;
        }
        line_start =
            lexeme.kind == LexemeKind::Newline || line_start && lexeme.kind == LexemeKind::Space;
        unit.push(&lexeme.text, file, lexeme.range);
        if !line_start {
            let run = lexer.plain_run();
            unit.push(&file.text[run.clone()], file, run);
        }
    }
    Ok(unit)
}

/// One open `#if`.
struct Conditional {
    start: Range<usize>,
    active: bool,
    /// No later branch may be taken: one has been, or the whole `#if` is skipped.
    settled: bool,
    has_else: bool,
}

struct Pass<'a> {
    macros: &'a mut Macros,
    includes: &'a dyn Includes,
    unit: Unit,
    included: usize,
    expanded: usize,
}

impl Pass<'_> {
    fn file(&mut self, file: &Rc<SourceFile>, depth: usize) -> Result<()> {
        let mut lexer = Lexer::new(file);
        let mut open: Vec<Conditional> = Vec::new();
        let (mut line_start, mut after_macro) = (true, false);
        loop {
            let active = open.last().is_none_or(|conditional| conditional.active);
            let Some(lexeme) = lexer.next(!active)? else { break };
            if line_start && lexeme.text == "#" {
                self.directive(&mut lexer, lexeme.range, &mut open, depth)?;
                continue;
            }
            line_start = lexeme.kind == LexemeKind::Newline
                || line_start && lexeme.kind == LexemeKind::Space;
            if !active {
                continue;
            }
            if lexeme.kind == LexemeKind::Word && self.macros.contains_key(&*lexeme.text) {
                self.expand(&mut lexer, lexeme.into())?;
                after_macro = true;
            } else if std::mem::take(&mut after_macro) {
                self.push_apart(&lexeme.text, file, lexeme.range);
            } else {
                self.unit.push(&lexeme.text, file, lexeme.range);
                if self.macros.is_empty() && !line_start {
                    let run = lexer.plain_run();
                    self.unit.push(&file.text[run.clone()], file, run);
                }
            }
        }
        match open.pop() {
            Some(last) => Err(lexer.error("this #if has no #endif", last.start).incomplete()),
            None => Ok(()),
        }
    }

    fn expand(&mut self, lexer: &mut Lexer, name: Token) -> Result<()> {
        let (range, length_before) = (name.range.clone(), self.unit.text.len());
        for token in Expander::new(self.macros, lexer).expand(&[name], true)? {
            self.push_apart(&token.text, lexer.file, token.range);
        }
        self.expanded += self.unit.text.len() - length_before;
        if self.expanded > MAX_EXPANSION {
            let message = format!("macros add more than {} MiB to this file", MAX_EXPANSION >> 20);
            return Err(lexer.error(message, range));
        }
        Ok(())
    }

    /// Appends a token, with a space if it would otherwise merge with the one before.
    fn push_apart(&mut self, text: &str, file: &Rc<SourceFile>, range: Range<usize>) {
        let classes: [fn(char) -> bool; 2] =
            [super::is_name_character, |c| "+-*/%^<>=!&|:".contains(c)];
        if classes.iter().any(|class| self.unit.text.ends_with(class) && text.starts_with(class)) {
            self.unit.push(" ", file, range.clone());
        }
        self.unit.push(text, file, range);
    }

    fn directive(
        &mut self,
        lexer: &mut Lexer,
        hash: Range<usize>,
        open: &mut Vec<Conditional>,
        depth: usize,
    ) -> Result<()> {
        let mut line = Vec::new();
        while let Some(lexeme) =
            lexer.next(true)?.filter(|lexeme| lexeme.kind != LexemeKind::Newline)
        {
            line.push(Token::from(lexeme));
        }
        let Some((word, rest)) = trim(&line).split_first() else { return Ok(()) };
        let rest = trim(rest);
        let range = hash.start..rest.last().unwrap_or(word).range.end;
        let active = open.last().is_none_or(|conditional| conditional.active);
        let error = |lexer: &Lexer, message: &str| lexer.error(message, range.clone());
        let name =
            rest.first().filter(|token| token.kind == LexemeKind::Word).map(|token| &token.text);
        match &*word.text {
            "if" | "ifdef" | "ifndef" | "elif" | "else" | "endif" => {
                if word.text.starts_with("if") {
                    open.push(Conditional {
                        start: range.clone(),
                        active,
                        settled: !active,
                        has_else: false,
                    });
                }
                let Some(conditional) = open.last_mut() else {
                    return Err(error(lexer, &format!("this #{} has no #if", word.text)));
                };
                if conditional.has_else && word.text.starts_with("el") {
                    return Err(error(lexer, &format!("this #{} follows an #else", word.text)));
                }
                conditional.has_else |= word.is("else");
                let holds = match &*word.text {
                    _ if conditional.settled => Some(false),
                    "if" | "elif" => {
                        let tokens = condition::resolve_defined(rest, self.macros);
                        condition::holds(Expander::new(self.macros, lexer).expand(&tokens, false)?)
                    }
                    "ifdef" => name.map(|name| self.macros.contains_key(name)),
                    "ifndef" => name.map(|name| !self.macros.contains_key(name)),
                    _ => Some(true),
                };
                conditional.active =
                    holds.ok_or_else(|| error(lexer, "this condition has no value"))?;
                conditional.settled |= conditional.active;
                open.pop_if(|_| word.is("endif"));
            }
            _ if !active => {}
            "define" => {
                let definition = name.and_then(|name| Some((name, Macro::parse(&rest[1..])?)));
                let (name, definition) = definition.ok_or_else(|| {
                    error(lexer, "this #define is malformed").help("write `#define NAME(a,b) text`")
                })?;
                self.macros.insert(name.clone(), Rc::new(definition));
            }
            "undef" => {
                self.macros.remove(name.ok_or_else(|| error(lexer, "#undef needs a name"))?);
            }
            "include" => self.include(lexer, rest, range, depth)?,
            "error" => return Err(error(lexer, &lexer.file.text[range.clone()])),
            // `#!` starts an executable script; a number is a line marker left by another `cpp`.
            "pragma" | "line" | "warning" | "!" => {}
            other if other.parse::<u32>().is_ok() => {}
            other => {
                return Err(error(lexer, &format!("#{other} is not a preprocessor directive"))
                    .help("comments are written `/* ... */` or `// ...`"));
            }
        }
        Ok(())
    }

    fn include(
        &mut self,
        lexer: &mut Lexer,
        operand: &[Token],
        range: Range<usize>,
        depth: usize,
    ) -> Result<()> {
        let mut operand = operand.to_vec();
        if operand.first().is_some_and(|token| token.kind == LexemeKind::Word) {
            operand = Expander::new(self.macros, lexer).expand(&operand, false)?;
        }
        let text: String = operand.iter().map(|token| &*token.text).collect();
        let between = |open, close| text.strip_prefix(open)?.strip_suffix(close);
        let (name, beside) = match (between('"', '"'), between('<', '>')) {
            (Some(name), _) => (name, Some(&**lexer.file)),
            (_, Some(name)) => (name, None),
            _ => return Err(lexer.error("#include needs \"a file\" or <a file>", range)),
        };
        self.included += 1;
        if depth >= MAX_INCLUDE_DEPTH || self.included > MAX_INCLUDES {
            return Err(lexer
                .error(format!("{name} is included without end"), range)
                .help("guard it with `#ifndef NAME`, `#define NAME` and `#endif`"));
        }
        let Some(file) = self.includes.find(name, beside) else {
            return Err(lexer.error(format!("cannot find the included file {name}"), range));
        };
        self.file(&file, depth + 1)?;
        self.unit.push("\n", lexer.file, range);
        Ok(())
    }
}
