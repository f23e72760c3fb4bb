//! Source files, preprocessed text, and the map from one back to the other.

use std::ops::Range;
use std::path::PathBuf;
use std::rc::Rc;

/// A decoded file, or a piece of text that stands in for one.
#[derive(Debug)]
pub struct SourceFile {
    /// What messages call it.
    pub name: String,
    /// Where it lies on disk, if it does.
    pub path: Option<PathBuf>,
    pub text: String,
    /// How many lines came before this text, if it is part of a stream.
    pub lines_before: usize,
}

impl SourceFile {
    /// Text that comes from no file on disk.
    pub fn unsaved(name: &str, text: impl Into<String>) -> Rc<Self> {
        Rc::new(Self { name: name.to_owned(), path: None, text: text.into(), lines_before: 0 })
    }
}

/// A range of bytes in the text of a [`Unit`].
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

impl Span {
    /// The span from the start of `self` to the end of `last`.
    pub fn to(self, last: Span) -> Span {
        Span { start: self.start, end: last.end }
    }
}

/// A range of bytes in a file as the user wrote it.
#[derive(Clone, Debug)]
pub struct Location {
    pub file: Rc<SourceFile>,
    pub range: Range<usize>,
}

impl Location {
    /// The number of the first line, from 1.
    pub fn line(&self) -> usize {
        self.file.lines_before + self.file.text[..self.range.start].matches('\n').count() + 1
    }

    /// The first line, cut into what stands before, inside and after the range.
    pub fn split_line(&self) -> (&str, &str, &str) {
        let (text, start) = (&self.file.text, self.range.start);
        let line_start = text[..start].rfind('\n').map_or(0, |at| at + 1);
        let line_end = text[start..].find('\n').map_or(text.len(), |at| start + at);
        let end = self.range.end.clamp(start, line_end);
        (&text[line_start..start], &text[start..end], &text[end..line_end])
    }
}

/// A mistake found before anything runs.
#[derive(Clone, Debug)]
pub struct SyntaxError {
    pub message: String,
    pub help: Option<String>,
    pub location: Location,
    /// The text merely stops too early: more input could complete it.
    pub incomplete: bool,
}

impl SyntaxError {
    pub(super) fn new(message: impl Into<String>, location: Location) -> Box<Self> {
        Box::new(Self { message: message.into(), help: None, location, incomplete: false })
    }

    pub(super) fn help(mut self: Box<Self>, help: impl Into<String>) -> Box<Self> {
        self.help = Some(help.into());
        self
    }

    pub(super) fn incomplete(mut self: Box<Self>) -> Box<Self> {
        self.incomplete = true;
        self
    }
}

pub(super) type Result<T> = std::result::Result<T, Box<SyntaxError>>;

/// A stretch of preprocessed text with one origin.
#[derive(Debug)]
struct Piece {
    start: usize,
    origin: Location,
    /// Copied byte for byte, so that offsets inside it carry over.
    verbatim: bool,
}

/// The preprocessed text of a file, with everything that it includes.
#[derive(Debug)]
pub struct Unit {
    pub text: String,
    pub file: Rc<SourceFile>,
    pieces: Vec<Piece>,
    /// Why the text stops early. It is reported only on getting there: anything may follow `end$`.
    pub(super) failure: Option<Box<SyntaxError>>,
}

impl Unit {
    /// The text of `file` as it stands, without any preprocessing.
    pub fn verbatim(file: &Rc<SourceFile>) -> Self {
        let mut unit = Self::new(file.clone());
        unit.push(&file.text, file, 0..file.text.len());
        unit
    }
    pub(super) fn new(file: Rc<SourceFile>) -> Self {
        let text = String::with_capacity(file.text.len());
        Self { text, file, pieces: Vec::new(), failure: None }
    }

    /// Appends `text`, which stands for `range` in `file`.
    pub(super) fn push(&mut self, text: &str, file: &Rc<SourceFile>, range: Range<usize>) {
        let verbatim = file.text.get(range.clone()) == Some(text);
        match self.pieces.last_mut() {
            Some(last) if last.absorbs(file, &range, verbatim) => last.origin.range.end = range.end,
            _ => {
                let origin = Location { file: file.clone(), range };
                self.pieces.push(Piece { start: self.text.len(), origin, verbatim });
            }
        }
        self.text.push_str(text);
    }

    /// Where the text of `span` came from. Text that a macro made points at the macro's use.
    pub fn locate(&self, span: Span) -> Location {
        let mut location = self.locate_byte(span.start);
        if span.end > span.start {
            let last = self.locate_byte(span.end - 1);
            if Rc::ptr_eq(&last.file, &location.file) {
                location.range.end = location.range.end.max(last.range.end);
            }
        }
        let text = &location.file.text;
        let boundary = |at: usize| (at..text.len()).find(|&at| text.is_char_boundary(at));
        let round_up = |at| boundary(at).unwrap_or(text.len());
        location.range = round_up(location.range.start)..round_up(location.range.end);
        location
    }

    fn locate_byte(&self, offset: usize) -> Location {
        let index = self.pieces.partition_point(|piece| piece.start <= offset);
        let Some(piece) = index.checked_sub(1).map(|index| &self.pieces[index]) else {
            return Location { file: self.file.clone(), range: 0..0 };
        };
        let mut location = piece.origin.clone();
        if piece.verbatim {
            let start = location.range.start + (offset - piece.start);
            location.range = start..start + 1;
        }
        location
    }
}

impl Piece {
    fn absorbs(&self, file: &Rc<SourceFile>, range: &Range<usize>, verbatim: bool) -> bool {
        let own = &self.origin.range;
        Rc::ptr_eq(&self.origin.file, file)
            && self.verbatim == verbatim
            && if verbatim { own.end == range.start } else { own == range }
    }
}
