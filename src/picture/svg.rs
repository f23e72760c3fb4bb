//! A scene as SVG. Text stays text, so that it can be searched and edited.

use itertools::Itertools;

use super::Point;
use super::scene::{Anchor, Colour, Scene, Shape};

pub fn document(scene: &Scene) -> String {
    let [width, height] = scene.size;
    let body = scene.shapes.iter().map(|(offset, shape)| element(shape, *offset)).join("\n");
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {width} {height}\" font-family=\"DejaVu Sans, Verdana, sans-serif\" \
         stroke-linecap=\"round\" stroke-linejoin=\"round\">\n\
         <rect width=\"100%\" height=\"100%\" fill=\"white\"/>\n{body}\n</svg>\n"
    )
}

fn hex(Colour([r, g, b]): &Colour) -> String {
    format!("#{r:02x}{g:02x}{b:02x}")
}

fn element(shape: &Shape, offset: Point) -> String {
    let placed = |point: &Point| [0, 1].map(|k| format!("{:.1}", point[k] + offset[k]));
    let steps = |paths: &[Vec<Point>]| {
        let path = |path: &Vec<Point>| path.iter().map(|p| placed(p).join(" ")).join("L");
        paths.iter().map(|points| format!("M{}", path(points))).join("")
    };
    match shape {
        Shape::Lines { paths, colour, width } => format!(
            "<path fill=\"none\" stroke=\"{}\" stroke-width=\"{width}\" d=\"{}\"/>",
            hex(colour),
            steps(paths)
        ),
        Shape::Areas { polygons, colour } => {
            format!("<path fill=\"{}\" d=\"{}\"/>", hex(colour), steps(polygons))
        }
        Shape::Disc { centre, radius, fill, outline } => {
            let ([x, y], fill, outline) = (placed(centre), hex(fill), hex(outline));
            format!(
                "<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius:.1}\" fill=\"{fill}\" stroke=\"{outline}\" stroke-width=\"1.5\"/>"
            )
        }
        Shape::Text { at, text, size, anchor, colour } => {
            let ([x, y], colour) = (placed(at), hex(colour));
            let direction = match anchor {
                Anchor::Start => String::new(),
                Anchor::Middle => " text-anchor=\"middle\"".into(),
                Anchor::End => " text-anchor=\"end\"".into(),
                Anchor::Upwards => format!(" transform=\"rotate(-90 {x} {y})\""),
            };
            let text = text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;");
            format!(
                "<text x=\"{x}\" y=\"{y}\"{direction} font-size=\"{size:.1}\" fill=\"{colour}\" \
                 stroke=\"white\" stroke-width=\"3\" paint-order=\"stroke\">{text}</text>"
            )
        }
    }
}
