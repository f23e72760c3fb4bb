//! The code of a script function, in a form that can be read, pasted and changed.
//!
//! Within a module, functions call one another by their short names. A listing spells those calls
//! out and begins by importing the library, so that it runs outside the module too.

use std::ops::Range;

use itertools::Itertools;

use super::{Interpreter, LIBRARY};
use crate::syntax::tokens::{TokenKind, tokens};

/// A `def` in a file.
struct ListedFunction<'a> {
    module: Option<&'a str>,
    name: &'a str,
    /// The text of the definition, from the comment just above it to its closing brace.
    range: Range<usize>,
}

impl ListedFunction<'_> {
    fn full_name(&self) -> String {
        self.module.into_iter().chain([self.name]).join(".")
    }
}

fn definitions(text: &str) -> Vec<ListedFunction<'_>> {
    let mut words = tokens(text).filter(|token| !token.2.trim().is_empty());
    let (mut found, mut module, mut comment) = (Vec::new(), None, None::<Range<usize>>);
    while let Some((at, kind, word)) = words.next() {
        let starts_line =
            text[..at].trim_end_matches([' ', '\t']).chars().next_back().is_none_or(|c| c == '\n');
        let above = comment.take().filter(|c| text[c.end..at].matches('\n').count() < 2);
        let start = above.map_or(at, |comment| comment.start);
        match word {
            _ if kind == TokenKind::Comment && starts_line => {
                comment = Some(start..at + word.trim_end().len())
            }
            "module" => module = words.next().map(|token| token.2),
            "endmodule" => module = None,
            "def" => {
                let (name, mut depth) = (words.next().map_or("", |token| token.2), 0);
                let close = words.find(|token| {
                    depth += i32::from(token.2 == "{") - i32::from(token.2 == "}");
                    depth == 0 && token.2 == "}"
                });
                found.extend(close.map(|close| ListedFunction {
                    module,
                    name,
                    range: start..close.0 + 1,
                }));
            }
            _ => {}
        }
    }
    found
}

/// The code of `definition`, with the other functions of its module under their full names.
fn spelt_out(text: &str, definition: &ListedFunction) -> String {
    let files = LIBRARY.iter().map(|file| file.1).chain([text]);
    let siblings = files
        .flat_map(definitions)
        .filter(|other| other.module == definition.module && other.name != definition.name);
    let siblings = siblings.collect_vec();
    let full = |(_, _, word): (usize, TokenKind, &str)| {
        siblings
            .iter()
            .find(|other| other.name == word)
            .map_or(word.to_owned(), ListedFunction::full_name)
    };
    tokens(&text[definition.range.clone()]).map(full).join("") + "\n"
}

/// The code of a function of the session or of the library, or a whole file of the library. The
/// module's name may be left out.
pub fn listing(interpreter: &Interpreter, name: &str) -> Option<String> {
    let defined = interpreter.script_function(name);
    let own = defined
        .iter()
        .map(|function| &function.unit.file)
        .map(|file| (file.name.as_str(), file.text.as_str()));
    let files = own.chain(LIBRARY.iter().copied()).collect_vec();
    let search = |is_wanted: &dyn Fn(&ListedFunction) -> bool| {
        files.iter().find_map(|&(file, text)| {
            let definition = definitions(text).into_iter().rfind(is_wanted)?;
            let is_library = LIBRARY.iter().any(|embedded| embedded.0 == file);
            let import =
                if is_library { format!("import(\"{file}\")$\n\n") } else { String::new() };
            Some(import + &spelt_out(text, &definition))
        })
    };
    search(&|definition| definition.full_name() == name)
        .or_else(|| search(&|definition| definition.name == name && !interpreter.is_builtin(name)))
        .or_else(|| LIBRARY.iter().find(|file| file.0 == name).map(|file| file.1.to_owned()))
}

impl Interpreter {
    pub fn is_builtin(&self, name: &str) -> bool {
        self.topics()
            .iter()
            .flat_map(|topic| topic.builtins)
            .any(|builtin| builtin.names().contains(name))
    }
}
