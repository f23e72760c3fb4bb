//! Turns the parser's list of expected rules into a message that says what to type.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::nesting::skeleton;
use super::source::SyntaxError;
use super::{Rule, Span, Unit};

/// The types with which other languages declare a variable.
const DECLARATIONS: &[&str] =
    &["ideal", "poly", "int", "list", "matrix", "number", "vector", "let", "var"];

/// Explains why the statement that starts at `offset` does not parse.
pub(super) fn explain(unit: &Unit, offset: usize, error: &Error<Rule>) -> Box<SyntaxError> {
    let (InputLocation::Pos(at) | InputLocation::Span((at, _))) = error.location;
    let expected = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => positives.as_slice(),
        ErrorVariant::CustomError { .. } => &[],
    };
    let rest = unit.text[offset + at..].trim_ascii_start();
    let start = unit.text.len() - rest.len();
    let before = unit.text[offset..start].trim_ascii_end();
    let mistake =
        Mistake { unit, expected, before, before_end: offset + before.len(), rest, start };
    if rest.is_empty() {
        unit.failure.clone().unwrap_or_else(|| mistake.early_end(offset))
    } else {
        mistake.unexpected_token()
    }
}

struct Mistake<'a> {
    unit: &'a Unit,
    expected: &'a [Rule],
    /// The statement so far, and where it ends.
    before: &'a str,
    before_end: usize,
    /// The text from the offending token on, and where it starts.
    rest: &'a str,
    start: usize,
}

