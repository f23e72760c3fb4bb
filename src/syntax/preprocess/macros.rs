//! Macro definition and expansion by C's rules, with hide sets as in Prosser's algorithm: a token
//! remembers the macros that made it, and none of them expands it again.

use std::ops::Range;
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::lexer::{Lexeme, LexemeKind, Lexer};
use crate::syntax::source::Result;

/// How many tokens the expansion of one use of a macro may handle.
const MAX_TOKENS: usize = 2_000_000;
/// How deep macros may nest in each other's arguments and bodies.
const MAX_DEPTH: usize = 1000;

#[derive(Clone)]
pub struct Token {
    pub kind: LexemeKind,
    pub text: Rc<str>,
    pub range: Range<usize>,
    hidden: Option<Rc<Hidden>>,
}

struct Hidden {
    name: Rc<str>,
    outer: Option<Rc<Hidden>>,
}

impl From<Lexeme<'_>> for Token {
    fn from(lexeme: Lexeme) -> Self {
        Self { kind: lexeme.kind, text: lexeme.text.into(), range: lexeme.range, hidden: None }
    }
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        &*self.text == text
    }

    pub fn is_blank(&self) -> bool {
        matches!(self.kind, LexemeKind::Space | LexemeKind::Newline)
    }

    pub fn with_text(&self, text: &str) -> Self {
        let is_word =
            text.starts_with(|c: char| crate::syntax::is_name_character(c) && !c.is_ascii_digit());
        let kind = if is_word { LexemeKind::Word } else { LexemeKind::Other };
        Self { kind, text: text.into(), ..self.clone() }
    }

    fn made_by(&self) -> impl Iterator<Item = &Rc<str>> {
        std::iter::successors(self.hidden.as_deref(), |h| h.outer.as_deref()).map(|h| &h.name)
    }
}

pub struct Macro {
    /// `None` for a macro without brackets. A final `...` is stored as `__VA_ARGS__`.
    parameters: Option<Vec<Rc<str>>>,
    body: Vec<Token>,
}

pub type Macros = FxHashMap<Rc<str>, Rc<Macro>>;

const VARIADIC: &str = "__VA_ARGS__";

pub fn trim(tokens: &[Token]) -> &[Token] {
    let start = tokens.iter().take_while(|t| t.is_blank()).count();
    let end = tokens.iter().rposition(|t| !t.is_blank()).map_or(start, |last| last + 1);
    &tokens[start..end]
}

impl Macro {
    /// Reads what follows the name in a `#define`; `None` if the parameter list is malformed.
    pub fn parse(tokens: &[Token]) -> Option<Self> {
        if !tokens.first().is_some_and(|t| t.is("(")) {
            return Some(Self { parameters: None, body: trim(tokens).to_vec() });
        }
        let close = tokens.iter().position(|t| t.is(")"))?;
        let name = |tokens| match trim(tokens) {
            [word] if word.kind == LexemeKind::Word => Some(word.text.clone()),
            [dots] if dots.is("...") => Some(VARIADIC.into()),
            _ => None,
        };
        let parameters = match trim(&tokens[1..close]) {
            [] => Vec::new(),
            list => list.split(|t| t.is(",")).map(name).collect::<Option<_>>()?,
        };
        Some(Self { parameters: Some(parameters), body: trim(&tokens[close + 1..]).to_vec() })
    }
}

pub struct Expander<'e, 'a> {
    macros: &'e Macros,
    lexer: &'e mut Lexer<'a>,
    tokens_handled: usize,
    depth: usize,
}

impl<'e, 'a> Expander<'e, 'a> {
    pub fn new(macros: &'e Macros, lexer: &'e mut Lexer<'a>) -> Self {
        Self { macros, lexer, tokens_handled: 0, depth: 0 }
    }

    /// Expands `tokens`. If `open_ended`, a macro's arguments may continue in the file.
    pub fn expand(&mut self, tokens: &[Token], open_ended: bool) -> Result<Vec<Token>> {
        let mut pending: Vec<_> = tokens.iter().rev().cloned().collect();
        let mut done = Vec::new();
        while let Some(mut token) = pending.pop() {
            let definition = self.macros.get(&token.text);
            let Some(definition) = definition.filter(|_| token.made_by().all(|m| *m != token.text))
            else {
                done.push(token);
                continue;
            };
            let arguments = match &definition.parameters {
                None => Vec::new(),
                Some(parameters) if self.take_bracket(&mut pending, open_ended)? => {
                    self.arguments(&mut token, parameters, &mut pending, open_ended)?
                }
                Some(_) => {
                    done.push(token);
                    continue;
                }
            };
            pending.extend(self.substitute(&token, definition, &arguments)?.into_iter().rev());
        }
        Ok(done)
    }

    /// Consumes a `(` if that is what comes next.
    fn take_bracket(&mut self, pending: &mut Vec<Token>, open_ended: bool) -> Result<bool> {
        if let Some(at) = pending.iter().rposition(|t| !t.is_blank()) {
            let found = pending[at].is("(");
            pending.truncate(if found { at } else { pending.len() });
            return Ok(found);
        }
        let mut ahead = self.lexer.clone();
        while let Some(lexeme) = ahead.next(true)?.filter(|_| open_ended) {
            match lexeme.kind {
                LexemeKind::Space | LexemeKind::Newline => {}
                _ if lexeme.text == "(" => {
                    *self.lexer = ahead;
                    pending.clear();
                    return Ok(true);
                }
                _ => break,
            }
        }
        Ok(false)
    }

