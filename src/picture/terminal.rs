//! A chart as text. Lines are drawn in Braille characters, whose two by four dots are about square.

use itertools::Itertools;

use super::chart::{Chart, MarkStyle};
use super::scene::Colour;
use super::{Point, printable};

const MOST_COLUMNS: f64 = 68.0;
const MOST_ROWS: f64 = 24.0;
/// The bit of each dot of a Braille character, by row and column.
const DOTS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

#[derive(Clone, Copy)]
struct CharacterCell {
    dots: u8,
    /// Hides the dots.
    letter: Option<char>,
    colour: Colour,
}

struct Canvas {
    /// The cells by row, from the top.
    cells: Vec<Vec<CharacterCell>>,
    columns: usize,
}

fn symbol(style: MarkStyle) -> char {
    match style {
        MarkStyle::Line => '─',
        MarkStyle::Dot => '●',
        MarkStyle::Ring => '○',
        MarkStyle::Speck => '·',
        MarkStyle::Area | MarkStyle::Nothing => ' ',
    }
}

impl Canvas {
    /// The dot at these fractions of the frame.
    fn dot(&self, [x, y]: Point) -> [usize; 2] {
        let scaled = |fraction: f64, dots: usize| {
            (fraction.clamp(0.0, 1.0) * (dots - 1) as f64).round() as usize
        };
        [scaled(x, 2 * self.columns), scaled(1.0 - y, 4 * self.cells.len())]
    }

    /// The column and the row.
    fn cell(&self, point: Point) -> [usize; 2] {
        let [x, y] = self.dot(point);
        [x / 2, y / 4]
    }

    /// Sets every so many dots from `p` to `q`.
    fn line(&mut self, p: Point, q: Point, spacing: usize, colour: Colour) {
        let (from, to) = (self.dot(p), self.dot(q));
        let steps = from[0].abs_diff(to[0]).max(from[1].abs_diff(to[1])).max(1);
        for step in (0..=steps).step_by(spacing) {
            let [x, y] =
                [0, 1].map(|k| (from[k] * (steps - step) + to[k] * step + steps / 2) / steps);
            let cell = &mut self.cells[y / 4][x / 2];
            (cell.dots, cell.colour) = (cell.dots | DOTS[y % 4][x % 2], colour);
        }
    }

    fn write(&mut self, [column, row]: [usize; 2], text: &str, colour: Colour) {
        for (cell, letter) in self.cells[row][column..].iter_mut().zip(text.chars()) {
            *cell = CharacterCell { letter: Some(letter), colour, ..*cell };
        }
    }

    /// Writes into the cells without a line whose centres lie between a lower left and an upper right corner.
    fn fill(&mut self, [low, high]: [Point; 2], filler: char, colour: Colour) {
        let within = |from: f64, to: f64, count: usize| {
            [from, to].map(|end| (end * count as f64 - 0.5).ceil().max(0.0) as usize)
        };
        let ([left, right], [top, bottom]) = (
            within(low[0], high[0], self.columns),
            within(1.0 - high[1], 1.0 - low[1], self.cells.len()),
        );
        let cells = self
            .cells
            .iter_mut()
            .take(bottom)
            .skip(top)
            .flat_map(|row| row.iter_mut().take(right).skip(left));
        for cell in cells
            .filter(|cell| cell.letter.is_none() && (cell.dots == 0 || cell.colour == Colour::GREY))
        {
            *cell = CharacterCell { dots: 0, letter: Some(filler), colour };
        }
    }

    /// Writes beside one of the `anchors`, where that hides the fewest dots and no letter.
    fn write_beside(&mut self, anchors: &[Point], text: &str, colour: Colour) {
        let length = text.chars().count();
        let back = -(length as isize);
        let offsets = [[2, 0], [back - 1, 0], [1, -1], [back, -1], [1, 1], [back, 1]];
        let places = anchors.iter().cartesian_product(offsets).filter_map(|(&anchor, [dx, dy])| {
            let [column, row] = self.cell(anchor);
            let (column, row) = (column.checked_add_signed(dx)?, row.checked_add_signed(dy)?);
            let cells = self.cells.get(row)?.get(column..column + length)?;
            let mut around =
                self.cells[row].iter().take(column + length + 1).skip(column.max(1) - 1);
            let hidden: u32 = cells.iter().map(|cell| cell.dots.count_ones()).sum();
            around.all(|cell| cell.letter.is_none()).then_some((hidden, [column, row]))
        });
        if let Some((_, place)) = places.min_by_key(|place| place.0) {
            self.write(place, text, colour);
        }
    }

