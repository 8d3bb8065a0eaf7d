//! The curves of a system in two variables, in a window that suits them.

use slp_core::Builder;
use slp_run::{Context, Error, Result};
use slp_system::Problem;

use crate::polynomial::{Polynomial, expand};
use crate::text;
use crate::trace::Trace;
use crate::window::{Place, Window};

/// How much larger than its contents a window is, if that holds the curves. It is a matter of looks.
const MARGIN: f64 = 1.15;
/// The same if a curve leaves it, so that the branches are seen to go their ways.
const OPEN_MARGIN: f64 = 1.9;
/// The most equations and inequations, which is what a legend can tell apart.
const MAX_CURVES: usize = 16;

/// The real zeros of one equation or inequation.
#[derive(Clone, Debug)]
pub struct Curve {
    /// The equation, or its number and degree if it is long.
    pub label: String,
    /// Whether the system excludes these points.
    pub is_excluded: bool,
    /// Polygons, which may reach a little past the window.
    pub paths: Vec<Vec<Place>>,
    /// Isolated points, and ovals that are too small to draw.
    pub dots: Vec<Place>,
    /// What the picture alone does not tell.
    pub remark: Option<&'static str>,
}

/// The real plane.
#[derive(Clone, Debug)]
pub struct Scene {
    /// What is shown.
    pub window: Window,
    /// The equations, then the inequations.
    pub curves: Vec<Curve>,
}

/// A curve before it is traced.
struct Subject {
    label: String,
    is_excluded: bool,
    equation: Polynomial,
    landmarks: Vec<Place>,
}

impl Scene {
    /// Traces a system over the rationals in two variables. A window that is not given holds the
    /// `solutions`, every bounded component of each equation, and a part of every other.
    pub fn new(
        problem: &Problem,
        names: &[String],
        solutions: &[Place],
        window: Option<Window>,
        context: &mut Context,
    ) -> Result<Self> {
        let count = problem.tape.outputs().len();
        if count > MAX_CURVES {
            let message = format!("a plot has at most {MAX_CURVES} curves, not {count}");
            return Err(Error::limit(message));
        }
        let subjects = (0..count).map(|index| Subject::new(problem, index, names, context));
        let mut subjects = subjects.collect::<Result<Vec<_>, _>>()?;
        // Inequations choose the window only where there is nothing else.
        let leading = if problem.equation_count == 0 { count } else { problem.equation_count };
        let core = Window::hull(landmarks(&subjects[..leading]).chain(solutions.iter().copied()));
        let centre = match window.or(core) {
            Some(rough) => rough.squared().scaled(1.0).map_or([0.0; 2], |w| w.round_centre()),
            None => [0.0; 2],
        };
        for subject in &mut subjects {
            subject.landmarks.extend(subject.equation.nearest(centre, context)?);
        }
        let window = window.map_or_else(|| choose(core, &subjects[..leading], context), Ok)?;
        let curves = subjects.into_iter().map(|subject| subject.traced(&window, context));
        Ok(Self { window, curves: curves.collect::<Result<_, _>>()? })
    }
}

fn landmarks(subjects: &[Subject]) -> impl Iterator<Item = Place> {
    subjects.iter().flat_map(|subject| subject.landmarks.iter().copied())
}

/// `core` holds the solutions and the turning points, if there are any.
fn choose(core: Option<Window>, subjects: &[Subject], context: &mut Context) -> Result<Window> {
    let start = match core {
        Some(core) if core.is_point() => core.squared(),
        Some(core) => core,
        None => Window([[0.0; 2]; 2]),
    };
    let all = landmarks(subjects).fold(start, Window::including);
    let contents = if start.is_oblong() && all.is_oblong() { all } else { all.squared() };
    let tight = contents.scaled(MARGIN)?;
    if core.is_some_and(|core| core.is_point()) && all == start {
        return Ok(tight);
    }
    for (subject, axis) in subjects.iter().flat_map(|subject| [(subject, 0), (subject, 1)]) {
        let [lower, upper] = tight.0[1 - axis];
        for end in tight.0[axis] {
            let crossings = subject.equation.crossings(axis, end, &tight, context)?;
            if crossings.iter().flatten().any(|at| (lower..=upper).contains(at)) {
                return contents.scaled(OPEN_MARGIN);
            }
        }
    }
    Ok(tight)
}

impl Subject {
    fn new(
        problem: &Problem,
        index: usize,
        names: &[String],
        context: &mut Context,
    ) -> Result<Self> {
        let ring = Builder::new(2);
        let outputs = (problem.tape.eval(&ring, &ring.inputs())).map_err(Error::invalid)?;
        let expansion = expand(&ring.tape(&[outputs[index]]), context)?;
        let given = Polynomial::new(&expansion);
        let is_excluded = index >= problem.equation_count;
        let (kind, number, relation) = match is_excluded {
            true => ("inequation", index + 1 - problem.equation_count, '≠'),
            false => ("equation", index + 1, '='),
        };
        let mut written = String::new();
        expansion.write(&mut written, names).expect("a string takes any text");
        let label = match text::formula(&written) {
            Some(formula) => format!("{formula} {relation} 0"),
            None => format!("{kind} {number}, of degree {}", given.degree()),
        };
        let equation = context.retry(|context| given.squarefree(context))?;
        Ok(Self { label, is_excluded, landmarks: equation.turning_points(context)?, equation })
    }

    fn traced(self, window: &Window, context: &mut Context) -> Result<Curve> {
        let Self { label, is_excluded, equation, landmarks } = self;
        let trace = match equation.is_zero() {
            true => Trace::default(),
            false => Trace::new(&equation, window, context)?,
        };
        let (paths, dots) = trace.drawing(&landmarks, window);
        let is_seen = paths.iter().flatten().chain(&dots).any(|point| window.contains(point));
        let remark = match landmarks.iter().all(|point| window.contains(point)) {
            _ if equation.is_zero() => Some("zero on the whole plane"),
            true if !is_seen => Some("no real zero"),
            true => None,
            false if !is_seen => Some("all outside the window"),
            false => Some("more outside the window"),
        };
        Ok(Curve { label, is_excluded, paths, dots, remark })
    }
}
