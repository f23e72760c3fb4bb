//! A chart: marks between two axes, with a legend. `layout` and `terminal` draw it.

use super::scene::{Colour, Scene};
use super::{Axis, Picture, Point, counted, layout, terminal};

/// A longer legend is cut short.
const MOST_KEYS: usize = 40;

/// How a thing is drawn, in the chart and in the legend.
#[derive(Clone, Copy, PartialEq)]
pub enum MarkStyle {
    Area,
    Line,
    Dot,
    Ring,
    Speck,
    /// A remark in the legend.
    Nothing,
}

/// Polygons, paths or points in the chart's coordinates, all within its ranges.
pub struct Mark {
    pub style: MarkStyle,
    pub colour: Colour,
    pub paths: Vec<Vec<Point>>,
    /// Written beside it.
    pub label: Option<String>,
    /// Stands for its colour in a terminal, which may have none.
    pub tag: Option<String>,
}

impl Mark {
    pub fn new(style: MarkStyle, colour: Colour, paths: Vec<Vec<Point>>) -> Self {
        Self { style, colour, paths, label: None, tag: None }
    }

    pub fn points(
        style: MarkStyle,
        colour: Colour,
        points: impl IntoIterator<Item = Point>,
    ) -> Self {
        Self::new(style, colour, points.into_iter().map(|point| vec![point]).collect())
    }

    pub fn labelled(self, label: String) -> Self {
        Self { label: Some(label), ..self }
    }

    /// Places on the mark to write beside, the best first.
    pub fn anchors(&self) -> Vec<Point> {
        let points = self.paths.concat();
        let shares = [13, 4, 10, 7, 15, 2].into_iter().take(points.len());
        shares.map(|share| points[share * points.len() / 17]).collect()
    }
}

/// A line of the legend.
pub struct LegendKey {
    pub style: MarkStyle,
    pub colour: Colour,
    pub tag: Option<String>,
    pub text: String,
}

pub struct Chart {
    pub axes: [Axis; 2],
    /// The width of the frame over its height.
    pub aspect: f64,
    pub marks: Vec<Mark>,
    pub legend: Vec<LegendKey>,
}

impl Chart {
    /// A unit is as long on both axes, so a circle is round, unless the frame would be a mere strip.
    pub fn to_scale(axes: [Axis; 2]) -> Self {
        let aspect = axes[0].span() / axes[1].span();
        Self::new(axes, if (0.125..=8.0).contains(&aspect) { aspect } else { 1.0 })
    }

    pub fn new(axes: [Axis; 2], aspect: f64) -> Self {
        Self { axes, aspect, marks: Vec::new(), legend: Vec::new() }
    }

    /// Fractions of the width and the height, from the lower left corner.
    pub fn fractions(&self, point: Point) -> Point {
        [0, 1].map(|k| self.axes[k].fraction(point[k]))
    }

    pub fn holds(&self, point: Point) -> bool {
        self.fractions(point).iter().all(|fraction| (0.0..=1.0).contains(fraction))
    }

    /// The coordinate axes that cross the frame, in fractions.
    pub fn zero_lines(&self) -> Vec<Vec<Point>> {
        let [x, y] = self.fractions([0.0; 2]);
        let lines = [(x, vec![[x, 0.0], [x, 1.0]]), (y, vec![[0.0, y], [1.0, y]])];
        lines.into_iter().filter(|line| 0.0 < line.0 && line.0 < 1.0).map(|line| line.1).collect()
    }

    pub fn explain(&mut self, style: MarkStyle, colour: Colour, text: impl Into<String>) {
        self.legend.push(LegendKey { style, colour, tag: None, text: text.into() });
    }

    pub fn remark(&mut self, text: impl Into<String>) {
        self.explain(MarkStyle::Nothing, Colour::INK, text);
    }

    /// Adds the series with this number, and its name if it has one.
    pub fn series(&mut self, index: usize, paths: Vec<Vec<Point>>, name: Option<&String>) {
        let (colour, tag) = (Colour::nth(index), name.map(|_| (index + 1).to_string()));
        self.marks.push(Mark { tag: tag.clone(), ..Mark::new(MarkStyle::Line, colour, paths) });
        self.legend.extend(name.map(|name| LegendKey {
            style: MarkStyle::Line,
            colour,
            tag,
            text: name.clone(),
        }));
    }

    /// The lines of the legend that are shown, and a remark on the others.
    pub fn keys(&self) -> (&[LegendKey], Option<String>) {
        let (shown, rest) = self.legend.split_at(self.legend.len().min(MOST_KEYS));
        (shown, (!rest.is_empty()).then(|| format!("and {}", counted(rest.len(), "more line"))))
    }
}

impl Picture for Chart {
    fn text(&self, coloured: bool) -> String {
        terminal::text(self, coloured)
    }

    fn scene(&self) -> Scene {
        layout::scene(self)
    }
}