    fn of(chart: &Chart) -> Self {
        let columns = MOST_COLUMNS.min(2.0 * MOST_ROWS * chart.aspect);
        let rows = (columns / 2.0 / chart.aspect).round();
        let columns = (2.0 * rows * chart.aspect).round() as usize;
        let blank = CharacterCell { dots: 0, letter: None, colour: Colour::INK };
        let mut canvas = Self { cells: vec![vec![blank; columns]; rows as usize], columns };
        chart.zero_lines().iter().for_each(|line| canvas.line(line[0], line[1], 4, Colour::GREY));
        for mark in chart.marks.iter().filter(|mark| mark.style != MarkStyle::Area) {
            for path in &mark.paths {
                let points = path.iter().map(|&point| chart.fractions(point));
                if mark.style == MarkStyle::Line {
                    points.tuple_windows().for_each(|(p, q)| canvas.line(p, q, 1, mark.colour));
                } else {
                    let symbol = symbol(mark.style).to_string();
                    points.for_each(|p| canvas.write(canvas.cell(p), &symbol, mark.colour));
                }
            }
        }
        for (mark, filler) in chart
            .marks
            .iter()
            .filter(|mark| mark.style == MarkStyle::Area)
            .filter_map(|mark| Some((mark, mark.tag.as_ref()?.chars().next()?)))
        {
            mark.paths.iter().for_each(|corners| {
                canvas.fill([0, 2].map(|k| chart.fractions(corners[k])), filler, mark.colour)
            });
        }
        for mark in chart.marks.iter().filter(|mark| mark.style != MarkStyle::Area) {
            if let Some(text) = mark.label.as_ref().or(mark.tag.as_ref()) {
                let anchors = mark.anchors().into_iter().map(|p| chart.fractions(p)).collect_vec();
                canvas.write_beside(&anchors, &printable(text), mark.colour);
            }
        }
        canvas
    }
}

fn row_text(cells: &[CharacterCell], coloured: bool) -> String {
    let glyph = |cell: &CharacterCell| {
        let braille = char::from_u32(0x2800 + u32::from(cell.dots)).filter(|_| cell.dots != 0);
        cell.letter.or(braille).unwrap_or(' ')
    };
    let run =
        |run: &[CharacterCell]| run[0].colour.paint(&run.iter().map(glyph).join(""), coloured);
    cells.chunk_by(|a, b| a.colour == b.colour).map(run).collect()
}

pub fn text(chart: &Chart, coloured: bool) -> String {
    let (canvas, [x, y]) = (Canvas::of(chart), &chart.axes);
    let y_ticks = y.ticks(canvas.cells.len() * 2 / 5);
    let margin = y_ticks.iter().map(|tick| tick.1.len()).max().unwrap_or(0);
    let mut rule = vec!['─'; canvas.columns];
    let mut lines = vec![format!("{:margin$} {}", "", printable(&y.name))];
    lines.retain(|_| !y.name.is_empty());
    lines.push(format!("{:margin$} ┌{}┐", "", rule.iter().join("")));
    for (row, cells) in canvas.cells.iter().enumerate() {
        let tick = y_ticks.iter().find(|tick| canvas.cell([0.0, tick.0])[1] == row);
        let (label, edge) = tick.map_or(("", '│'), |tick| (&tick.1, '┤'));
        lines.push(format!("{label:>margin$} {edge}{}│", row_text(cells, coloured)));
    }
    let widest = x.ticks(10).iter().map(|tick| tick.1.len()).max().unwrap_or(0);
    let mut labels = String::new();
    for (fraction, label) in x.ticks((canvas.columns / (widest + 3)).min(10)) {
        let column = canvas.cell([fraction, 0.0])[0];
        let start = (margin + 2 + column).saturating_sub(label.len() / 2);
        if start > labels.len() || labels.is_empty() {
            rule[column] = '┬';
            labels = format!("{labels:start$}{label}");
        }
    }
    lines.push(format!("{:margin$} └{}┘ {}", "", rule.iter().join(""), printable(&x.name)));
    lines.push(labels);
    let (keys, rest) = chart.keys();
    // An area without a tag is neither filled here nor a case, so it is not listed.
    for key in keys.iter().filter(|key| key.style != MarkStyle::Area || key.tag.is_some()) {
        let sample = format!("{} {}", symbol(key.style), key.tag.as_deref().unwrap_or_default());
        let sample = key.colour.paint(&format!("{sample:4}"), coloured);
        lines.push(format!("{:margin$} {sample}{}", "", printable(&key.text)));
    }
    lines.extend(rest);
    lines.iter().map(|line| line.trim_end().to_owned() + "\n").collect()
}
