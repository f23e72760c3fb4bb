//! A scene as PNG. Text is drawn from the embedded font, so the machine needs none of its own.

use tiny_skia::{
    Color, FillRule, LineCap, LineJoin, Paint, Path, PathBuilder, Pixmap, Stroke, Transform,
};
use ttf_parser::OutlineBuilder;

use super::Point;
use super::scene::{Anchor, Colour, FONT, Scene, Shape, glyphs, text_width};
use crate::error::{Error, Result};

/// Pixels for each unit of the scene: enough for a projector.
const SCALE: f64 = 2.0;

pub fn image(scene: &Scene) -> Result<Vec<u8>> {
    let failed = || Error::InvalidInput("the picture is too large for a PNG file".into());
    let [width, height] = scene.size.map(|side| (side * SCALE) as u32);
    let mut pixmap = Pixmap::new(width, height).ok_or_else(failed)?;
    pixmap.fill(Color::WHITE);
    for (offset, shape) in &scene.shapes {
        let scaled = Transform::from_scale(SCALE as f32, SCALE as f32);
        let transform = scaled.pre_translate(offset[0] as f32, offset[1] as f32);
        Pen { pixmap: &mut pixmap, transform }.draw(shape);
    }
    pixmap.encode_png().map_err(|_| failed())
}

struct Pen<'a> {
    pixmap: &'a mut Pixmap,
    transform: Transform,
}

fn paint(Colour([r, g, b]): Colour) -> Paint<'static> {
    let mut paint = Paint::default();
    paint.set_color_rgba8(r, g, b, 255);
    paint
}

fn path_through(paths: &[Vec<Point>]) -> Option<Path> {
    let mut builder = PathBuilder::new();
    for (index, &[x, y]) in paths.iter().flat_map(|points| points.iter().enumerate()) {
        let step = if index == 0 { PathBuilder::move_to } else { PathBuilder::line_to };
        step(&mut builder, x as f32, y as f32);
    }
    builder.finish()
}

impl Pen<'_> {
    fn stroke(&mut self, path: &Path, colour: Colour, width: f64) {
        let (line_cap, line_join) = (LineCap::Round, LineJoin::Round);
        let stroke = Stroke { width: width as f32, line_cap, line_join, ..Stroke::default() };
        self.pixmap.stroke_path(path, &paint(colour), &stroke, self.transform, None);
    }

    fn fill(&mut self, path: &Path, colour: Colour) {
        self.pixmap.fill_path(path, &paint(colour), FillRule::Winding, self.transform, None);
    }

    /// Draws the shape, and gives none if it is empty.
    fn draw(&mut self, shape: &Shape) -> Option<()> {
        match *shape {
            // Filling one long path that crosses itself everywhere would take quadratic time.
            Shape::Lines { ref paths, colour, width } => {
                for path in paths.chunks(64).filter_map(path_through) {
                    self.stroke(&path, colour, width);
                }
            }
            Shape::Areas { ref polygons, colour } => self.fill(&path_through(polygons)?, colour),
            Shape::Disc { centre: [x, y], radius, fill, outline } => {
                let circle = PathBuilder::from_circle(x as f32, y as f32, radius as f32)?;
                self.fill(&circle, fill);
                self.stroke(&circle, outline, 1.5);
            }
            Shape::Text { at: [x, y], ref text, size, anchor, colour } => {
                let (share, angle) = match anchor {
                    Anchor::Start => (0.0, 0.0),
                    Anchor::Middle => (0.5, 0.0),
                    Anchor::End => (1.0, 0.0),
                    Anchor::Upwards => (0.0, -90.0),
                };
                let place = Transform::from_translate(x as f32, y as f32).pre_rotate(angle);
                let letters = outline(text, size, -share * text_width(text, size))?;
                let letters = letters.transform(place)?;
                self.stroke(&letters, Colour::WHITE, 3.0);
                self.fill(&letters, colour);
            }
        }
        Some(())
    }
}

/// The outline of a line of text that starts at `(left, 0)`.
fn outline(text: &str, size: f64, mut left: f64) -> Option<Path> {
    let (mut line, unit) = (PathBuilder::new(), size as f32 / f32::from(FONT.units_per_em()));
    for (glyph, width) in glyphs(text) {
        let mut letter = Letter(PathBuilder::new());
        FONT.outline_glyph(glyph, &mut letter);
        let place = Transform::from_row(unit, 0.0, 0.0, -unit, left as f32, 0.0);
        if let Some(path) = letter.0.finish().and_then(|path| path.transform(place)) {
            line.push_path(&path);
        }
        left += size * width;
    }
    line.finish()
}

struct Letter(PathBuilder);

impl OutlineBuilder for Letter {
    fn move_to(&mut self, x: f32, y: f32) {
        self.0.move_to(x, y);
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.0.line_to(x, y);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.0.quad_to(x1, y1, x, y);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.0.cubic_to(x1, y1, x2, y2, x, y);
    }

    fn close(&mut self) {
        self.0.close();
    }
}
