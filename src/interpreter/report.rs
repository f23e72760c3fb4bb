//! Draws an error: what happened, the source line with a marker, the chain of calls, what to do.

use colored::{Color, Colorize};
use unicode_width::UnicodeWidthStr;

use super::Fault;
use crate::syntax::Location;

/// How many characters are shown before, of and after the marked text.
const CONTEXT: usize = 70;

const ERROR: (&str, Color) = ("error:", Color::Red);
const WARNING: (&str, Color) = ("warning:", Color::Yellow);

/// The report, in colour if that is switched on.
pub fn render(fault: &Fault) -> String {
    draw(fault, ERROR, painted)
}

pub fn render_warning(warning: &Fault) -> String {
    draw(warning, WARNING, painted)
}

fn painted(text: &str, colour: Color) -> String {
    text.color(colour).bold().to_string()
}

pub fn render_plain_warning(warning: &Fault) -> String {
    draw(warning, WARNING, |text, _| text.to_owned())
}

pub fn render_plain(fault: &Fault) -> String {
    draw(fault, ERROR, |text, _| text.to_owned())
}

fn draw(fault: &Fault, (title, colour): (&str, Color), paint: fn(&str, Color) -> String) -> String {
    let mut lines = vec![format!("{} {}", paint(title, colour), fault.message)];
    let mut margin = " ".to_owned();
    if let Some(location) = &fault.location {
        let number = location.line().to_string();
        margin = " ".repeat(number.len());
        let (before, marked, after) = location.split_line();
        let (before, marked, after) = (last_part(before), first_part(marked), first_part(after));
        let label = fault.argument.map_or(String::new(), |at| format!(" argument {}", at + 1));
        let marker = format!("{}{label}", "^".repeat(marked.width().max(1)));
        let bar = paint("|", Color::Blue);
        lines.extend([
            format!("{margin}{} {}", paint("-->", Color::Blue), place(location)),
            format!("{margin} {bar}"),
            format!("{} {bar} {before}{marked}{after}", paint(&number, Color::Blue)),
            format!("{margin} {bar} {}{}", " ".repeat(before.width()), paint(&marker, colour)),
        ]);
    }
    let mut remark =
        |text: String| lines.push(format!("{margin} {} {text}", paint("=", Color::Blue)));
    for (index, (function, location)) in fault.calls.iter().enumerate() {
        if fault.calls_omitted > 0 && index == fault.calls.len() / 2 {
            remark(format!("... {} more calls ...", fault.calls_omitted));
        }
        remark(format!("in {function}, called at {}", place(location)));
    }
    if let Some(help) = &fault.help {
        remark(format!("{} {help}", paint("help:", Color::Cyan)));
    }
    lines.join("\n")
}

fn place(location: &Location) -> String {
    let column = location.split_line().0.chars().count() + 1;
    format!("{}:{}:{column}", location.file.name, location.line())
}

fn visible(text: &str) -> String {
    text.replace('\t', "    ").replace(char::is_control, "?")
}

fn first_part(text: &str) -> String {
    text.char_indices()
        .nth(CONTEXT)
        .map_or_else(|| visible(text), |(at, _)| visible(&text[..at]) + "...")
}

fn last_part(text: &str) -> String {
    let cut = text.char_indices().nth_back(CONTEXT).filter(|(at, _)| *at > 0);
    cut.map_or_else(|| visible(text), |(at, _)| format!("...{}", visible(&text[at..])))
}
