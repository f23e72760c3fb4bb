//! Pictures, as text for a terminal, as SVG and as PNG.
//!
//! ```text
//!  plane, newton, cases, run ──> Chart ──┬──> text (terminal)
//!  stairs, cubes, matrix ────────────────┴──> Scene ──> svg, png
//! ```
//!
//! A [`Chart`] holds marks in the coordinates of the mathematics; a [`Scene`] holds shapes in pixels.

mod axis;
mod chart;
mod contour;
mod cubes;
mod curve;
mod graph;
mod layout;
mod newton;
mod plane;
mod png;
mod scene;
mod stairs;
mod svg;
mod terminal;

pub use axis::{Axis, Extent, significant};
pub use curve::Curve;
pub use graph::{Function, graphs};
pub use newton::newton_polygon;
pub use plane::{curves, solutions};
pub use stairs::Stairs;

use itertools::Itertools;

use crate::error::Result;
use scene::Scene;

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

/// At most `length` characters.
pub fn shortened(text: &str, length: usize) -> String {
    match text.chars().count() > length {
        true => text.chars().take(length - 1).chain(['…']).collect(),
        false => text.to_owned(),
    }
}

/// As a script would write it.
fn monomial(names: &[String], exponents: &[u32]) -> String {
    let power = |(name, &e): (&String, &u32)| match e {
        0 => None,
        1 => Some(name.clone()),
        _ => Some(format!("{name}^{e}")),
    };
    let product = names.iter().zip(exponents).filter_map(power).join("*");
    if product.is_empty() { "1".into() } else { product }
}

/// As in `1 row` and `2 rows`.
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
