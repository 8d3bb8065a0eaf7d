//! The whole page: a title, the real plane, the complex planes of the variables, and a legend.

use slp_run::Result;

use crate::panel::{Panel, circle, text};
use crate::scene::{Curve, Scene};
use crate::text::{escaped, width};
use crate::window::{Place, Window};

/// From Okabe and Ito's palette, which serves most kinds of colour vision.
const COLOURS: [&str; 6] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9"];
const REAL: &str = r##"r="4.5" fill="#111" stroke="#fff" stroke-width="1.5""##;
const NOT_REAL: &str =
    r##"r="3.5" fill="#fff" fill-opacity="0.6" stroke="#6a3d9a" stroke-width="1.6""##;
/// The most variables whose complex planes are shown.
const MAX_PLANES: usize = 12;

// Lengths in pixels.
const MAIN_SIDE: f64 = 560.0;
const TOP: f64 = 48.0;
/// Below a panel, for its labels.
const FOOT: f64 = 56.0;
const RIGHT: f64 = 28.0;
const LEGEND_LINE: f64 = 21.0;

/// An isolated solution.
#[derive(Clone, Debug)]
pub struct Solution {
    /// The real and the imaginary part of each coordinate.
    pub coordinates: Vec<Place>,
    /// Whether it is real, which rounded coordinates cannot tell.
    pub is_real: bool,
    /// Its digits, for a viewer to show under the pointer.
    pub hint: String,
}

/// What a picture shows.
pub struct Figure<'a> {
    /// The heading.
    pub title: &'a str,
    /// The variables.
    pub names: &'a [String],
    /// The real plane, if there are two variables.
    pub scene: Option<&'a Scene>,
    /// The isolated solutions.
    pub solutions: &'a [Solution],
}

/// The drawing so far, and the corner that it reaches.
#[derive(Default)]
struct Page {
    body: String,
    end: Place,
}

impl Page {
    fn panel(&mut self, window: Window, corner: Place, size: [f64; 2], names: [&str; 2]) -> Panel {
        let panel = Panel { window, corner, size };
        self.body += &panel.axes(names);
        self.reach([corner[0] + size[0] + RIGHT, corner[1] + size[1] + FOOT]);
        panel
    }

    fn reach(&mut self, corner: Place) {
        self.end = [0, 1].map(|axis| self.end[axis].max(corner[axis]));
    }

    /// A line of the legend, after a sample that is drawn around a point.
    fn entry(&mut self, left: f64, sample: impl Fn(Place) -> String, words: &str) {
        let y = self.end[1] + 4.0;
        self.body += &sample([left + 13.0, y]);
        self.body += &text([left + 34.0, y + 4.5], r#"font-size="13""#, words);
        self.reach([left + 34.0 + 13.0 * width(words), self.end[1] + LEGEND_LINE]);
    }
}

impl Figure<'_> {
    /// What the picture leaves out, or shows only as a dot, in sentences.
    pub fn notes(&self) -> Vec<String> {
        let curves = self.scene.iter().flat_map(|scene| &scene.curves);
        let remark = |curve: &Curve| Some(format!("{}: {}", curve.label, curve.remark?));
        Vec::from_iter(curves.filter_map(remark).chain(self.omissions()))
    }

    /// The SVG document.
    pub fn svg(&self) -> Result<String> {
        let mut page = Page::default();
        let main = self.scene.map(|scene| self.real_plane(&mut page, scene));
        let first = self.complex_planes(&mut page, main.as_ref())?;
        let left = main.as_ref().map_or(first, |panel| panel.corner[0]);
        self.legend(&mut page, left);
        page.body += &text([left, 30.0], r#"font-size="16" font-weight="600""#, self.title);
        page.reach([left + 17.0 * width(self.title), 0.0]);
        let [across, down] = [page.end[0].ceil(), (page.end[1] + 6.0).ceil()];
        Ok(format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{across}\" height=\"{down}\" \
             viewBox=\"0 0 {across} {down}\" font-family=\"Helvetica, Arial, sans-serif\" \
             font-size=\"12\" fill=\"#24292f\">\n<title>{}</title>\n\
             <rect width=\"{across}\" height=\"{down}\" fill=\"#fff\"/>\n{}</svg>\n",
            escaped(self.title),
            page.body
        ))
    }

    fn real_places(&self) -> impl Iterator<Item = (Place, &str)> {
        let real = self.solutions.iter().filter(|solution| solution.is_real);
        real.map(|solution| ([0, 1].map(|i| solution.coordinates[i][0]), solution.hint.as_str()))
    }

    fn omissions(&self) -> impl Iterator<Item = String> {
        let outside = self.scene.map_or(0, |scene| {
            self.real_places().filter(|(place, _)| !scene.window.contains(place)).count()
        });
        let count = self.names.len();
        let verb = if outside == 1 { " lies" } else { "s lie" };
        [
            (outside > 0).then(|| format!("{outside} real solution{verb} outside the window")),
            (count > MAX_PLANES)
                .then(|| format!("{MAX_PLANES} of the {count} variables are shown")),
        ]
        .into_iter()
        .flatten()
    }

