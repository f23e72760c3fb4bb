//! A chart as a scene: the frame with its ticks, the marks, labels that avoid them, and the legend.

use itertools::Itertools;

use super::Point;
use super::chart::{Chart, MarkStyle};
use super::scene::{Anchor, Colour, Scene, Shape, TEXT, rectangle, text_width};

/// The largest width and height of a frame.
const FRAME: Point = [720.0, 480.0];
const TOP: f64 = 44.0;
const LINE: f64 = 24.0;

pub fn scene(chart: &Chart) -> Scene {
    let width = FRAME[0].min(FRAME[1] * chart.aspect);
    let (mut scene, height) = (Scene::default(), width / chart.aspect);
    let y_ticks = chart.axes[1].ticks((height / 42.0) as usize);
    let left = y_ticks.iter().map(|tick| text_width(&tick.1, TEXT) + 24.0).fold(70.0, f64::max);
    let (right, bottom) = (left + width, TOP + height);
    let pixel = |[x, y]: Point| [left + x * width, bottom - y * height];

    let widest = chart.axes[0].ticks(10).iter().map(|t| text_width(&t.1, TEXT)).fold(0.0, f64::max);
    let (mut grid, mut ticks) = (Vec::new(), vec![rectangle([left, TOP], [right, bottom])]);
    for (fraction, label) in
        chart.axes[0].ticks((width / (widest + 24.0).max(42.0)).min(10.0) as usize)
    {
        let x = left + fraction * width;
        grid.push(vec![[x, TOP], [x, bottom]]);
        ticks.push(vec![[x, bottom], [x, bottom + 5.0]]);
        scene.label([x, bottom + 22.0], &label, Anchor::Middle);
    }
    for (fraction, label) in y_ticks {
        let y = bottom - fraction * height;
        grid.push(vec![[left, y], [right, y]]);
        ticks.push(vec![[left - 5.0, y], [left, y]]);
        scene.label([left - 9.0, y + 5.0], &label, Anchor::End);
    }
    scene.label([left + width / 2.0, bottom + 44.0], &chart.axes[0].name, Anchor::Middle);
    scene.label([left - 20.0, TOP - 16.0], &chart.axes[1].name, Anchor::Start);
    scene.cover([right + 30.0, bottom]);

    let placed = |point: &Point| pixel(chart.fractions(*point));
    let pixels = |paths: &[Vec<Point>]| {
        paths.iter().map(|path| path.iter().map(placed).collect_vec()).collect_vec()
    };
    let (areas, others): (Vec<_>, Vec<_>) =
        chart.marks.iter().partition(|m| m.style == MarkStyle::Area);
    areas.iter().for_each(|mark| draw(&mut scene, mark.style, mark.colour, pixels(&mark.paths)));
    scene.lines(grid, Colour::GREY.tint(0.25), 1.0);
    let zero_lines = chart.zero_lines().into_iter();
    scene.lines(
        zero_lines.map(|l| l.into_iter().map(pixel).collect()).collect(),
        Colour::GREY,
        1.0,
    );
    scene.lines(ticks, Colour::INK, 1.2);

    let mut room =
        Room { frame: [[left, TOP], [right, bottom]], taken: Vec::new(), ink: Vec::new() };
    for mark in others {
        let paths = pixels(&mark.paths);
        room.note(mark.style, &paths);
        draw(&mut scene, mark.style, mark.colour, paths);
    }
    for mark in &chart.marks {
        let anchors = mark.anchors().iter().map(placed).collect_vec();
        if let Some(label) = &mark.label
            && let Some(at) = room.take(&anchors, text_width(label, TEXT))
        {
            scene.write(at, label, TEXT, Anchor::Start, mark.colour);
        }
    }
    let beside = chart.aspect < 1.3;
    scene.place(legend(chart), if beside { [right + 24.0, TOP] } else { [left, bottom + 54.0] });
    scene
}

