//! What the figures have in common.

use std::path::Path;

use plotters::coord::{Shift, types::RangedCoordf64};
use plotters::prelude::*;

use crate::Result;

pub type Area<'a> = DrawingArea<SVGBackend<'a>, Shift>;
pub type Plane<'a, 'b> =
    ChartContext<'a, SVGBackend<'b>, Cartesian2d<RangedCoordf64, RangedCoordf64>>;

pub const FONT: (&str, u32) = ("sans-serif", 28);

// From the palette of Okabe and Ito, which colour-blind readers can tell apart.
pub const DEEP_BLUE: RGBColor = RGBColor(0, 114, 178);
pub const SKY: RGBColor = RGBColor(86, 180, 233);
pub const VERMILION: RGBColor = RGBColor(213, 94, 0);
pub const ORANGE: RGBColor = RGBColor(230, 159, 0);
pub const SEA_GREEN: RGBColor = RGBColor(0, 158, 115);
pub const PURPLE: RGBColor = RGBColor(204, 121, 167);

/// Writes an SVG file with a white ground.
pub fn figure(path: &Path, size: (u32, u32), draw: impl FnOnce(&Area<'_>) -> Result) -> Result {
    let area = SVGBackend::new(path, size).into_drawing_area();
    area.fill(&WHITE)?;
    draw(&area)?;
    Ok(area.present()?)
}

/// A view of the square [−reach, reach]² under a caption, without axes.
pub fn plane<'a, 'b>(area: &'a Area<'b>, caption: &str, reach: f64) -> Result<Plane<'a, 'b>> {
    const CAPTION_HEIGHT: u32 = 50;
    let (width, height) = area.dim_in_pixel();
    area.titled(caption, FONT)?;
    let side = width.min(height - CAPTION_HEIGHT);
    let mut builder = ChartBuilder::on(area);
    builder
        .margin_top(height - side)
        .margin_left((width - side) / 2)
        .margin_right((width - side) / 2);
    Ok(builder.build_cartesian_2d(-reach..reach, -reach..reach)?)
}

/// Marks points of the plane.
pub fn dots(plane: &mut Plane<'_, '_>, points: &[Vec<f64>], radius: u32) -> Result {
    let dot = |point: &Vec<f64>| Circle::new((point[0], point[1]), radius, VERMILION.filled());
    plane.draw_series(points.iter().map(dot))?;
    Ok(())
}