    /// Reads up to the closing bracket. If that is the file's own, the call is no longer inside the
    /// macros that made `name`.
    fn arguments(
        &mut self,
        name: &mut Token,
        parameters: &[Rc<str>],
        pending: &mut Vec<Token>,
        open_ended: bool,
    ) -> Result<Vec<Vec<Token>>> {
        let variadic = parameters.last().is_some_and(|p| &**p == VARIADIC);
        let (mut arguments, mut current, mut depth) = (Vec::new(), Vec::new(), 0);
        loop {
            let token = match pending.pop() {
                None if open_ended => self.lexer.next(false)?.map(Token::from),
                token => token,
            };
            let Some(token) = token else {
                let message = format!("the arguments of the macro {} are never closed", name.text);
                return Err(self.lexer.error(message, name.range.clone()).incomplete());
            };
            let in_last = variadic && arguments.len() + 1 == parameters.len();
            match &*token.text {
                ")" if depth == 0 => {
                    name.hidden = token.hidden.and(name.hidden.take());
                    break;
                }
                "," if depth == 0 && !in_last => arguments.push(std::mem::take(&mut current)),
                text => {
                    depth += i32::from(text == "(") - i32::from(text == ")");
                    current.push(token);
                }
            }
        }
        if !(parameters.is_empty() && arguments.is_empty() && trim(&current).is_empty()) {
            arguments.push(current);
        }
        if variadic && arguments.len() + 1 == parameters.len() {
            arguments.push(Vec::new());
        }
        if arguments.len() != parameters.len() {
            let (wanted, given) = (parameters.len(), arguments.len());
            let message =
                format!("the macro {} takes {wanted} argument(s), not {given}", name.text);
            return Err(self.lexer.error(message, name.range.clone()).help(
                "only round brackets protect commas in a macro's argument: write `([a,b])`",
            ));
        }
        self.charge(name, arguments.iter().map(Vec::len).sum())?;
        Ok(arguments)
    }

    /// The body of `definition` with `arguments` put in, for the use at `name`.
    fn substitute(
        &mut self,
        name: &Token,
        definition: &Macro,
        arguments: &[Vec<Token>],
    ) -> Result<Vec<Token>> {
        let argument = |token: &Token| {
            let index = definition.parameters.as_ref()?.iter().position(|p| *p == token.text)?;
            Some(trim(&arguments[index]))
        };
        let mut result: Vec<Token> = Vec::new();
        let (mut body, mut pasting) = (definition.body.as_slice(), false);
        while let Some((token, rest)) = body.split_first() {
            let following = trim(rest);
            let before_paste = following.first().is_some_and(|t| t.is("##"));
            let own = Token { range: name.range.clone(), ..token.clone() };
            body = if token.is("##") || before_paste { following } else { rest };
            let quoted = following.first().filter(|_| token.is("#")).and_then(argument);
            let mut piece = match (quoted, argument(token)) {
                _ if token.is("##") => continue,
                (Some(tokens), _) => {
                    body = &following[1..];
                    vec![own.with_text(&stringify(tokens))]
                }
                (_, Some(tokens)) if pasting || before_paste => tokens.to_vec(),
                (_, Some(tokens)) => {
                    self.depth += 1;
                    self.charge(name, 0)?;
                    let expanded = self.expand(tokens, false)?;
                    self.depth -= 1;
                    expanded
                }
                _ => vec![own],
            };
            let nonempty = !piece.is_empty();
            if pasting
                && nonempty
                && let Some(left) = result.pop()
            {
                piece[0] = left.with_text(&format!("{}{}", left.text, piece[0].text));
            }
            pasting = before_paste && (nonempty || pasting);
            self.charge(name, piece.iter().map(|token| 1 + token.text.len() / 16).sum())?;
            result.append(&mut piece);
        }
        if name.made_by().count() > MAX_DEPTH {
            self.charge(name, MAX_TOKENS + 1)?;
        }
        let hide = |outer| Some(Rc::new(Hidden { name: name.text.clone(), outer }));
        let hidden = hide(name.hidden.clone());
        for token in &mut result {
            // A name that its own macro has made stays unexpanded for good.
            if token.made_by().all(|m| *m != token.text) {
                token.hidden.clone_from(&hidden);
            }
        }
        Ok(result)
    }

    fn charge(&mut self, name: &Token, tokens: usize) -> Result<()> {
        self.tokens_handled += tokens;
        if self.tokens_handled <= MAX_TOKENS && self.depth <= MAX_DEPTH {
            return Ok(());
        }
        let message =
            format!("this macro expands to more than {MAX_TOKENS} tokens or {MAX_DEPTH} levels");
        Err(self.lexer.error(message, name.range.clone()).help("use a function instead"))
    }
}

fn stringify(tokens: &[Token]) -> String {
    let mut text = String::new();
    for token in tokens {
        if !token.is_blank() {
            text.push_str(&token.text);
        } else if !text.ends_with(' ') {
            text.push(' ');
        }
    }
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}