    fn real_plane(&self, page: &mut Page, scene: &Scene) -> Panel {
        let ratio = scene.window.length(1) / scene.window.length(0);
        let size = match ratio {
            0.4..=1.0 => [MAIN_SIDE, MAIN_SIDE * ratio],
            1.0..=2.5 => [MAIN_SIDE / ratio, MAIN_SIDE],
            _ => [MAIN_SIDE; 2],
        };
        let corner = [Panel::left_margin(&scene.window, size[1]), TOP];
        let panel = page.panel(scene.window, corner, size, [&self.names[0], &self.names[1]]);
        page.body += &format!("<clipPath id=\"window\"><rect {}/></clipPath>\n", panel.rectangle());
        for (index, curve) in scene.curves.iter().enumerate() {
            if !curve.paths.is_empty() {
                let data = String::from_iter(curve.paths.iter().map(|path| panel.polygon(path)));
                let style = stroke(index, curve);
                page.body += &format!("<path clip-path=\"url(#window)\" {style} d=\"{data}\"/>\n");
            }
        }
        for (index, curve) in scene.curves.iter().enumerate() {
            page.body.extend(curve.dots.iter().map(|&place| dot(index, panel.pixel(place))));
        }
        for (place, hint) in self.real_places().filter(|(place, _)| scene.window.contains(place)) {
            page.body += &circle(panel.pixel(place), REAL, Some(hint));
        }
        panel
    }

    /// A panel for each variable, beside the real plane or alone. Gives the left edge of the first.
    fn complex_planes(&self, page: &mut Page, main: Option<&Panel>) -> Result<f64> {
        let names = &self.names[..self.names.len().min(MAX_PLANES)];
        if self.solutions.is_empty() && main.is_some() {
            return Ok(0.0);
        }
        let (columns, side) = match (main, names.len()) {
            (Some(_), _) => (1, (MAIN_SIDE - FOOT) / 2.0),
            (None, 1) => (1, MAIN_SIDE),
            (None, 4) => (2, 300.0),
            (None, _) => (3, 252.0),
        };
        let windows = (0..names.len()).map(|index| {
            let values = self.solutions.iter().map(|solution| solution.coordinates[index]);
            Window::hull(values).unwrap_or(Window([[0.0; 2]; 2])).squared().scaled(1.25)
        });
        let windows = windows.collect::<Result<Vec<_>, _>>()?;
        let margin = windows.iter().map(|w| Panel::left_margin(w, side)).fold(0.0, f64::max);
        let start = page.end[0] + margin;
        for (index, (name, window)) in names.iter().zip(windows).enumerate() {
            let [column, row] = [index % columns, index / columns].map(|count| count as f64);
            let corner = [start + column * (side + margin + RIGHT), TOP + row * (side + FOOT)];
            let parts = ["Re", "Im"].map(|part| format!("{part} {name}"));
            let panel = page.panel(window, corner, [side; 2], [&parts[0], &parts[1]]);
            for (is_real, style) in [(false, NOT_REAL), (true, REAL)] {
                for solution in self.solutions.iter().filter(|x| x.is_real == is_real) {
                    let place = panel.pixel(solution.coordinates[index]);
                    page.body += &circle(place, style, Some(&solution.hint));
                }
            }
        }
        Ok(start)
    }

    fn legend(&self, page: &mut Page, left: f64) {
        let curves = self.scene.map_or(&[][..], |scene| &scene.curves);
        for (index, curve) in curves.iter().enumerate() {
            let style = stroke(index, curve);
            let sample = |[x, y]: Place| format!("<path {style} d=\"M{:.1} {y}h24\"/>\n", x - 12.0);
            let remark = curve.remark.map_or(String::new(), |remark| format!(" ({remark})"));
            page.entry(left, sample, &format!("{}{remark}", curve.label));
            if !curve.dots.is_empty() {
                let words = "an isolated point of it, or an oval too small to draw";
                page.entry(left, |place| dot(index, place), words);
            }
        }
        for (is_real, style, words) in
            [(true, REAL, "real solution"), (false, NOT_REAL, "solution that is not real")]
        {
            if self.solutions.iter().any(|solution| solution.is_real == is_real) {
                page.entry(left, |place| circle(place, style, None), words);
            }
        }
        self.omissions().for_each(|words| page.entry(left, |_| String::new(), &words));
    }
}

fn stroke(index: usize, curve: &Curve) -> String {
    let pattern = match (curve.is_excluded, index / COLOURS.len()) {
        (true, _) => r#"stroke-width="1.4" stroke-dasharray="5 5""#,
        (false, 0) => r#"stroke-width="2""#,
        (false, 1) => r#"stroke-width="1""#,
        (false, _) => r#"stroke-width="3.2""#,
    };
    let colour = COLOURS[index % COLOURS.len()];
    format!(
        r#"fill="none" stroke="{colour}" stroke-linecap="round" stroke-linejoin="round" {pattern}"#
    )
}

/// It has a halo, which shows around a solution's mark.
fn dot(index: usize, place: Place) -> String {
    let colour = COLOURS[index % COLOURS.len()];
    let style = format!(
        r#"r="3" fill="{colour}" stroke="{colour}" stroke-opacity="0.25" stroke-width="10""#
    );
    circle(place, &style, None)
}
