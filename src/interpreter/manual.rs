//! What `help`, `apropos`, the prompt's hints and the function reference show.
//!
//! It all comes from the declarations of the builtins and from the text of the library. There, a
//! function is described by its help string or by the comment just above it, in which a line
//! `Example: code => printed` is an example.

use itertools::Itertools;

use super::{Builtin, Interpreter, LIBRARY};
use crate::value::PAGE_WIDTH;

#[derive(Default)]
pub struct Entry {
    /// The name, then any aliases.
    pub names: Vec<String>,
    pub signature: String,
    pub options: Vec<(String, String)>,
    chapter: &'static str,
    topic: String,
    /// Paragraphs; the first is the summary.
    description: Vec<String>,
    examples: Vec<(String, String)>,
    see_also: Vec<String>,
    /// The library file to load first.
    file: Option<&'static str>,
}

pub struct Manual {
    entries: Vec<Entry>,
}

fn paragraphs<'a>(lines: impl Iterator<Item = &'a str>) -> Vec<String> {
    let lines = lines.map(str::trim).collect_vec();
    lines
        .split(|line| line.is_empty())
        .filter(|lines| !lines.is_empty())
        .map(|lines| lines.join(" "))
        .collect()
}

/// `text` broken into lines, each with `indent` before it.
fn wrapped(text: &str, indent: &str) -> String {
    hanging(text, indent, indent)
}

/// `text` broken between words, after `start` on the first line and `indent` on the others.
pub(super) fn hanging(text: &str, start: &str, indent: &str) -> String {
    let options = textwrap::Options::new(PAGE_WIDTH)
        .break_words(false)
        .word_splitter(textwrap::WordSplitter::NoHyphenation);
    textwrap::fill(text, options.initial_indent(start).subsequent_indent(indent)) + "\n"
}

/// The text as it is searched: lower case, and Gröbner in any spelling.
fn folded(text: &str) -> String {
    text.to_lowercase().replace(['_', '-'], " ").replace('ö', "o").replace("groebner", "grobner")
}

impl Entry {
    fn of_builtin(builtin: &Builtin, topic: &super::Topic) -> Self {
        let owned = |(a, b): (&str, &str)| (a.into(), b.into());
        Self {
            names: builtin.names().map(Into::into).collect(),
            signature: builtin.signature(),
            options: builtin.described_options().map(owned).collect(),
            chapter: topic.chapter,
            topic: topic.title.into(),
            description: paragraphs(builtin.doc.iter().copied()),
            examples: builtin.examples.iter().copied().map(owned).collect(),
            see_also: builtin
                .see_also
                .iter()
                .map(|name| name.trim_start_matches("r#").into())
                .collect(),
            file: None,
        }
    }

    /// The function whose `def` starts at `at` in the library file, if it is described.
    fn of_library(file: &'static str, text: &str, at: usize) -> Option<Self> {
        let (before, (head, after)) =
            (text[..at].trim_end(), text[at + "\ndef ".len()..].split_once(')')?);
        let (name, parameters) = head.split_once('(')?;
        let help_string = after.trim_start().strip_prefix('"').and_then(|rest| {
            let end = rest.match_indices('"').find(|(at, _)| !rest[..*at].ends_with('\\'))?.0;
            Some(rest[..end].replace("\\\n", "").replace("\\\"", "\"").replace("\\n", "\n"))
        });
        let comment = before.strip_suffix("*/").and_then(|text| Some(text.rsplit_once("/*")?.1));
        let doc = help_string
            .as_deref()
            .into_iter()
            .chain(comment)
            .reduce(|a, b| if b.contains("Example:") { b } else { a })?;
        let (examples, lines): (Vec<_>, Vec<_>) =
            doc.lines().partition(|line| line.trim().starts_with("Example:"));
        let example = |line: &str| {
            let line = line.trim().trim_start_matches("Example:");
            let (code, printed) = line.split_once("=>").unwrap_or((line, ""));
            (format!("load(\"{file}\")$ {}", code.trim()), printed.trim().to_owned())
        };
        let module = before
            .lines()
            .rfind(|line| line.starts_with("module ") || line.starts_with("endmodule"));
        let module = module.and_then(|line| line.strip_prefix("module ")?.split([';', '$']).next());
        let name = module.into_iter().chain([name]).map(str::trim).join(".");
        let body = after.split("\ndef ").next().unwrap_or_default();
        let options = body.split("getopt(").skip(1).filter_map(|rest| rest.split(')').next());
        Some(Self {
            signature: format!("{name}({})", parameters.split(',').map(str::trim).join(", ")),
            names: vec![name],
            options: options
                .filter(|name| !name.is_empty())
                .unique()
                .map(|name| (name.into(), String::new()))
                .collect(),
            chapter: "Libraries",
            topic: format!("Library {file}"),
            description: paragraphs(lines.into_iter()),
            examples: examples.into_iter().map(example).collect(),
            file: Some(file),
            ..Self::default()
        })
    }

