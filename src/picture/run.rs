//! The course of a run, step by step: the size of its coefficients, over the size of its work.

use itertools::Itertools;

use super::chart::{Chart, Mark, MarkStyle};
use super::scene::{Colour, Scene};
use super::{Axis, Picture, Point};
use crate::context::Round;

/// With more steps, no degrees are written beside them.
const MOST_LABELS: usize = 24;

/// Charts, one above the other.
pub struct StackedCharts(Vec<Chart>);

impl Picture for StackedCharts {
    fn text(&self, coloured: bool) -> String {
        self.0.iter().map(|chart| chart.text(coloured)).join("\n")
    }

    fn scene(&self) -> Scene {
        self.0.iter().fold(Scene::default(), |mut scene, chart| {
            scene.place(chart.scene(), [0.0, scene.size[1]]);
            scene
        })
    }
}

type RoundSeries<'a> = (&'a str, Colour, fn(&Round) -> u64);

fn chart(rounds: &[Round], unit: &str, series: &[RoundSeries], with_degrees: bool) -> Chart {
    let top =
        series.iter().flat_map(|series| rounds.iter().map(series.2)).max().unwrap_or(0).max(1);
    let steps = Axis::counting("step", [0.5, rounds.len() as f64 + 0.5]);
    let mut chart = Chart::new([steps, Axis::counting(unit, [0.0, 1.2 * top as f64])], 3.0);
    for (number, &(name, colour, measure)) in series.iter().enumerate() {
        // A step without new elements has no coefficients.
        let shown = (1..).zip(rounds).filter(|(_, round)| measure(round) > 0);
        let points: Vec<(Point, _)> = shown
            .map(|(step, round)| ([f64::from(step), measure(round) as f64], round.degree))
            .collect();
        chart.marks.push(Mark::new(
            MarkStyle::Line,
            colour,
            vec![points.iter().map(|point| point.0).collect()],
        ));
        for &(point, degree) in points.iter().filter(|_| rounds.len() <= MOST_LABELS) {
            let label = (with_degrees && number == 0).then(|| degree.to_string());
            chart.marks.push(Mark { label, ..Mark::points(MarkStyle::Dot, colour, [point]) });
        }
        let degrees = if with_degrees && number == 0 && rounds.len() <= MOST_LABELS {
            ", with the degree of each step"
        } else {
            ""
        };
        chart.explain(MarkStyle::Line, colour, format!("{name}{degrees}"));
    }
    chart
}

/// There are rounds. `longest` is in bits, of any coefficient of the run.
pub fn run_charts(rounds: &[Round], longest: u64) -> StackedCharts {
    let mut work = match rounds.iter().any(|round| round.columns > 0) {
        true => chart(
            rounds,
            "matrix size",
            &[("columns", Colour::BLUE, |r| r.columns), ("rows", Colour::GREEN, |r| r.rows)],
            true,
        ),
        false => {
            chart(rounds, "reductions", &[("polynomials reduced", Colour::BLUE, |r| r.rows)], true)
        }
    };
    if rounds.iter().any(|round| round.bits > 0) {
        let bits =
            chart(rounds, "bits", &[("longest new coefficient", Colour::RED, |r| r.bits)], false);
        return StackedCharts(vec![bits, work]);
    }
    work.remark(match longest {
        0 => "all coefficients were residues modulo a prime".to_owned(),
        bits => {
            format!("the steps ran modulo primes; the result has coefficients of up to {bits} bits")
        }
    });
    StackedCharts(vec![work])
}
