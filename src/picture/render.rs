//! Drawing line segments: with Braille characters, two by four dots each, or as an SVG path.

use itertools::Itertools;

use super::{Medium, Picture, Point};

const COLUMNS: usize = 60;
const ROWS: usize = 24;
/// The bit of each dot of a Braille character, by row and column.
const DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

const SIDE: f64 = 480.0;
const MARGIN: f64 = 70.0;

/// Four significant digits.
fn label(value: f64) -> String {
    let scientific = format!("{value:.3e}");
    let rounded: f64 = scientific.parse().unwrap_or(value);
    if rounded == 0.0 || (1e-3..1e6).contains(&rounded.abs()) {
        (rounded + 0.0).to_string()
    } else {
        format!("{rounded:e}")
    }
}

pub(super) fn svg_document(width: f64, height: f64, body: &str) -> String {
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"sans-serif\" font-size=\"14\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}</svg>\n"
    )
}

pub(super) fn svg_text(x: f64, y: f64, anchor: &str, text: &str) -> String {
    let text = text.replace('&', "&amp;").replace('<', "&lt;");
    format!("<text x=\"{x}\" y=\"{y}\" text-anchor=\"{anchor}\">{text}</text>\n")
}

impl Picture {
    pub fn render(&self) -> String {
        match self.medium {
            Medium::Text => self.text(),
            Medium::Svg => self.svg(),
        }
    }

    /// The coordinate axes that lie in the picture.
    fn axes(&self) -> Vec<[Point; 2]> {
        let (x, y) = (self.x.fraction(0.0), self.y.fraction(0.0));
        let inside = |fraction: f64| 0.0 < fraction && fraction < 1.0;
        let vertical = inside(x).then_some([[x, 0.0], [x, 1.0]]);
        vertical.into_iter().chain(inside(y).then_some([[0.0, y], [1.0, y]])).collect()
    }

    fn text(&self) -> String {
        let mut cells = [[0u8; COLUMNS]; ROWS];
        let mut draw = |[p, q]: [Point; 2], spacing: f64| {
            let dots = |point: Point| {
                [point[0] * (2 * COLUMNS - 1) as f64, (1.0 - point[1]) * (4 * ROWS - 1) as f64]
            };
            let (p, q) = (dots(p).map(f64::round), dots(q).map(f64::round));
            let steps = ((p[0] - q[0]).abs().max((p[1] - q[1]).abs()) / spacing).ceil().max(1.0);
            for step in 0..=steps as usize {
                let [x, y] =
                    [0, 1].map(|k| (p[k] + (q[k] - p[k]) * step as f64 / steps).round() as usize);
                cells[y / 4][x / 2] |= DOTS[y % 4][x % 2];
            }
        };
        self.axes().into_iter().for_each(|axis| draw(axis, 4.0));
        self.segments.iter().for_each(|&segment| draw(segment, 1.0));

        let (top, bottom) = (label(self.y.high), label(self.y.low));
        let margin = top.len().max(bottom.len()).max(self.y.name.chars().count());
        let rule = "─".repeat(COLUMNS);
        let mut lines = vec![format!("{:margin$} ┌{rule}┐", "")];
        for (index, row) in cells.iter().enumerate() {
            let labels = [(0, &top), (ROWS / 2, &self.y.name), (ROWS - 1, &bottom)];
            let left = labels.iter().find(|label| label.0 == index).map_or("", |label| label.1);
            let glyph = |&dots: &u8| {
                char::from_u32(0x2800 + u32::from(dots)).filter(|_| dots != 0).unwrap_or(' ')
            };
            lines.push(format!("{left:>margin$} │{}│", row.iter().map(glyph).collect::<String>()));
        }
        let (low, high, third) = (label(self.x.low), label(self.x.high), COLUMNS / 3);
        lines.push(format!("{:margin$} └{rule}┘", ""));
        lines.push(format!("{:margin$}  {low:third$}{:^third$}{high:>third$}\n", "", self.x.name));
        lines.join("\n")
    }

    fn svg(&self) -> String {
        let point =
            |[x, y]: Point| format!("{:.1} {:.1}", MARGIN + x * SIDE, MARGIN + (1.0 - y) * SIDE);
        let path = |segments: &[[Point; 2]], style: &str| {
            let steps =
                segments.iter().map(|&[p, q]| format!("M{}L{}", point(p), point(q))).join("");
            format!("<path fill=\"none\" stroke-linecap=\"round\" {style} d=\"{steps}\"/>\n")
        };
        let (far, middle) = (MARGIN + SIDE, MARGIN + SIDE / 2.0);
        let parts = [
            format!(
                "<rect x=\"{MARGIN}\" y=\"{MARGIN}\" width=\"{SIDE}\" height=\"{SIDE}\" fill=\"none\" stroke=\"black\"/>\n"
            ),
            path(&self.axes(), "stroke=\"#bbb\""),
            path(&self.segments, "stroke=\"#1f5fbf\" stroke-width=\"2\""),
            svg_text(MARGIN, far + 20.0, "middle", &label(self.x.low)),
            svg_text(middle, far + 20.0, "middle", &self.x.name),
            svg_text(far, far + 20.0, "middle", &label(self.x.high)),
            svg_text(MARGIN - 8.0, far, "end", &label(self.y.low)),
            svg_text(MARGIN - 8.0, middle, "end", &self.y.name),
            svg_text(MARGIN - 8.0, MARGIN + 10.0, "end", &label(self.y.high)),
        ];
        svg_document(far + MARGIN, far + MARGIN, &parts.concat())
    }
}
