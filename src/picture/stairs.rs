//! The staircase of a monomial ideal in two variables.

use itertools::Itertools;

use super::Medium;
use super::render::{svg_document, svg_text};
use crate::error::{Error, Result};

const MAX_EXPONENT: u32 = 200;

pub struct Stairs<'a> {
    pub names: [&'a str; 2],
    /// The exponents of the minimal generators.
    pub corners: Vec<[u32; 2]>,
}

impl Stairs<'_> {
    pub fn render(&self, medium: Medium) -> Result<String> {
        let [right, top] =
            [0, 1].map(|k| self.corners.iter().map(|corner| corner[k]).max().unwrap_or(0) + 1);
        if right.max(top) > MAX_EXPONENT + 1 {
            return Err(Error::InvalidInput(format!(
                "exponents above {MAX_EXPONENT} do not fit in a picture"
            )));
        }
        Ok(if medium == Medium::Svg { self.svg(right, top) } else { self.text(right, top) })
    }

    fn mark(&self, i: u32, j: u32) -> char {
        match self.corners.iter().any(|corner| corner[0] <= i && corner[1] <= j) {
            true if self.corners.contains(&[i, j]) => '@',
            true => '#',
            false => '.',
        }
    }

    fn text(&self, right: u32, top: u32) -> String {
        let (margin, cell) = (top.to_string().len(), right.to_string().len() + 1);
        let mut lines = vec![self.names[1].to_owned()];
        for j in (0..=top).rev() {
            let marks = (0..=right).map(|i| format!("{:>cell$}", self.mark(i, j))).join("");
            lines.push(format!("{j:>margin$} |{marks}"));
        }
        let numbers = (0..=right).map(|i| format!("{i:>cell$}")).join("");
        lines.push(format!("{:margin$} +{}", "", "-".repeat(numbers.len())));
        lines.push(format!("{:margin$}  {numbers} {}\n", "", self.names[0]));
        lines.join("\n")
    }

    fn svg(&self, right: u32, top: u32) -> String {
        const STEP: f64 = 32.0;
        let (x, y) = (|i| STEP * f64::from(i + 2), |j| STEP * f64::from(top - j + 2));
        let mut body = String::new();
        for &[i, j] in &self.corners {
            let (width, height) = (x(right) - x(i) + STEP / 2.0, y(j) - y(top) + STEP / 2.0);
            let place = format!("x=\"{}\" y=\"{}\"", x(i), y(j) - height);
            body += &format!(
                "<rect {place} width=\"{width}\" height=\"{height}\" fill=\"#d6e4f7\"/>\n"
            );
        }
        for (i, j) in (0..=right).cartesian_product(0..=top) {
            let style = match self.mark(i, j) {
                '@' => "r=\"7\" fill=\"#c0392b\"",
                '#' => "r=\"3\" fill=\"#1f5fbf\"",
                _ => "r=\"5\" fill=\"white\" stroke=\"black\"",
            };
            body += &format!("<circle cx=\"{}\" cy=\"{}\" {style}/>\n", x(i), y(j));
        }
        body.extend((0..=right).map(|i| svg_text(x(i), y(0) + 28.0, "middle", &i.to_string())));
        body.extend((0..=top).map(|j| svg_text(x(0) - 18.0, y(j) + 5.0, "end", &j.to_string())));
        body += &svg_text(x(right) + 24.0, y(0) + 28.0, "start", self.names[0]);
        body += &svg_text(x(0) - 18.0, y(top) - 24.0, "end", self.names[1]);
        svg_document(x(right) + 2.5 * STEP, y(0) + 2.0 * STEP, &body)
    }
}
