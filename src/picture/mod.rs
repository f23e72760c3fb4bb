//! Pictures, as text for a terminal, as SVG and as PNG.
//!
//! ```text
//!  plane, newton, cases, run ──> Chart ──┬──> text (terminal)
//!  stairs, cubes, matrix ────────────────┴──> Scene ──> svg, png
//! ```
//!
//! A [`Chart`] holds marks in the coordinates of the mathematics; a [`Scene`] holds shapes in pixels.

mod axis;
mod cases;
mod chart;
mod contour;
mod cubes;
mod curve;
mod graph;
mod layout;
mod matrix;
mod newton;
mod notation;
mod path;
mod plane;
mod png;
mod regions;
mod run;
mod scene;
mod stairs;
mod svg;
mod terminal;

pub use axis::{Axis, Extent, significant};
pub use cases::cases;
pub use curve::Curve;
pub use graph::{GraphedFunction, graphs};
pub use matrix::MatrixPicture;
pub use newton::newton_polygon;
pub use notation::Notation;
pub use path::ParametricPath;
pub use plane::{curves, solutions};
pub use regions::{Side, Territory, territories};
pub use run::run_charts;
use scene::Scene;
pub use stairs::Stairs;

use crate::error::Result;

type Point = [f64; 2];

#[derive(Clone, Copy, PartialEq)]
pub enum Medium {
    Text { coloured: bool },
    Svg,
    Png,
}

pub trait Picture {
    fn text(&self, coloured: bool) -> String;

    fn scene(&self) -> Scene;

    /// The bytes to print or to save.
    fn render(&self, medium: Medium, title: Option<&str>) -> Result<Vec<u8>> {
        match medium {
            Medium::Text { coloured } => {
                let title = title.map(|title| printable(title) + "\n").unwrap_or_default();
                Ok((title + &self.text(coloured)).into_bytes())
            }
            Medium::Svg => Ok(svg::document(&self.scene().titled(title)).into_bytes()),
            Medium::Png => png::image(&self.scene().titled(title)),
        }
    }
}

/// One line of bounded length, without the characters that would steer a terminal or break XML.
fn printable(text: &str) -> String {
    let harmless = |c: char| if c.is_control() || "\u{fffe}\u{ffff}".contains(c) { ' ' } else { c };
    shortened(&text.chars().map(harmless).collect::<String>(), 160)
}

/// The text, cut to at most `length` characters.
pub fn shortened(text: &str, length: usize) -> String {
    match text.chars().count() > length {
        true => text.chars().take(length - 1).chain(['…']).collect(),
        false => text.to_owned(),
    }
}

/// A count with its noun, as in `1 row` and `2 rows`.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
