//! Lays a plot out and writes it as SVG.

use std::fmt::{self, Display, Formatter, Write};
use std::format;
use std::vec::Vec;

use super::Plot;
use super::axis::Axis;
use super::lines::visible_runs;
use super::pixels::Rect;
use super::shapes::{Shapes, dot_diameter};
use crate::interval::{Interval, interval};
use crate::output::kind::Kind;

/// The margins in pixels. The legend is in the right one.
const LEFT: u32 = 84;
const TOP: u32 = 36;
const RIGHT: u32 = 156;
const BOTTOM: u32 = 52;
/// The most shapes or segments in one element. XML parsers limit the length of an attribute.
const MOST_PER_ELEMENT: usize = 20_000;

/// Fill and outline, which is a darker shade of it. The fills are from Okabe and Ito's palette for
/// colour-blind readers.
fn colours(kind: Kind) -> (&'static str, &'static str) {
    match kind {
        Kind::Unique => ("#cc79a7", "#8f3f6b"),
        Kind::Exists => ("#009e73", "#00664a"),
        Kind::Inner => ("#56b4e9", "#0072b2"),
        Kind::Unknown => ("#e69f00", "#b37b00"),
        Kind::Pending => ("#d9d9d9", "#aaaaaa"),
    }
}

/// The name and colour of the closed curves, and of the open ones.
const CURVES: [(bool, &str, &str); 2] = [
    (true, "closed curve", "#0072b2"),
    (false, "open curve", "#d55e00"),
];

impl Display for Plot {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let fit = |axis: usize| {
            let sides = self.layers.iter().flatten().map(|sides| sides[axis]);
            let points = self.lines.iter().flat_map(|line| &line.points);
            let points = points.map(|point| interval(point[axis], point[axis]));
            Axis::fit(sides.chain(points), self.window[axis])
        };
        let axes: Vec<Axis> = (0..self.names.len()).map(fit).collect();
        let [width, height] = self.size;
        let (full_width, full_height) = (LEFT + width + RIGHT, TOP + height.max(60) + BOTTOM);
        writeln!(
            f,
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{full_width}\" \
             height=\"{full_height}\" viewBox=\"0 0 {full_width} {full_height}\" \
             font-family=\"sans-serif\" font-size=\"12\">\n<title>{}</title>\n\
             <rect width=\"{full_width}\" height=\"{full_height}\" fill=\"#fff\"/>\n\
             <g transform=\"translate({LEFT} {TOP})\">",
            Escaped(&self.title)
        )?;
        write_boxes(self, f, &axes)?;
        write_curves(self, f, &axes)?;
        writeln!(
            f,
            r##"<rect width="{width}" height="{height}" fill="none" stroke="#444"/>"##
        )?;
        let heading = r#"text-anchor="middle" font-size="16""#;
        write_text(f, [f64::from(width) / 2.0, -14.0], heading, &self.title)?;
        for (index, axis) in axes.iter().enumerate() {
            write_axis(self, f, axis, index)?;
        }
        write_legend(self, f)?;
        f.write_str("</g>\n</svg>\n")
    }
}

/// The part of a box that is in view.
fn place(plot: &Plot, sides: &[Interval; 2], axes: &[Axis]) -> Option<Rect> {
    // A strip has no second axis: its boxes are bars.
    let mut shares = [[0.2, 0.8]; 2];
    for ((shares, axis), side) in shares.iter_mut().zip(axes).zip(sides) {
        let (from, to) = (axis.share(side.inf()), axis.share(side.sup()));
        if to < 0.0 || from > 1.0 {
            return None;
        }
        *shares = [from.max(0.0), to.min(1.0)];
    }
    let ([x, y], [width, height]) = (shares, plot.size.map(f64::from));
    Some([
        x.map(|share| share * width),
        [y[1], y[0]].map(|share| (1.0 - share) * height),
    ])
}