    fn summary(&self) -> &str {
        self.description.first().map_or("", String::as_str)
    }

    fn remarks(&self, quote: &str) -> Vec<String> {
        let list =
            |names: &[String]| names.iter().map(|name| format!("{quote}{name}{quote}")).join(", ");
        let file = self.file.map(|file| format!("Needs {quote}load(\"{file}\"){quote}."));
        let aliases =
            (self.names.len() > 1).then(|| format!("Also called {}.", list(&self.names[1..])));
        let related =
            (!self.see_also.is_empty()).then(|| format!("See also {}.", list(&self.see_also)));
        [file, aliases, related].into_iter().flatten().collect()
    }

    /// The examples as at the prompt: code after `> `, then what it prints.
    fn transcript(&self) -> impl Iterator<Item = String> {
        let lines = |(code, printed): &(String, String)| {
            let code = code.lines().map(|line| format!("> {}", line.trim_start()));
            code.chain(printed.lines().map(Into::into)).collect_vec()
        };
        self.examples.iter().flat_map(lines)
    }

    fn page(&self) -> String {
        let mut text = format!("{}\n", self.signature);
        text += &self.description.iter().map(|paragraph| wrapped(paragraph, "  ")).join("\n");
        if !self.options.is_empty() {
            text += "\n  Options, as in f(... | name=value):\n";
            text.extend(
                self.options
                    .iter()
                    .map(|(name, meaning)| wrapped(&format!("{name}= {meaning}"), "    ")),
            );
        }
        if !self.examples.is_empty() {
            text += "\n  Example:\n";
            text.extend(self.transcript().map(|line| format!("    {line}\n")));
        }
        let remarks = self.remarks("").join(" ");
        if remarks.is_empty() { text } else { format!("{text}\n{}", wrapped(&remarks, "  ")) }
    }

    fn markdown(&self) -> String {
        let mut text = format!("\n### `{}`\n\n", self.signature);
        let remarks = Some(self.remarks("`").join(" ")).filter(|remarks| !remarks.is_empty());
        text += &self
            .description
            .iter()
            .chain(&remarks)
            .map(|paragraph| wrapped(paragraph, ""))
            .join("\n");
        if !self.options.is_empty() {
            text += "\n";
            text.extend(self.options.iter().map(|(name, meaning)| {
                format!("- Option `{name}=` {meaning}").trim_end().to_owned() + "\n"
            }));
        }
        for example in &self.examples {
            let alone = Self { examples: vec![example.clone()], ..Self::default() };
            text += &format!("\n```\n{}\n```\n", alone.transcript().join("\n"));
        }
        text
    }
}

impl Manual {
    /// The builtins, the library, and what the session has defined.
    pub fn of(interpreter: &Interpreter) -> Self {
        let topics = interpreter.topics().iter();
        let mut entries =
            topics.flat_map(|t| t.builtins.iter().map(|b| Entry::of_builtin(b, t))).collect_vec();
        for &(file, text) in LIBRARY.iter() {
            entries.extend(
                text.match_indices("\ndef ")
                    .filter_map(|(at, _)| Entry::of_library(file, text, at)),
            );
        }
        for function in
            interpreter.function_names().iter().filter_map(|name| interpreter.script_function(name))
        {
            let is_same = |entry: &Entry| *entry.names[0] == *function.name;
            if !entries
                .iter()
                .any(|entry| is_same(entry) && entry.file == Some(function.file_name()))
            {
                entries.retain(|entry| !is_same(entry));
                entries.push(Entry {
                    names: vec![function.name.to_string()],
                    signature: function.signature(),
                    chapter: "This session",
                    topic: "Defined in this session".into(),
                    description: paragraphs(function.help.iter().flat_map(|help| help.lines())),
                    ..Entry::default()
                });
            }
        }
        Self { entries }
    }

    pub fn entry(&self, name: &str) -> Option<&Entry> {
        self.entries.iter().find(|entry| entry.names.iter().any(|other| other == name))
    }

    fn topics(&self) -> impl Iterator<Item = (&str, Vec<&Entry>)> {
        let titles = self.entries.iter().map(|entry| entry.topic.as_str()).unique();
        titles.map(|title| {
            (title, self.entries.iter().filter(|entry| entry.topic == title).collect())
        })
    }

    /// The entries of each chapter.
    fn chapters(&self) -> impl Iterator<Item = (&str, Vec<&Entry>)> {
        let titles = self.entries.iter().map(|entry| entry.chapter).unique();
        titles.map(|title| {
            (title, self.entries.iter().filter(|entry| entry.chapter == title).collect())
        })
    }

