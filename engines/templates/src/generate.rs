//! From a system to a solver: by templates, or by paths where those are too large or lose their digits.

use slp_run::{Context, Error, Result};
use slp_system::Problem;

use crate::choice::{best_templates, with_room_for};
use crate::model::{Model, linearized};
use crate::runtime::Sizes;
use crate::solver::{Interpreted, Method, Runnable};
use crate::starts::{path_circuit, starts};
use crate::trace::Trace;
use crate::trials::plant;
use crate::{Accuracy, Solver};

const CHOOSING_TRIALS: usize = 300;
const TEMPLATE_TRIALS: usize = 1000;
/// Fewer, as a call takes milliseconds.
const PATH_TRIALS: usize = 200;
/// Paths are tried if templates miss more than this share of the planted solutions,
const GOOD_ENOUGH: f64 = 0.02;
/// and no solver is given that misses more than this.
const USABLE: f64 = 0.1;

/// A solver for a system over the rationals. Its first variables, at least one, are the unknowns, and
/// the others are the parameters.
pub fn generate(problem: &Problem, unknowns: usize, context: &mut Context) -> Result<Solver> {
    let model = context.retry(|context| Model::new(problem, unknowns, context))?;
    let order = Vec::from_iter(0..model.variables);
    let degree = Trace::new(&model, &order, context)?.staircase(model.variables)?.len();
    let (equations, conditions) = (problem.equation_count, problem.tape.outputs().len());
    let filled = model.fill.outputs().len();
    let sizes = Sizes { unknowns, equations, conditions, degree, filled, store: 0, work: 0 };
    let linearize = Runnable::new(linearized(&problem.tape, unknowns)?)?;
    let mut circuits = Interpreted { fill: Runnable::new(model.fill.clone())?, linearize };
    let mut slopes = Runnable::new(linearized(&problem.tape, problem.tape.input_count())?)?;
    let choosing = plant(CHOOSING_TRIALS, &sizes, (&mut circuits, &mut slopes), context)?;
    let measuring = plant(TEMPLATE_TRIALS, &sizes, (&mut circuits, &mut slopes), context)?;

    let mut solvers = Vec::new();
    let templates = best_templates(&model, sizes, &mut circuits, &choosing, context)?;
    if !templates.is_empty() {
        let (sizes, method) =
            (templates.iter().fold(sizes, with_room_for), Method::Templates(templates));
        let solver = Solver { sizes, circuits: circuits.clone(), method, accuracy: Accuracy::NONE };
        solvers.push(solver.measured(&measuring, USABLE, context)?);
    }
    if solvers.iter().all(|solver| solver.accuracy.share_missed() > GOOD_ENOUGH) {
        let tape = path_circuit(&problem.tape, &sizes)?;
        let sizes = Sizes { filled: tape.outputs().len(), ..sizes };
        circuits.fill = Runnable::new(tape)?;
        let starts = starts(&sizes, &mut circuits, &choosing, context)?;
        if !starts.is_empty() {
            let solver =
                Solver { sizes, circuits, method: Method::Paths(starts), accuracy: Accuracy::NONE };
            solvers.push(solver.measured(
                &measuring[..measuring.len().min(PATH_TRIALS)],
                USABLE,
                context,
            )?);
        }
    }
    let missed = |solver: &Solver| solver.accuracy.share_missed();
    let best = solvers.into_iter().min_by(|a, b| missed(a).total_cmp(&missed(b)));
    best.filter(|solver| missed(solver) <= USABLE).ok_or_else(|| {
        Error::limit(
            "the system is too large or too ill-conditioned for a generated solver: \
             none found nine in ten planted solutions in double precision",
        )
    })
}
