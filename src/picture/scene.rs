//! Shapes in pixels, from the upper left corner: all that SVG and PNG have to draw.

use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId};

use super::{Point, printable};

/// The size of ordinary text.
pub const TEXT: f64 = 15.0;

#[derive(Clone, Copy, PartialEq)]
pub struct Colour(pub [u8; 3]);

impl Colour {
    pub const WHITE: Self = Self([255; 3]);
    pub const INK: Self = Self([34; 3]);
    pub const GREY: Self = Self([140; 3]);
    pub const BLUE: Self = Self([0x00, 0x72, 0xb2]);
    pub const RED: Self = Self([0xd5, 0x4a, 0x00]);
    pub const GREEN: Self = Self([0x00, 0x9e, 0x73]);

    /// The colour of a series. The first six stay apart for colour-blind readers too.
    pub fn nth(index: usize) -> Self {
        let more = [
            [0xcc, 0x69, 0xa7],
            [0xe6, 0x9f, 0x00],
            [0x56, 0xb4, 0xe9],
            [0x6a, 0x3d, 0x9a],
            [0x80, 0x70, 0x10],
        ];
        match index % 8 {
            index @ ..3 => [Self::BLUE, Self::RED, Self::GREEN][index],
            index => Self(more[index - 3]),
        }
    }

    /// Mixed with white; a strength of 1 changes nothing.
    pub fn tint(self, strength: f64) -> Self {
        Self(self.0.map(|part| (255.0 - strength * f64::from(255 - part)) as u8))
    }

    /// `text` for a terminal. Ink is whatever colour the terminal writes in.
    pub fn paint(self, text: &str, coloured: bool) -> String {
        if !coloured || self == Self::INK {
            return text.to_owned();
        }
        let [r, g, b] = self.0.map(|part| u32::from(part.saturating_sub(35)) / 40);
        format!("\x1b[38;5;{}m{text}\x1b[0m", 16 + 36 * r + 6 * g + b)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub enum Anchor {
    Start,
    Middle,
    End,
    /// The text starts at its place and runs upwards.
    Upwards,
}

pub enum Shape {
    Lines {
        paths: Vec<Vec<Point>>,
        colour: Colour,
        width: f64,
    },
    Areas {
        polygons: Vec<Vec<Point>>,
        colour: Colour,
    },
    Disc {
        centre: Point,
        radius: f64,
        fill: Colour,
        outline: Colour,
    },
    /// `at` is on the baseline. A white rim keeps the text legible over lines.
    Text {
        at: Point,
        text: String,
        size: f64,
        anchor: Anchor,
        colour: Colour,
    },
}

/// Later shapes cover earlier ones.
#[derive(Default)]
pub struct Scene {
    pub size: Point,
    /// The shapes, each with the offset of its own coordinates.
    pub shapes: Vec<(Point, Shape)>,
}

/// DejaVu Sans, which is part of the binary.
pub static FONT: LazyLock<Face> =
    LazyLock::new(|| Face::parse(dejavu::sans::regular(), 0).expect("the embedded font is valid"));

/// The glyphs of `text`, each with its width as a fraction of the text's size.
pub fn glyphs(text: &str) -> impl Iterator<Item = (GlyphId, f64)> {
    text.chars().map(|c| {
        let glyph = FONT.glyph_index(c).unwrap_or_default();
        let advance = FONT.glyph_hor_advance(glyph).unwrap_or(0);
        (glyph, f64::from(advance) / f64::from(FONT.units_per_em()))
    })
}

pub fn text_width(text: &str, size: f64) -> f64 {
    size * glyphs(&printable(text)).map(|glyph| glyph.1).sum::<f64>()
}

/// A closed path.
pub fn rectangle([left, top]: Point, [right, bottom]: Point) -> Vec<Point> {
    vec![[left, top], [right, top], [right, bottom], [left, bottom], [left, top]]
}

impl Scene {
    pub fn add(&mut self, shape: Shape) {
        self.shapes.push(([0.0; 2], shape));
    }

    pub fn lines(&mut self, paths: Vec<Vec<Point>>, colour: Colour, width: f64) {
        self.add(Shape::Lines { paths, colour, width });
    }

    pub fn areas(&mut self, polygons: Vec<Vec<Point>>, colour: Colour) {
        self.add(Shape::Areas { polygons, colour });
    }

    /// Adds text, and makes room for it to the right and below.
    pub fn write(&mut self, at: Point, text: &str, size: f64, anchor: Anchor, colour: Colour) {
        let reach = match anchor {
            Anchor::Start => text_width(text, size),
            Anchor::Middle => text_width(text, size) / 2.0,
            Anchor::End | Anchor::Upwards => 0.0,
        };
        self.cover([at[0] + reach + 18.0, at[1] + 18.0]);
        self.add(Shape::Text { at, text: printable(text), size, anchor, colour });
    }

    /// Adds ordinary text.
    pub fn label(&mut self, at: Point, text: &str, anchor: Anchor) {
        self.write(at, text, TEXT, anchor, Colour::INK);
    }

    /// Grows to hold `point`.
    pub fn cover(&mut self, point: Point) {
        self.size = [0, 1].map(|k| self.size[k].max(point[k].ceil()));
    }

    /// Adds `other` with its corner at `offset`.
    pub fn place(&mut self, other: Self, offset: Point) {
        self.cover([0, 1].map(|k| offset[k] + other.size[k]));
        let moved = |(own, shape): (Point, Shape)| ([0, 1].map(|k| own[k] + offset[k]), shape);
        self.shapes.extend(other.shapes.into_iter().map(moved));
    }

    pub fn titled(self, title: Option<&str>) -> Self {
        let Some(title) = title else { return self };
        let (mut scene, size) = (Self::default(), 1.3 * TEXT);
        let middle = self.size[0].max(text_width(title, size) + 36.0) / 2.0;
        scene.write([middle, 32.0], title, size, Anchor::Middle, Colour::INK);
        scene.place(self, [0.0, 36.0]);
        scene
    }
}
