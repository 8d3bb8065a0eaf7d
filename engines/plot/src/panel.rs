//! One pair of axes, and the marks on it, as SVG.

use crate::text::{escaped, ticks, width};
use crate::window::{Place, Window};

/// The size of the labels' font.
const FONT: f64 = 12.0;
/// A polygon's corner is dropped if that moves it by less than this many pixels.
const TOLERANCE: f64 = 0.05;

/// A window, and where it is on the page.
pub(crate) struct Panel {
    pub window: Window,
    /// The top left corner.
    pub corner: Place,
    pub size: [f64; 2],
}

impl Panel {
    /// The room that the labels and the name of the upright axis need.
    pub fn left_margin(window: &Window, height: f64) -> f64 {
        let labels = ticks(window.0[1], height / 55.0);
        38.0 + FONT * labels.iter().map(|(_, label)| width(label)).fold(1.0, f64::max)
    }

    pub fn pixel(&self, point: Place) -> Place {
        let share = |axis: usize| (point[axis] - self.window.0[axis][0]) / self.window.length(axis);
        [self.corner[0] + share(0) * self.size[0], self.corner[1] + (1.0 - share(1)) * self.size[1]]
    }

    /// The attributes of its rectangle.
    pub fn rectangle(&self) -> String {
        let ([x, y], [width, height]) = (self.corner, self.size);
        format!(r#"x="{x:.1}" y="{y:.1}" width="{width:.1}" height="{height:.1}""#)
    }

    /// The grid, the frame, the ticks' labels and the names of the axes.
    pub fn axes(&self, names: [&str; 2]) -> String {
        let ([left, top], [across, down]) = (self.corner, self.size);
        let mut svg = String::new();
        let bottom = top + down;
        let line = |value: f64, path: String| {
            let colour = if value == 0.0 { "#9aa3ad" } else { "#e8ebee" };
            format!("<path d=\"{path}\" stroke=\"{colour}\"/>\n")
        };
        let labels = ticks(self.window.0[0], across / 55.0);
        let longest = FONT * labels.iter().map(|(_, label)| width(label)).fold(0.0, f64::max);
        for (value, label) in ticks(self.window.0[0], across / (longest + 14.0).max(55.0)) {
            let x = self.pixel([value, 0.0])[0];
            svg += &line(value, format!("M{x:.1} {top:.1}V{bottom:.1}"));
            svg += &text([x, bottom + 17.0], r#"text-anchor="middle""#, &label);
        }
        for (value, label) in ticks(self.window.0[1], down / 55.0) {
            let y = self.pixel([0.0, value])[1];
            svg += &line(value, format!("M{left:.1} {y:.1}h{across:.1}"));
            svg += &text([left - 7.0, y + 4.0], r#"text-anchor="end""#, &label);
        }
        svg += &format!("<rect {} fill=\"none\" stroke=\"#5b6570\"/>\n", self.rectangle());
        let style = r#"text-anchor="middle" font-size="14" font-style="italic""#;
        svg += &text([left + across / 2.0, bottom + 37.0], style, names[0]);
        let [x, y] = [left - Self::left_margin(&self.window, down) + 21.0, top + down / 2.0];
        let turn = format!(r#" transform="rotate(-90 {x:.1} {y:.1})""#);
        let is_upright = names[1].chars().count() == 1;
        svg + &text([x, y], &format!("{style}{}", if is_upright { "" } else { &turn }), names[1])
    }

    /// The data of a path.
    pub fn polygon(&self, points: &[Place]) -> String {
        let pixels = Vec::from_iter(points.iter().map(|&point| self.pixel(point)));
        let corners = simplified(&pixels).map(|[x, y]| format!("{x:.2} {y:.2}"));
        format!("M{}", Vec::from_iter(corners).join(" "))
    }
}

pub(crate) fn text([x, y]: Place, attributes: &str, words: &str) -> String {
    format!("<text x=\"{x:.1}\" y=\"{y:.1}\" {attributes}>{}</text>\n", escaped(words))
}

/// A viewer shows the hint under the pointer.
pub(crate) fn circle([x, y]: Place, attributes: &str, hint: Option<&str>) -> String {
    let title = hint.map_or(String::new(), |hint| format!("<title>{}</title>", escaped(hint)));
    format!("<circle cx=\"{x:.2}\" cy=\"{y:.2}\" {attributes}>{title}</circle>\n")
}

/// The corners that matter, by the method of Douglas and Peucker.
fn simplified(points: &[Place]) -> impl Iterator<Item = Place> {
    let (mut is_kept, mut pending) = (vec![false; points.len()], vec![(0, points.len() - 1)]);
    while let Some((first, last)) = pending.pop() {
        (is_kept[first], is_kept[last]) = (true, true);
        let errors = (first + 1..last).map(|at| (at, gap(points[at], points[first], points[last])));
        if let Some((at, error)) = errors.max_by(|a, b| a.1.total_cmp(&b.1))
            && error > TOLERANCE
        {
            pending.extend([(first, at), (at, last)]);
        }
    }
    points.iter().zip(is_kept).filter(|(_, is_kept)| *is_kept).map(|(point, _)| *point)
}

/// The distance from a point to a segment.
fn gap(point: Place, from: Place, to: Place) -> f64 {
    let ([x, y], [u, v]) = ([0, 1].map(|i| point[i] - from[i]), [0, 1].map(|i| to[i] - from[i]));
    let along = ((x * u + y * v) / (u * u + v * v).max(f64::MIN_POSITIVE)).clamp(0.0, 1.0);
    (x - along * u).hypot(y - along * v)
}
