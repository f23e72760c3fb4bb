//! Axes: their ticks, and the ranges that are chosen when none is given.

use itertools::Itertools;

use super::Point;

/// The range of a coordinate; `low < high`.
#[derive(Clone)]
pub struct Axis {
    pub name: String,
    pub low: f64,
    pub high: f64,
    /// Whether it counts something, so that only natural numbers get ticks.
    pub counts: bool,
}

/// A coordinate, with its range if the user has given one.
pub struct Extent {
    pub name: String,
    pub range: Option<[f64; 2]>,
}

/// Half the side of the window that serves unless something lies outside it.
pub const USUAL_REACH: f64 = 2.0;

/// `value` rounded to so many digits, without an exponent where that is short enough.
pub fn significant(value: f64, digits: usize) -> String {
    let scientific = format!("{value:.*e}", digits - 1);
    let rounded: f64 = scientific.parse().unwrap_or(value);
    if rounded == 0.0 || (1e-4..1e7).contains(&rounded.abs()) {
        (rounded + 0.0).to_string()
    } else {
        format!("{rounded:e}")
    }
}

impl Axis {
    pub fn new(name: &str, [low, high]: [f64; 2]) -> Self {
        Self { name: name.to_owned(), low, high, counts: false }
    }

    pub fn counting(name: &str, range: [f64; 2]) -> Self {
        Self { counts: true, ..Self::new(name, range) }
    }

    pub fn span(&self) -> f64 {
        self.high - self.low
    }

    /// The coordinate at this fraction of the range.
    pub fn at(&self, fraction: f64) -> f64 {
        self.low + fraction * self.span()
    }

    pub fn fraction(&self, coordinate: f64) -> f64 {
        (coordinate - self.low) / self.span()
    }

    /// Round values, at most `gaps` steps across the range, each as its fraction and its label.
    pub fn ticks(&self, gaps: usize) -> Vec<(f64, String)> {
        let least = (self.span() / gaps.max(2) as f64).max(if self.counts { 1.0 } else { 0.0 });
        let power = 10f64.powf(least.log10().floor());
        let steps = [1.0, 2.0, 5.0].map(|digit| digit * power);
        let step = steps.into_iter().find(|&step| step >= least * 0.999).unwrap_or(10.0 * power);
        let first = (self.low / step - 1e-9).ceil();
        let digits = (self.low.abs().max(self.high.abs()) / power).log10() as usize + 2;
        let values = (0..=gaps.max(2)).map(|index| (first + index as f64) * step).dedup();
        values
            .filter(|&value| self.fraction(value) < 1.0 + 1e-9 && (value >= 0.0 || !self.counts))
            .map(|value| (self.fraction(value).clamp(0.0, 1.0), significant(value, digits.min(16))))
            .collect()
    }
}

/// The axes of a window that keeps the given ranges, and otherwise shows all `landmarks`.
pub fn window(extents: &[Extent; 2], landmarks: &[Point]) -> [Axis; 2] {
    let is_shown = |point: &&Point| {
        let holds = |k: usize| extents[k].range.is_none_or(|[a, b]| (a..=b).contains(&point[k]));
        (0..2).all(|k| point[k].abs() < 1e150 && holds(k))
    };
    let mut points = landmarks.iter().filter(is_shown).copied().collect_vec();
    if points.iter().all_equal() {
        points.push([0.0; 2]);
    }
    let bounds = [0, 1].map(|k| {
        let (low, high) = points.iter().map(|p| p[k]).minmax().into_option().unwrap_or_default();
        [low, high]
    });
    let spans = bounds.map(|[low, high]| high - low);
    let (widest, farthest) =
        (spans[0].max(spans[1]), points.iter().flatten().fold(0.0, |far, c| c.abs().max(far)));
    let is_usual = farthest < 0.9 * USUAL_REACH && (widest == 0.0 || widest > 0.2 * USUAL_REACH);
    [0, 1].map(|k| {
        let chosen = || {
            let middle = if is_usual { 0.0 } else { bounds[k][0].midpoint(bounds[k][1]) };
            let reach = match extents[1 - k].range {
                _ if is_usual => USUAL_REACH,
                Some([a, b]) => (0.7 * spans[k]).max((b - a) / 2.0),
                // A square window would flatten a figure that is so much longer than wide.
                None if spans[k] > 1e-9 * widest && spans[k] < widest / 8.0 => 0.7 * spans[k],
                None => 0.7 * widest,
            };
            let reach = reach.max(1e-12 * middle.abs());
            [middle - reach, middle + reach]
        };
        Axis::new(&extents[k].name, extents[k].range.unwrap_or_else(chosen))
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn ticks_are_round_and_distinct() {
        let labels = |range| Axis::new("x", range).ticks(5).into_iter().map(|t| t.1).join(" ");
        assert_eq!(labels([-2.0, 2.0]), "-2 -1 0 1 2");
        assert_eq!(labels([0.05, 0.42]), "0.1 0.2 0.3 0.4");
        assert_eq!(labels([1000.0, 1000.002]), "1000 1000.0005 1000.001 1000.0015 1000.002");
        assert_eq!(labels([0.0, 3e20]), "0 1e20 2e20 3e20");
    }
}
