//! A picture of a system's curves and solutions.

use std::ops::RangeInclusive;

use num_traits::Zero;
use slp_plot::{Figure, Scene, Solution};
use slp_run::{Context, Error};
use slp_system::Resolution;

use crate::origin::Origin;
use crate::solving::{Point, Rectangle, SolveError, SolveErrorKind, SolveOptions, System};

/// The significant digits that a viewer shows for the solution under the pointer.
const HINT_DIGITS: usize = 10;

/// The rectangle of the real plane that a [`Plot`] shows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Window(slp_plot::Window);

impl Window {
    /// The ranges of the first and of the second variable. Each must lie within ±1e100, and be at
    /// least 1e-100 long and 1e-9 times its ends.
    pub fn new(x: RangeInclusive<f64>, y: RangeInclusive<f64>) -> Result<Self, SolveError> {
        let sides = [x, y].map(|side| side.into_inner().into());
        slp_plot::Window::new(sides).map(Self).map_err(SolveError::from_engine)
    }

    /// The range of the first variable.
    pub fn x(&self) -> RangeInclusive<f64> {
        self.side(0)
    }

    /// The range of the second variable.
    pub fn y(&self) -> RangeInclusive<f64> {
        self.side(1)
    }

    fn side(&self, axis: usize) -> RangeInclusive<f64> {
        let [lower, upper] = self.0.sides()[axis];
        lower..=upper
    }
}

/// A picture of the isolated solutions in the complex plane of each variable and, if there are two
/// variables, of the real curves with the real solutions marked.
#[derive(Clone, Debug)]
pub struct Plot {
    pub(super) origin: Origin,
    pub(super) svg: String,
    pub(super) window: Option<Window>,
    pub(super) notes: Vec<String>,
}

impl Plot {
    /// The SVG document.
    pub fn svg(&self) -> &str {
        &self.svg
    }

    /// The part of the real plane that is shown, if there are two variables.
    pub fn window(&self) -> Option<Window> {
        self.window
    }

    /// What the picture leaves out, in words. Its legend says the same.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}

impl System {
    /// Draws it, in a window that meets every component of every equation's curve.
    pub fn plot(&self) -> Result<Plot, SolveError> {
        self.plot_with(None, &SolveOptions::new())
    }

    /// Draws it, in a given window if there is one. The system must be over the rationals. The
    /// method, the seed, the threads, the memory limit and the observer are taken from the options.
    pub fn plot_with(
        &self,
        window: Option<Window>,
        options: &SolveOptions<'_>,
    ) -> Result<Plot, SolveError> {
        let (p, count) = (self.characteristic(), self.variables().len());
        if !p.is_zero() {
            return refuse(format!("a plot needs a system over the rationals, not modulo {p}"));
        }
        if window.is_some() && count != 2 {
            return refuse(format!("a window needs two variables, and the system has {count}"));
        }
        let mut options = options.clone().real(true).complex(true).rational(false);
        options.form = None;
        self.ask(&options, |context| self.draw(window, &options, context))
    }

    fn draw(
        &self,
        window: Option<Window>,
        options: &SolveOptions<'_>,
        context: &mut Context,
    ) -> slp_run::Result<Plot> {
        let (names, equations) = (self.variables(), self.problem.equation_count);
        let is_curve = names.len() == 2 && equations < 2;
        let points = match is_curve {
            true => Resolution::EMPTY,
            false => slp_solver::resolve(&self.problem, context)?,
        };
        let solutions = self.answer(points, options, context)?;
        let summary = solutions.summary();
        let marks = solutions.complex().unwrap_or_default().iter().map(|x| mark(names, x));
        let marks = Vec::from_iter(marks);
        if names.len() != 2 && marks.is_empty() {
            return Err(Error::Invalid(format!(
                "there is nothing to draw: curves need two variables, and the system has {} and no \
                 isolated solution",
                names.len()
            )));
        }
        let scene = (names.len() == 2).then(|| {
            let real = marks.iter().filter(|mark| mark.is_real);
            let real = Vec::from_iter(real.map(|mark| [0, 1].map(|i| mark.coordinates[i][0])));
            Scene::new(&self.problem, names, &real, window.map(|given| given.0), context)
        });
        let scene = scene.transpose()?;
        let title = match (is_curve, equations) {
            (true, 0) => "The curves that are excluded",
            (true, _) => "A real plane curve",
            (false, _) => &summary,
        };
        let figure = Figure { title, names, scene: scene.as_ref(), solutions: &marks };
        Ok(Plot {
            origin: self.origin(context),
            svg: figure.svg()?,
            window: scene.as_ref().map(|scene| Window(scene.window)),
            notes: figure.notes(),
        })
    }
}

fn refuse<T>(message: String) -> Result<T, SolveError> {
    Err(SolveError::new(SolveErrorKind::Invalid, message))
}

fn mark(names: &[String], point: &Point<Rectangle>) -> Solution {
    let values = names.iter().zip(point.coordinates());
    let mut hint =
        Vec::from_iter(values.map(|(x, z)| format!("{x} = {}", z.to_decimal(HINT_DIGITS))));
    if point.multiplicity() > 1 {
        hint.push(format!("multiplicity {}", point.multiplicity()));
    }
    Solution {
        coordinates: point
            .coordinates()
            .iter()
            .map(|z| [z.re().to_f64(), z.im().to_f64()])
            .collect(),
        is_real: point.is_real(),
        hint: hint.join(", "),
    }
}
