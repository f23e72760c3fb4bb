//! The parts of the plane on which some formulas hold.
//!
//! Areas are sampled on a grid. A piece of a curve is drawn where it belongs to a part without lying inside it, and faintly
//! where it bounds a part without belonging to it. Single points are looked for where two curves meet.

use std::cmp::Ordering;

use itertools::Itertools;

use super::axis::window;
use super::chart::{Chart, LegendKey, Mark, MarkStyle};
use super::curve::{evaluator, real_points};
use super::scene::{Colour, rectangle};
use super::{Axis, Curve, Extent, Point};
use crate::arith::Integer;
use crate::context::Context;
use crate::error::{Error, Result};
use crate::logic::{Proposition, Signs};
use crate::poly::Poly;

/// The samples along a side of the window.
const GRID: usize = 480;
/// The work that the common points of two curves may take.
const MEETING_WORK: u64 = 20_000_000;

type PlaneFunction<'a> = Box<dyn Fn(Point) -> f64 + 'a>;

/// What an atom compares with 0.
pub struct Side {
    /// None if it is constant.
    pub curve: Option<Curve>,
    pub function: PlaneFunction<'static>,
    /// A positive multiple of it, if that is a polynomial over Q.
    pub polynomial: Option<Poly<Integer>>,
}

/// One part of the plane.
pub struct Territory {
    /// Its atoms are places among the sides.
    pub formula: Proposition<usize>,
    /// What fills it in a terminal.
    pub filler: char,
    pub name: Option<String>,
}

/// The sides as functions of fractions of the window.
struct SignField<'a> {
    axes: &'a [Axis; 2],
    functions: Vec<PlaneFunction<'a>>,
}

impl SignField<'_> {
    fn signs(&self, fractions: Point) -> Vec<Signs> {
        let point = [0, 1].map(|k| self.axes[k].at(fractions[k]));
        self.functions
            .iter()
            .map(|f| f(point).partial_cmp(&0.0).map_or(Signs::ANY, Ordering::into))
            .collect()
    }

    /// The signs between some points that lie close together, where the sides `through` there vanish.
    fn signs_amid(&self, around: &[Vec<Signs>], through: &[usize]) -> Vec<Signs> {
        let sign = |side: usize| {
            around
                .iter()
                .map(|signs| signs[side])
                .all_equal_value()
                .ok()
                .filter(|_| !through.contains(&side))
        };
        (0..self.functions.len()).map(|side| sign(side).unwrap_or(Signs::ZERO)).collect()
    }
}

impl Territory {
    fn holds(&self, signs: &[Signs]) -> bool {
        self.formula.value(&|&side| signs[side]) == Some(true)
    }
}

/// Where two curves meet, each with the places of these.
fn crossings(sides: &[Side], context: &Context) -> Result<Vec<(Point, Vec<usize>)>> {
    let (mut found, curves) = (
        Vec::new(),
        sides
            .iter()
            .enumerate()
            .filter_map(|(place, side)| Some((place, side.polynomial.clone()?))),
    );
    for [(i, f), (j, g)] in
        curves.unique_by(|pair| pair.1.clone()).collect_vec().into_iter().array_combinations()
    {
        match context.within(MEETING_WORK, |context| real_points(&[f, g], context)) {
            Err(Error::InfinitelyManySolutions { .. }) => {}
            points => found.extend(points?.into_iter().flatten().map(|point| (point, vec![i, j]))),
        }
    }
    Ok(found)
}