    pub fn overview(&self) -> String {
        let chapter = |(title, entries): (&str, Vec<&Entry>)| {
            // The first function of each topic stands for it.
            let firsts = entries
                .iter()
                .unique_by(|entry| &entry.topic)
                .chain(&entries)
                .map(|entry| &entry.names[0])
                .unique();
            let lines = firsts.scan(format!("  {title:27}"), |line, name| {
                *line += &format!(" {name},");
                Some(line.clone())
            });
            format!(
                "{} ...\n",
                lines
                    .take(5)
                    .take_while(|line| line.chars().count() + 4 <= PAGE_WIDTH)
                    .last()
                    .unwrap_or(format!("  {title}"))
            )
        };
        format!(
            "End a statement with ; to see its value, or with $ to keep it quiet. Variables\n\
             are capitalised (F, G1), and indeterminates are not (x, y2). quit; leaves.\n\n\
             Chapters:\n{}\n\
             ?Ideals lists a chapter or a topic, ?divide explains a function, and\n\
             apropos(\"leading term\") searches. In a script, write help(\"Ideals\").\n",
            self.chapters().map(chapter).join("")
        )
    }

    /// The page of a function, the topics of a chapter, or the summaries of a topic.
    pub fn page(&self, subject: &str) -> Option<String> {
        let is_meant = |title: &str| folded(title).contains(&folded(subject));
        let outline = |(title, entries): (&str, Vec<&Entry>)| {
            let topic = |topic: &String| {
                let names = entries
                    .iter()
                    .filter(|entry| entry.topic == *topic)
                    .map(|entry| &entry.names[0])
                    .join(", ");
                format!("\n  {topic}\n{}", wrapped(&names, "    "))
            };
            let topics = entries.iter().map(|entry| &entry.topic).unique().map(topic).join("");
            format!(
                "{title}\n{topics}\nhelp(\"{}\") gives a line for each function of that topic.\n",
                entries[0].topic
            )
        };
        let listed = |is_meant: &dyn Fn(&str) -> bool| {
            let matching = self.topics().filter(|topic| is_meant(topic.0));
            Some(
                matching
                    .map(|(title, entries)| format!("{title}\n\n{}", summaries(&entries)))
                    .join("\n"),
            )
            .filter(|text| !text.is_empty())
        };
        let is_named = |title: &str| folded(title) == folded(subject);
        (self.entry(subject).map(Entry::page))
            .or_else(|| self.chapters().find(|chapter| is_named(chapter.0)).map(outline))
            .or_else(|| listed(&is_named))
            .or_else(|| {
                self.chapters()
                    .find(|chapter| folded(chapter.0).starts_with(&folded(subject)))
                    .map(outline)
            })
            .or_else(|| listed(&is_meant))
            .or_else(|| self.chapters().find(|chapter| is_meant(chapter.0)).map(outline))
    }

    /// The summaries of the functions that mention all the `words`. A phrase in a name or a summary comes first.
    pub fn search(&self, words: &str) -> String {
        let phrase = folded(words).split_whitespace().join(" ");
        let rank = |entry: &Entry| {
            let [names, summary, description] =
                [entry.names.join(" "), entry.summary().to_owned(), entry.description.join(" ")]
                    .map(|text| folded(&text));
            let all = format!("{names} {description}");
            [
                names.contains(&phrase),
                summary.contains(&phrase),
                all.contains(&phrase),
                phrase.split(' ').all(|word| all.contains(word)),
            ]
            .iter()
            .position(|holds| *holds)
        };
        let found = self
            .entries
            .iter()
            .filter_map(|entry| Some((rank(entry)?, entry)))
            .sorted_by_key(|found| found.0);
        match (
            &found.map(|found| found.1).collect_vec()[..],
            super::foreign::advice(&words.replace(' ', "")),
        ) {
            ([], Some(advice)) => format!("Nothing mentions {words}; {advice}.\n"),
            ([], None) => format!("Nothing mentions {words}. help() lists the chapters.\n"),
            (entries, _) => summaries(entries),
        }
    }

    /// The function reference, in Markdown.
    pub fn reference(&self) -> String {
        let mut text = "# Function reference\n\n\
            `rasir --reference` writes this page from the declarations of the functions. In an example,\n\
            `>` marks the input, and the other lines are what it prints. Square brackets in a signature\n\
            mark optional arguments, and options are passed as in `f(args | name=value)`.\n\n"
            .to_owned();
        for (title, entries) in self.topics() {
            let anchor = title.to_lowercase().replace(' ', "-").replace([',', '.', '/', '\''], "");
            let names = entries.iter().map(|entry| format!("`{}`", entry.names[0])).join(" ");
            text += &format!("- [{title}](#{anchor})\n{}", wrapped(&names, "  "));
        }
        for (title, entries) in self.topics() {
            text += &format!("\n## {title}\n");
            text.extend(entries.iter().map(|entry| entry.markdown()));
        }
        text
    }
}

fn summaries(entries: &[&Entry]) -> String {
    let width = entries.iter().map(|entry| entry.names[0].len()).max().unwrap_or(0);
    entries
        .iter()
        .map(|entry| {
            hanging(
                entry.summary(),
                &format!("{:width$}  ", entry.names[0]),
                &" ".repeat(width + 2),
            )
        })
        .join("")
}
