//! The staircase of a monomial ideal in two or three variables.

use itertools::Itertools;

use super::chart::{Chart, Mark, MarkStyle};
use super::scene::{Colour, Scene};
use super::{Axis, Notation, Picture, Point, counted, cubes};
use crate::error::{Error, Result};
use crate::poly::divides;

/// The largest exponents that fit, in two and in three variables.
const MAX_EXPONENT: [u32; 2] = [200, 40];
/// Up to this exponent each monomial gets a mark of its own in a file.
const MOST_DOTS: u32 = 30;

pub struct Stairs {
    pub(super) names: Vec<String>,
    /// The exponents of the minimal generators.
    pub(super) corners: Vec<Vec<u32>>,
    /// The last exponent that is shown of each variable.
    pub(super) ends: Vec<u32>,
    /// Whether a terminal gets the corners and the count as well.
    labels: bool,
    pub(super) notation: Notation,
}

impl Stairs {
    /// There are two or three `names`.
    pub fn new(
        names: Vec<String>,
        generators: &[Vec<u32>],
        labels: bool,
        notation: Notation,
    ) -> Result<Self> {
        let is_minimal =
            |m: &&Vec<u32>| !generators.iter().any(|other| other != *m && divides(other, m));
        let corners =
            generators.iter().filter(is_minimal).cloned().sorted().rev().dedup().collect_vec();
        let most = MAX_EXPONENT[names.len() - 2];
        if corners.iter().flatten().any(|&e| e > most) {
            return Err(Error::InvalidInput(format!(
                "exponents above {most} do not fit in a picture"
            )));
        }
        let ends =
            (0..names.len()).map(|k| corners.iter().map(|m| m[k]).max().unwrap_or(0) + 1).collect();
        Ok(Self { names, corners, ends, labels, notation })
    }

    pub(super) fn is_under(&self, m: &[u32]) -> bool {
        !self.corners.iter().any(|corner| divides(corner, m))
    }

    /// The monomials in view.
    pub(super) fn monomials(&self) -> impl Iterator<Item = Vec<u32>> {
        self.ends.iter().map(|&end| 0..=end).multi_cartesian_product()
    }

    /// Whether a monomial under the staircase has infinitely many multiples there.
    pub(super) fn is_endless(&self, m: &[u32]) -> bool {
        (0..m.len()).any(|k| self.is_under(&[&m[..k], &[self.ends[k]], &m[k + 1..]].concat()))
    }

    pub(super) fn count(&self) -> String {
        let count = match self.is_endless(&vec![0; self.ends.len()]) {
            true => "infinitely many monomials".into(),
            false => counted(self.monomials().filter(|m| self.is_under(m)).count(), "monomial"),
        };
        format!("{count} under the staircase")
    }

    /// The lines of the plane in which any third variable has this exponent.
    fn layer(&self, third: Option<u32>, coloured: bool) -> Vec<String> {
        let (right, top) = (self.ends[0], self.ends[1]);
        let (margin, cell) = (top.to_string().len(), right.to_string().len() + 1);
        let mark = |i, j| {
            let m = [i, j].into_iter().chain(third).collect_vec();
            let (mark, colour) = match self.is_under(&m) {
                true => ('.', Colour::INK),
                false if self.corners.contains(&m) => ('@', Colour::RED),
                false => ('#', Colour::BLUE),
            };
            colour.paint(&format!("{mark:>cell$}"), coloured)
        };
        let mut lines = vec![self.names[1].clone()];
        lines.extend(
            (0..=top)
                .rev()
                .map(|j| format!("{j:>margin$} |{}", (0..=right).map(|i| mark(i, j)).join(""))),
        );
        let numbers = (0..=right).map(|i| format!("{i:>cell$}")).join("");
        lines.push(format!("{:margin$} +{}", "", "-".repeat(numbers.len())));
        lines.push(format!("{:margin$}  {numbers} {}", "", self.names[0]));
        lines
    }

    /// A layer for each exponent of the third variable, as many side by side as fit.
    fn layers(&self, coloured: bool) -> Vec<String> {
        let last = self.ends[2] - 1;
        let layer = |k, coloured| {
            let heading =
                format!("{}^{k}{}", self.names[2], if k == last { " and up" } else { "" });
            [vec![self.notation.formula(&heading)], self.layer(Some(k), coloured)].concat()
        };
        let length = |line: &String| line.chars().count();
        let width = layer(last, false).iter().map(length).max().unwrap_or(0) + 3;
        let padded = |k| {
            let lines = layer(k, coloured).into_iter().zip(layer(k, false));
            lines.map(|(line, plain)| line + &" ".repeat(width - length(&plain))).collect_vec()
        };
        let layers = (0..=last).map(padded).collect_vec();
        let band = |band: &[Vec<String>]| {
            (0..band[0].len())
                .map(|row| band.iter().map(|l| &l[row]).join("").trim_end().to_owned())
                .collect_vec()
        };
        layers.chunks((80 / width).max(1)).map(band).collect_vec().join(&String::new())
    }

    fn chart(&self) -> Chart {
        let margin = (f64::from(self.ends[0].max(self.ends[1])) / 12.0).max(0.5);
        let far = [0, 1].map(|k| f64::from(self.ends[k]) + margin);
        let mut chart =
            Chart::to_scale([0, 1].map(|k| Axis::counting(&self.names[k], [-margin, far[k]])));
        let point = |m: &Vec<u32>| -> Point { [m[0].into(), m[1].into()] };
        let (mut steps, mut x) = (Vec::new(), far[0]);
        for corner in self.corners.iter().map(point) {
            steps.extend([[x, corner[1]], corner]);
            x = corner[0];
        }
        steps.push([x, far[1]]);
        chart.marks.push(Mark::new(
            MarkStyle::Area,
            Colour::BLUE,
            vec![[&steps[..], &[far]].concat()],
        ));
        chart.marks.push(Mark::new(MarkStyle::Line, Colour::BLUE, vec![steps]));
        if self.ends.iter().all(|&end| end <= MOST_DOTS) {
            let (under, above): (Vec<_>, Vec<_>) = self.monomials().partition(|m| self.is_under(m));
            chart.marks.push(Mark::points(MarkStyle::Speck, Colour::BLUE, above.iter().map(point)));
            chart.marks.push(Mark::points(MarkStyle::Ring, Colour::INK, under.iter().map(point)));
        }
        let corner = |m| {
            Mark::points(MarkStyle::Dot, Colour::RED, [point(m)])
                .labelled(self.notation.monomial(&self.names, m))
        };
        chart.marks.extend(self.corners.iter().map(corner));
        chart.explain(MarkStyle::Dot, Colour::RED, counted(self.corners.len(), "corner"));
        chart.explain(MarkStyle::Area, Colour::BLUE, "the ideal of the heads");
        chart.explain(MarkStyle::Ring, Colour::INK, self.count());
        chart
    }
}

impl Picture for Stairs {
    fn text(&self, coloured: bool) -> String {
        let mut lines =
            if self.names.len() == 2 { self.layer(None, coloured) } else { self.layers(coloured) };
        if self.labels {
            let corners =
                self.corners.iter().map(|m| self.notation.monomial(&self.names, m)).join(", ");
            lines.push(format!("corners: {}", if corners.is_empty() { "none" } else { &corners }));
            lines.push(self.count());
        }
        lines.join("\n") + "\n"
    }

    fn scene(&self) -> Scene {
        if self.names.len() == 2 { self.chart().scene() } else { cubes::scene(self) }
    }
}
