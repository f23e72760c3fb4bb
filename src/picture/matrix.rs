//! One of F4's matrices, before and after elimination. Where it is too large, one cell of the
//! picture stands for a square of entries, and is the darker the more of them are not zero.

use itertools::Itertools;

use super::scene::{Anchor, Colour, Scene, TEXT, rectangle, text_width};
use super::{Picture, counted, shortened};
use crate::groebner::SparsityPattern;

/// The longer side of one matrix: in pixels, in cells of a scene, and in characters.
const SIDE: f64 = 500.0;
const MOST_CELLS: usize = 250;
const MOST_CHARACTERS: usize = 72;
/// Narrower columns are not labelled.
const LABELLED_WIDTH: f64 = 13.0;
const SHADES: usize = 4;

pub struct MatrixPicture {
    pub pattern: SparsityPattern,
    pub names: Vec<String>,
}

/// Rows of one kind, from row `first` on.
struct RowBand<'a> {
    first: usize,
    rows: &'a [Vec<u32>],
    colour: Colour,
    letter: char,
}

impl RowBand<'_> {
    /// The row and column of each cell that holds entries, with their number.
    fn cells(&self, [down, across]: [usize; 2]) -> Vec<([usize; 2], usize)> {
        let lines = (self.first..).zip(self.rows).chunk_by(|(row, _)| row / down);
        let line = |(line, rows)| {
            let rows: Vec<(usize, &Vec<u32>)> = Iterator::collect(rows);
            let mut counts = Vec::new();
            for cell in rows.iter().flat_map(|row| row.1).map(|&column| column as usize / across) {
                counts.resize(counts.len().max(cell + 1), 0);
                counts[cell] += 1;
            }
            (0..)
                .zip(counts)
                .filter(|cell| cell.1 > 0)
                .map(move |(cell, count)| ([line, cell], count))
        };
        lines.into_iter().flat_map(line).collect()
    }
}

impl MatrixPicture {
    /// Rows and columns.
    fn size(&self) -> [usize; 2] {
        [self.pattern.pivots.len() + self.pattern.rows.len(), self.pattern.monomials.len()]
    }