fn write_boxes(plot: &Plot, f: &mut Formatter<'_>, axes: &[Axis]) -> fmt::Result {
    use Kind::{Exists, Inner, Pending, Unique, Unknown};

    let finals = plot.layers[..Pending as usize].iter().map(Vec::len).sum();
    let diameter = dot_diameter(finals);
    let shapes = Kind::ALL.map(|kind| {
        let layer = plot.layers[kind as usize].iter();
        let rects = layer.filter_map(|sides| place(plot, sides, axes));
        Shapes::new(rects, plot.size, diameter.is_some() && kind != Pending)
    });
    // Where projections overlap, what is proved lies on top.
    for kind in [Pending, Unknown, Exists, Inner, Unique] {
        let (shapes, (fill, line)) = (&shapes[kind as usize], colours(kind));
        write_rects(f, &shapes.merged, &format!(r#"fill="{fill}""#))?;
        let style = format!(r#"fill="{fill}" stroke="{line}" stroke-width="0.5""#);
        write_rects(f, &shapes.outlined, &style)?;
    }
    // Small boxes are enlarged, so an inner one must not hide the boundary beside it.
    for kind in [Pending, Inner, Unknown, Exists, Unique] {
        let (shapes, (fill, line)) = (&shapes[kind as usize], colours(kind));
        write_rects(f, &shapes.specks, &format!(r#"fill="{fill}""#))?;
        let radius = f64::from(diameter.unwrap_or(0)) / 2.0;
        for [x, y] in &shapes.dots {
            writeln!(
                f,
                r#"<circle cx="{x:.1}" cy="{y:.1}" r="{radius}" fill="{fill}" stroke="{line}" stroke-width="0.5"/>"#
            )?;
        }
    }
    Ok(())
}

fn write_curves(plot: &Plot, f: &mut Formatter<'_>, axes: &[Axis]) -> fmt::Result {
    let size = plot.size.map(f64::from);
    // On a strip, a curve runs along the middle.
    let share = |point: &[f64; 2], index| {
        axes.get(index)
            .map_or(0.5, |axis: &Axis| axis.share(point[index]))
    };
    let pixel = |point| [share(point, 0) * size[0], (1.0 - share(point, 1)) * size[1]];
    for (is_closed, _, colour) in CURVES {
        let lines = plot.lines.iter().filter(|line| line.is_closed == is_closed);
        for run in lines.flat_map(|line| visible_runs(line.points.iter().map(pixel), size)) {
            for start in (0..run.len() - 1).step_by(MOST_PER_ELEMENT) {
                write!(
                    f,
                    r#"<polyline fill="none" stroke="{colour}" stroke-width="1.5" stroke-linecap="round" stroke-linejoin="round" points=""#
                )?;
                for [x, y] in run[start..].iter().take(MOST_PER_ELEMENT + 1) {
                    write!(f, "{x:.1},{y:.1} ")?;
                }
                f.write_str("\"/>\n")?;
            }
        }
    }
    Ok(())
}

/// Writes the horizontal axis if `index` is 0, and otherwise the vertical one.
fn write_axis(plot: &Plot, f: &mut Formatter<'_>, axis: &Axis, index: usize) -> fmt::Result {
    let [width, height] = plot.size.map(f64::from);
    let mut ticks = axis.ticks((plot.size[index] / 60).clamp(3, 10));
    for (end, label) in ["-∞", "∞"].into_iter().enumerate() {
        if axis.is_open[end] {
            ticks.retain(|(share, _)| (share - end as f64).abs() > 0.07);
            ticks.push((end as f64, label.into()));
        }
    }
    for (share, label) in ticks {
        let (x, y) = (share * width, (1.0 - share) * height);
        if index == 0 {
            writeln!(f, r##"<path d="M{x:.1} {height}v5" stroke="#444"/>"##)?;
            write_text(f, [x, height + 19.0], r#"text-anchor="middle""#, &label)?;
        } else {
            writeln!(f, r##"<path d="M0 {y:.1}h-5" stroke="#444"/>"##)?;
            write_text(f, [-8.0, y + 4.0], r#"text-anchor="end""#, &label)?;
        }
    }
    let (at, turn) = match index {
        0 => ([width / 2.0, height + 41.0], ""),
        _ => ([-height / 2.0, -66.0], r#" transform="rotate(-90)""#),
    };
    let style = format!(r#"text-anchor="middle" font-size="14"{turn}"#);
    write_text(f, at, &style, &axis.label(&plot.names[index]))
}

fn write_legend(plot: &Plot, f: &mut Formatter<'_>) -> fmt::Result {
    let (x, mut y) = (f64::from(plot.size[0]) + 14.0, 0.0);
    for (is_closed, name, colour) in CURVES {
        let lines = plot.lines.iter().filter(|line| line.is_closed == is_closed);
        if let count @ 1.. = lines.count() {
            let middle = y + 6.0;
            writeln!(
                f,
                r#"<path d="M{x} {middle}h11" stroke="{colour}" stroke-width="2"/>"#
            )?;
            write_text(f, [x + 18.0, y + 10.0], "", &format!("{name} ({count})"))?;
            y += 20.0;
        }
    }
    for (kind, layer) in Kind::ALL.into_iter().zip(&plot.layers) {
        if !layer.is_empty() {
            let (fill, line) = colours(kind);
            writeln!(
                f,
                r#"<rect x="{x}" y="{y}" width="11" height="11" fill="{fill}" stroke="{line}" stroke-width="2"/>"#
            )?;
            let entry = format!("{} ({})", kind.word(), layer.len());
            write_text(f, [x + 18.0, y + 10.0], "", &entry)?;
            y += 20.0;
        }
    }
    if plot.layers.iter().all(Vec::is_empty) && plot.lines.is_empty() {
        write_text(f, [x, 10.0], "", "no boxes")?;
    }
    Ok(())
}

fn write_rects(f: &mut Formatter<'_>, rects: &[Rect], style: &str) -> fmt::Result {
    for chunk in rects.chunks(MOST_PER_ELEMENT) {
        write!(f, "<path {style} d=\"")?;
        for rect in chunk {
            let [[left, right], [top, bottom]] =
                rect.map(|ends| ends.map(|at| (at * 10.0).round() / 10.0));
            write!(f, "M{left} {top}H{right}V{bottom}H{left}z")?;
        }
        f.write_str("\"/>\n")?;
    }
    Ok(())
}

fn write_text(f: &mut Formatter<'_>, [x, y]: [f64; 2], style: &str, text: &str) -> fmt::Result {
    writeln!(
        f,
        r#"<text x="{x:.1}" y="{y:.1}" {style}>{}</text>"#,
        Escaped(text)
    )
}

/// Text as the content of an element. What XML cannot hold at all becomes U+FFFD.
struct Escaped<'a>(&'a str);

impl Display for Escaped<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|character| match character {
            '&' => f.write_str("&amp;"),
            '<' => f.write_str("&lt;"),
            '>' => f.write_str("&gt;"),
            '\t' | '\n' | '\r' => f.write_char(' '),
            ..' ' | '\u{fffe}' | '\u{ffff}' => f.write_char(char::REPLACEMENT_CHARACTER),
            _ => f.write_char(character),
        })
    }
}