pub fn draw(scene: &mut Scene, style: MarkStyle, colour: Colour, paths: Vec<Vec<Point>>) {
    let (radius, fill, outline) = match style {
        MarkStyle::Nothing => return,
        MarkStyle::Area => return scene.areas(paths, colour.tint(0.16)),
        MarkStyle::Line => return scene.lines(paths, colour, 2.5),
        MarkStyle::Dot => (6.5, colour, Colour::WHITE),
        MarkStyle::Ring => (5.0, Colour::WHITE, colour),
        MarkStyle::Speck => (2.0, colour, colour),
    };
    for &centre in paths.iter().flatten() {
        scene.add(Shape::Disc { centre, radius, fill, outline });
    }
}

fn legend(chart: &Chart) -> Scene {
    let (mut scene, (keys, rest)) = (Scene::default(), chart.keys());
    let middle = |line: usize| LINE * (line as f64 + 0.5);
    for (line, key) in keys.iter().enumerate() {
        let y = middle(line);
        let sample = match key.style {
            MarkStyle::Area => rectangle([0.0, y - 8.0], [26.0, y + 8.0]),
            MarkStyle::Line => vec![[1.0, y], [25.0, y]],
            _ => vec![[13.0, y]],
        };
        draw(&mut scene, key.style, key.colour, vec![sample]);
        let indent = if key.style == MarkStyle::Nothing && key.tag.is_none() { 0.0 } else { 36.0 };
        scene.label([indent, y + 5.0], &key.text, Anchor::Start);
    }
    if let Some(rest) = rest {
        scene.label([0.0, middle(keys.len()) + 5.0], &rest, Anchor::Start);
    }
    scene
}

/// The upper left and the lower right corner.
type Bounds = [Point; 2];

/// What is drawn already, for labels to keep clear of.
struct Room {
    frame: Bounds,
    taken: Vec<Bounds>,
    ink: Vec<Point>,
}

impl Room {
    fn note(&mut self, style: MarkStyle, paths: &[Vec<Point>]) {
        if matches!(style, MarkStyle::Dot | MarkStyle::Ring) {
            let around = |p: &Point| [p.map(|c| c - 5.0), p.map(|c| c + 5.0)];
            return self.taken.extend(paths.iter().flatten().map(around));
        }
        for (p, q) in paths.iter().flat_map(|path| path.iter().tuple_windows()) {
            let steps = ((p[0] - q[0]).hypot(p[1] - q[1]) / 2.0).ceil().max(1.0);
            let along = |step| [0, 1].map(|k| p[k] + (q[k] - p[k]) * f64::from(step) / steps);
            self.ink.extend((0..steps as u32).map(along));
        }
    }

    /// Where to start a label of this width, in the clearest place beside one of the `anchors`.
    fn take(&mut self, anchors: &[Point], width: f64) -> Option<Point> {
        let (ahead, behind, centred) = (8.0, -8.0 - width, -width / 2.0);
        let offsets = [
            [ahead, -23.0],
            [behind, -23.0],
            [ahead, 7.0],
            [behind, 7.0],
            [11.0, -8.0],
            [behind - 3.0, -8.0],
            [centred, -27.0],
            [centred, 11.0],
        ];
        let places = anchors.iter().cartesian_product(offsets).map(|(anchor, offset)| {
            let [x, y] = [0, 1].map(|k| anchor[k] + offset[k]);
            [[x, y], [x + width, y + 16.0]]
        });
        let meet =
            |a: &Bounds, b: &Bounds| (0..2).all(|k| a[0][k] <= b[1][k] && b[0][k] <= a[1][k]);
        let cost = |place: &Bounds| {
            let outside = place.iter().filter(|&&corner| !meet(&[corner; 2], &self.frame)).count();
            let covered = self.taken.iter().filter(|other| meet(place, other)).count();
            200 * (outside + covered) + self.ink.iter().filter(|&&p| meet(place, &[p; 2])).count()
        };
        let best = places.min_by_key(cost)?;
        self.taken.push(best);
        Some([best[0][0], best[1][1] - 3.0])
    }
}