    fn stages(&self) -> [(&str, [RowBand<'_>; 2]); 2] {
        let SparsityPattern { pivots, rows, echelon, .. } = &self.pattern;
        let reducers = || RowBand { first: 0, rows: pivots, colour: Colour::BLUE, letter: 'o' };
        let below = |rows, colour, letter| RowBand { first: pivots.len(), rows, colour, letter };
        [
            ("before elimination", [reducers(), below(&rows[..], Colour::RED, '*')]),
            ("after elimination", [reducers(), below(&echelon[..], Colour::GREEN, '#')]),
        ]
    }

    fn heading(&self) -> String {
        let ([height, width], pattern) = (self.size(), &self.pattern);
        let entries: usize = pattern.pivots.iter().chain(&pattern.rows).map(Vec::len).sum();
        let density = super::significant(100.0 * entries as f64 / (height * width) as f64, 2);
        format!(
            "degree {}: {} by {}, {density}% non-zero",
            pattern.degree,
            counted(height, "row"),
            counted(width, "column")
        )
    }

    fn legend(&self) -> [(char, Colour, String); 3] {
        let SparsityPattern { pivots, rows, echelon, .. } = &self.pattern;
        let zeros = counted(rows.len() - echelon.len(), "row");
        [
            (
                'o',
                Colour::BLUE,
                format!("{}, whose heads are the first columns", counted(pivots.len(), "reducer")),
            ),
            ('*', Colour::RED, format!("{} to reduce", counted(rows.len(), "row"))),
            (
                '#',
                Colour::GREEN,
                format!("{}; {zeros} reduced to 0", counted(echelon.len(), "new element")),
            ),
        ]
    }

    /// One matrix, with its corner at the origin.
    fn panel(&self, bands: &[RowBand], unit: f64) -> Scene {
        let (mut scene, size) = (Scene::default(), self.size());
        let step = size[0].max(size[1]).div_ceil(MOST_CELLS);
        let [height, width] = size.map(|count| count as f64 * unit);
        let gap = if unit > 6.0 { 0.75 } else { 0.0 };
        for band in bands {
            let shade = |count: usize| {
                ((count as f64).sqrt() / step as f64 * SHADES as f64).ceil() as usize
            };
            let cells = band.cells([step; 2]).into_iter().into_group_map_by(|cell| shade(cell.1));
            for (shade, cells) in cells.into_iter().sorted() {
                let square = |([row, column], _): ([usize; 2], usize)| {
                    let [x, y] = [column, row].map(|k| (k * step) as f64 * unit);
                    let side = step as f64 * unit;
                    rectangle(
                        [x + gap, y + gap],
                        [(x + side).min(width) - gap, (y + side).min(height) - gap],
                    )
                };
                let strength = 0.25 + 0.75 * shade as f64 / SHADES as f64;
                scene.areas(
                    cells.into_iter().map(square).collect(),
                    band.colour.tint(strength.min(1.0)),
                );
            }
        }
        let split = self.pattern.pivots.len() as f64 * unit;
        scene.lines(
            vec![vec![[split, 0.0], [split, height]], vec![[0.0, split], [width, split]]],
            Colour::GREY,
            1.0,
        );
        scene.lines(vec![rectangle([0.0; 2], [width, height])], Colour::INK, 1.2);
        scene.cover([width + 24.0, height]);
        scene
    }
}

impl Picture for MatrixPicture {
    fn text(&self, coloured: bool) -> String {
        let [height, width] = self.size();
        let across = width.div_ceil(MOST_CHARACTERS).max(height.div_ceil(MOST_CHARACTERS / 2));
        let down = if across > 1 { 2 * across } else { 1 };
        let (mut lines, rule) = (vec![self.heading()], "─".repeat(width.div_ceil(across)));
        for (title, bands) in self.stages() {
            let mut grid =
                vec![vec![" ".to_owned(); width.div_ceil(across)]; height.div_ceil(down)];
            for band in bands {
                let letter = band.colour.paint(&band.letter.to_string(), coloured);
                band.cells([down, across])
                    .into_iter()
                    .for_each(|([row, column], _)| grid[row][column] = letter.clone());
            }
            lines.extend([title.to_owned(), format!("┌{rule}┐")]);
            lines.extend(grid.iter().map(|row| format!("│{}│", row.concat())));
            lines.push(format!("└{rule}┘"));
        }
        lines.extend(self.legend().map(|(letter, colour, text)| {
            format!("{} {text}", colour.paint(&letter.to_string(), coloured))
        }));
        lines.extend(
            (across > 1).then(|| format!("a character stands for {down} rows by {across} columns")),
        );
        lines.iter().map(|line| format!("{line}\n")).collect()
    }

    fn scene(&self) -> Scene {
        let (mut scene, [height, width]) = (Scene::default(), self.size());
        let (unit, small) = ((SIDE / height.max(width) as f64).min(30.0), 0.8 * TEXT);
        let monomials = self.pattern.monomials.iter().filter(|_| unit >= LABELLED_WIDTH);
        let labels = monomials
            .map(|m| shortened(&super::Notation::Typeset.monomial(&self.names, m), 24))
            .collect_vec();
        let top =
            76.0 + labels.iter().map(|label| text_width(label, small) + 8.0).fold(0.0, f64::max);
        scene.label([24.0, 30.0], &self.heading(), Anchor::Start);
        for (number, (title, bands)) in self.stages().into_iter().enumerate() {
            let left = 24.0 + number as f64 * ((width as f64 * unit).max(150.0) + 40.0);
            scene.label([left, 62.0], title, Anchor::Start);
            for (column, label) in labels.iter().enumerate() {
                scene.write(
                    [left + (column as f64 + 0.5) * unit + 4.0, top - 6.0],
                    label,
                    small,
                    Anchor::Upwards,
                    Colour::INK,
                );
            }
            scene.place(self.panel(&bands, unit), [left, top]);
        }
        for (line, (_, colour, text)) in self.legend().into_iter().enumerate() {
            let y = top + height as f64 * unit + 32.0 + 24.0 * line as f64;
            scene.areas(vec![rectangle([24.0, y - 12.0], [38.0, y + 2.0])], colour);
            scene.label([48.0, y], &text, Anchor::Start);
        }
        scene
    }
}