impl Mistake<'_> {
    fn at(&self, message: impl Into<String>, start: usize, length: usize) -> Box<SyntaxError> {
        SyntaxError::new(message, self.unit.locate(Span { start, end: start + length }))
    }

    fn expects(&self, rule: Rule) -> bool {
        self.expected.contains(&rule)
    }

    fn missing_terminator(&self) -> Box<SyntaxError> {
        self.at("this statement is not ended", self.before_end.saturating_sub(1), 1)
            .help("add `;` to print its value, or `$` to keep it quiet")
    }

    fn early_end(&self, offset: usize) -> Box<SyntaxError> {
        let mut open = Vec::new();
        for (at, token) in skeleton(self.before) {
            match token {
                b"(" | b"[" | b"{" => open.push(offset + at),
                b")" | b"]" | b"}" => drop(open.pop()),
                _ => {}
            }
        }
        let error = match open.pop() {
            Some(at) => {
                self.at(format!("this `{}` is never closed", &self.unit.text[at..=at]), at, 1)
            }
            None if self.expects(Rule::terminator) => self.missing_terminator(),
            None => {
                let message = format!("the text ends where {} should follow", self.wanted());
                self.at(message, self.before_end.saturating_sub(1), 1)
            }
        };
        error.incomplete()
    }

    fn unexpected_token(&self) -> Box<SyntaxError> {
        let is_word = super::is_name_character;
        let first = self.rest.chars().next().unwrap_or(' ');
        let length = self.rest.find(|c| !is_word(c)).unwrap_or(self.rest.len());
        let token = &self.rest[..length.max(first.len_utf8())];
        let token = token.char_indices().nth(60).map_or(token, |(end, _)| &token[..end]);
        let after_operand = self.expects(Rule::operator);
        let on_new_line = self.unit.text[self.before_end..self.start].contains('\n');
        if self.expects(Rule::terminator) && after_operand && (on_new_line || first == '}') {
            return self.missing_terminator();
        }
        let last_word = &self.before[self.before.trim_end_matches(is_word).len()..];
        let help = match first {
            _ if token == "else" => Some("`else` must follow the statement of an `if`".to_owned()),
            _ if ["and", "or", "mod"].contains(&token) => {
                Some("the operators are written `&&`, `||` and `%`".to_owned())
            }
            _ if after_operand && last_word == "ring" => {
                Some("no ring is declared: lower-case names are indeterminates".to_owned())
            }
            _ if after_operand && DECLARATIONS.contains(&last_word) => {
                Some("a variable has no type and starts with a capital, as in `F = [x^2-1, x-y];`".to_owned())
            }
            _ if after_operand && ["LIB", "import", "from", "needsPackage"].contains(&last_word) => {
                Some("a library is read with `load(\"file\")$`".to_owned())
            }
            _ if after_operand && last_word == "proc" => {
                Some("a function is defined with `def f(X) { ... }`".to_owned())
            }
            _ if ["in", "from", "to", "then", "do", "end", "fi", "od"].contains(&token) || self.expects(Rule::open) => {
                Some("statements are written as in C: `if (c) {...}`, `for (I = 0; I < N; I++) {...}`".to_owned()).filter(|_| !self.before.starts_with("def"))
            }
            _ if after_operand && ["print", "load"].contains(&last_word) => {
                Some(format!("arguments go in brackets: `{last_word}(...)`"))
            }
            _ if after_operand && is_word(first) && on_new_line => {
                Some("the line before lacks a `,` or an operator at its end".to_owned())
            }
            _ if after_operand && is_word(first) && last_word.len() > 3 && !last_word.starts_with(|c: char| c.is_ascii_digit()) => {
                Some(format!("a call needs brackets, as in `{last_word}({token})`, and a product needs `*`"))
            }
            _ if after_operand && is_word(first) => {
                let left = if last_word.is_empty() { "(...)" } else { last_word };
                Some(format!("a product needs `*`, as in `{left}*{token}`"))
            }
            _ if is_word(first) && self.before.ends_with("def") => {
                Some("the name of a function starts with a lower-case letter".to_owned())
            }
            '.' if self.rest[1..].starts_with(|c: char| c.is_ascii_digit()) => Some("a number starts with a digit, as in `0.5`".to_owned()),
            '#' => Some("comments are written `/* ... */` or `// ...`".to_owned()),
            '{' if self.before.ends_with('^') => Some("write `x^2` or `x^(n+1)`".to_owned()),
            '{' if !after_operand && !self.expects(Rule::open) => {
                Some("a list is written `[a,b,c]`".to_owned())
            }
            _ if !first.is_ascii() => Some(format!(
                "outside strings and comments, use ASCII and Greek letters; a quoted name such as '{first}' may hold anything"
            )),
            _ => None,
        };
        let message = format!("expected {}, but found `{}`", self.wanted(), token.escape_debug());
        let mut error =
            self.at(message.replace("\\\"", "\"").replace("\\'", "'"), self.start, token.len());
        error.help = help;
        error
    }

    fn wanted(&self) -> String {
        const NAMES: &[(Rule, &str)] = &[
            (Rule::operator, "an operator"),
            (Rule::open, "`(`"),
            (Rule::comma, "`,`"),
            (Rule::close, "`)`"),
            (Rule::close_bracket, "`]`"),
            (Rule::semicolon, "`;`"),
            (Rule::terminator, "`;`"),
            (Rule::close_brace, "`}`"),
            (Rule::label, "a name"),
            (Rule::option, "an option"),
            (Rule::WHILE, "`while`"),
        ];
        if self.expects(Rule::simple) {
            return "a statement".to_owned();
        }
        if [Rule::expression, Rule::variable, Rule::conditions].iter().any(|&r| self.expects(r)) {
            return "an expression".to_owned();
        }
        let names: Vec<_> = NAMES.iter().filter(|(r, _)| self.expects(*r)).map(|n| n.1).collect();
        match names.split_last() {
            None if self.expects(Rule::block) => "`{`".to_owned(),
            None if self.expects(Rule::open_brace) => "`{`".to_owned(),
            None if self.expects(Rule::name) => "a name".to_owned(),
            None => "a statement".to_owned(),
            Some((last, [])) => (*last).to_owned(),
            Some((last, others)) => format!("{} or {last}", others.join(", ")),
        }
    }
}