pub fn territories(
    sides: &[Side],
    parts: &[Territory],
    extents: &[Extent; 2],
    context: &Context,
) -> Result<Chart> {
    let mut points = crossings(sides, context)?;
    let landmarks = sides
        .iter()
        .flat_map(|side| &side.curve)
        .flat_map(|curve| &curve.landmarks)
        .chain(points.iter().map(|pair| &pair.0));
    let mut chart = Chart::to_scale(window(extents, &landmarks.copied().collect_vec()));
    // Two parameters seldom share a unit.
    if parts.len() > 1 && !(0.5..=3.0).contains(&chart.aspect) {
        chart.aspect = 1.5;
    }
    let axes = &chart.axes.clone();
    let (mut functions, place) =
        (Vec::<PlaneFunction>::new(), |fractions: Point| [0, 1].map(|k| axes[k].at(fractions[k])));
    for side in sides {
        functions.push(match &side.polynomial {
            Some(f) => Box::new(evaluator(f, place([0.5; 2]), context)?),
            None => Box::new(&side.function),
        });
    }
    let (field, step) = (SignField { axes, functions }, 1.0 / GRID as f64);
    // For each part: its rectangles, the edges that it lacks, and those that it has.
    let mut paths = vec![[const { Vec::<Vec<Point>>::new() }; 3]; parts.len()];
    for y in (0..GRID).map(|row| row as f64 * step) {
        context.check()?;
        let row = (0..GRID)
            .map(|column| field.signs([(column as f64 + 0.501) * step, y + 0.503 * step]))
            .collect_vec();
        for (part, [areas, ..]) in parts.iter().zip(&mut paths) {
            for (_, mut run) in (0..GRID)
                .chunk_by(|&column| part.holds(&row[column]))
                .into_iter()
                .filter(|run| run.0)
            {
                let first = run.next().unwrap_or(0);
                areas.push(rectangle(
                    place([first as f64 * step, y]),
                    place([(run.last().unwrap_or(first) + 1) as f64 * step, y + step]),
                ));
            }
        }
    }
    for (index, curve) in
        sides.iter().enumerate().filter_map(|(index, side)| Some((index, side.curve.as_ref()?)))
    {
        let zeros = curve.trace(axes, context)?;
        points.extend(zeros.points.into_iter().map(|point| (point, vec![index])));
        for ends in
            zeros.paths.iter().flat_map(|path| path.windows(2)).filter(|ends| ends[0] != ends[1])
        {
            let [p, q] = [ends[0], ends[1]].map(|end| chart.fractions(end));
            let reach = 0.1 * step / (p[0] - q[0]).hypot(p[1] - q[1]);
            let banks = [-reach, reach].map(|by| {
                field.signs([
                    p[0].midpoint(q[0]) + by * (p[1] - q[1]),
                    p[1].midpoint(q[1]) + by * (q[0] - p[0]),
                ])
            });
            let on_it = field.signs_amid(&banks, &[index]);
            for (part, own) in parts
                .iter()
                .zip(&mut paths)
                .filter(|(part, _)| banks.iter().any(|bank| part.holds(bank) != part.holds(&on_it)))
            {
                let lines = &mut own[1 + usize::from(part.holds(&on_it))];
                match lines.last_mut().filter(|line| line.last() == Some(&ends[0])) {
                    Some(line) => line.push(ends[1]),
                    None => lines.push(ends.to_vec()),
                }
            }
        }
    }
    let mut marks = Vec::new();
    for (index, (part, [areas, open, closed])) in parts.iter().zip(paths).enumerate() {
        let is_alone = |(point, through): &&(Point, Vec<usize>)| {
            let (centre, turns) = (
                chart.fractions(*point),
                (0..16).map(|k| (f64::from(k) + 0.3) * std::f64::consts::FRAC_PI_8),
            );
            let around = turns
                .map(|angle| {
                    field.signs([
                        centre[0] + 0.1 * step * angle.cos(),
                        centre[1] + 0.1 * step * angle.sin(),
                    ])
                })
                .collect_vec();
            let is_near = |other: &Point| {
                (0..2).all(|k| (chart.fractions(*other)[k] - centre[k]).abs() < 3.0 * step)
            };
            chart.holds(*point)
                && part.holds(&field.signs_amid(&around, through))
                && !around.iter().any(|signs| part.holds(signs))
                && !closed.iter().flatten().any(is_near)
        };
        let (colour, dots) =
            (Colour::nth(index), points.iter().filter(is_alone).map(|pair| pair.0).collect_vec());
        let kinds = [
            (MarkStyle::Area, areas.is_empty()),
            (MarkStyle::Line, closed.is_empty()),
            (MarkStyle::Dot, dots.is_empty()),
        ];
        let style =
            kinds.into_iter().find(|kind| !kind.1).map_or(MarkStyle::Nothing, |kind| kind.0);
        let (tag, absence) = (
            Some(part.filler.to_string()),
            if style == MarkStyle::Nothing { " (no point in this window)" } else { "" },
        );
        let key_tag = if style == MarkStyle::Area { tag.clone() } else { Some(String::new()) };
        chart.legend.extend(part.name.as_ref().map(|name| LegendKey {
            style,
            colour,
            tag: key_tag,
            text: format!("{name}{absence}"),
        }));
        marks.push((0, Mark { tag, ..Mark::new(MarkStyle::Area, colour, areas) }));
        marks.extend([
            (1, Mark::new(MarkStyle::Line, colour.tint(0.35), open)),
            (2, Mark::new(MarkStyle::Line, colour, closed)),
            (3, Mark::points(MarkStyle::Dot, colour, dots)),
        ]);
    }
    if marks.iter().all(|mark| mark.1.paths.is_empty()) {
        chart.remark("no real point in this window");
    }
    chart.marks = marks.into_iter().sorted_by_key(|mark| mark.0).map(|mark| mark.1).collect();
    Ok(chart)
}
