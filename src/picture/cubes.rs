//! A staircase in three variables as a pile of cubes, one for each monomial under it.
//!
//! The pile is closed under division. So, seen from far out in the positive octant, no free face
//! hides another, and the corners of the ideal are the hollows of the pile.

use itertools::Itertools;

use super::chart::MarkStyle;
use super::layout::draw;
use super::scene::{Anchor, Colour, Scene, TEXT, rectangle, text_width};
use super::{Point, Stairs, counted};

/// Where a unit step in each variable goes on the page.
const STEPS: [Point; 3] = [[-0.82, 0.46], [0.92, 0.36], [0.0, -1.0]];
/// The light on the faces that look along each axis.
const SHADES: [f64; 3] = [0.55, 0.85, 0.25];
const SIDE: f64 = 560.0;

pub fn scene(stairs: &Stairs) -> Scene {
    let is_endless = stairs.is_endless(&[0; 3]);
    let longest = f64::from(stairs.ends.iter().copied().max().unwrap_or(1));
    let reach =
        [0, 1, 2].map(|k| f64::from(stairs.ends[k]) + f64::from(is_endless) + longest / 8.0);
    let extent = [0.82 * reach[0] + 0.92 * reach[1], reach[2] + 0.46 * reach[0] + 0.36 * reach[1]];
    let unit = (SIDE / extent[0].max(extent[1])).min(90.0);
    let margin = 40.0 + text_width(&stairs.names[0], TEXT);
    let origin = [margin + 0.82 * unit * reach[0], 44.0 + unit * reach[2]];
    let page = |p: [f64; 3]| {
        [0, 1].map(|c| origin[c] + unit * (0..3).map(|k| p[k] * STEPS[k][c]).sum::<f64>())
    };
    let along = |k: usize, length: f64| page([0, 1, 2].map(|c| if c == k { length } else { 0.0 }));

    let mut scene = Scene::default();
    for k in 0..3 {
        scene.lines(vec![vec![origin, along(k, reach[k])]], Colour::INK, 1.2);
        let [x, y] = along(k, reach[k]);
        scene.label(
            [x + 14.0 * STEPS[k][0], y + 14.0 * STEPS[k][1] + 4.0],
            &stairs.names[k],
            [Anchor::End, Anchor::Start, Anchor::Middle][k],
        );
    }
    let pile = stairs.monomials().filter(|m| stairs.is_under(m)).collect_vec();
    let mut edges = Vec::new();
    for (k, cut) in (0..3).cartesian_product([false, true]) {
        let is_free = |m: &&Vec<u32>| {
            let next = [0, 1, 2].map(|c| m[c] + u32::from(c == k));
            if cut { m[k] == stairs.ends[k] } else { !stairs.is_under(&next) }
        };
        let face = |m: &Vec<u32>| {
            let vertex = |[a, b]: [u32; 2]| {
                page([0, 1, 2].map(|c| f64::from(m[c] + [1, a, b][(c + 3 - k) % 3])))
            };
            [[0, 0], [1, 0], [1, 1], [0, 1], [0, 0]].map(vertex).to_vec()
        };
        let faces = pile.iter().filter(is_free).map(face).collect_vec();
        edges.extend(faces.clone());
        scene
            .areas(faces, if cut { Colour::GREY.tint(0.35) } else { Colour::BLUE.tint(SHADES[k]) });
    }
    edges.iter().flatten().for_each(|&point| scene.cover(point));
    scene.lines(edges, Colour::INK, (unit / 40.0).clamp(0.3, 1.0));

    let place = |m: &Vec<u32>| page([0, 1, 2].map(|k| m[k].into()));
    draw(
        &mut scene,
        MarkStyle::Dot,
        Colour::RED,
        stairs.corners.iter().map(|m| vec![place(m)]).collect(),
    );
    for corner in &stairs.corners {
        let ([x, y], size) = (place(corner), (unit / 3.0).clamp(10.0, TEXT));
        let at = if corner[2] == 0 { [x, y + 8.0 + size] } else { [x, y - 11.0] };
        let label = stairs.notation.monomial(&stairs.names, corner);
        let reach = text_width(&label, size) / 2.0 + 3.0;
        let plate =
            rectangle([at[0] - reach, at[1] - 0.9 * size], [at[0] + reach, at[1] + 0.28 * size]);
        scene.areas(vec![plate], Colour::WHITE);
        scene.write(at, &label, size, Anchor::Middle, Colour::RED);
    }
    let mut captions =
        vec![format!("{}; {}", counted(stairs.corners.len(), "corner"), stairs.count())];
    captions.extend(is_endless.then(|| "Behind a grey face the cubes go on without end.".into()));
    for caption in captions {
        scene.label([24.0, scene.size[1] + 20.0], &caption, Anchor::Start);
    }
    scene
}
