//! Instances with all their complex solutions, from which paths start. They are found by monodromy.

use rand::Rng;
use slp_core::rings::{Complex, Series};
use slp_core::{Builder, Node, Ring, Tape};
use slp_run::{Context, Progress, Result};

use crate::model::check_gates;
use crate::runtime::paths::{complex, follow, is_near};
use crate::runtime::{Sizes, padded};
use crate::solver::Interpreted;
use crate::trials::Trial;

const STARTS: usize = 3;
const LOOPS: usize = 30;

/// From complex unknowns, parameters and a direction of those, to the real form of the equations'
/// Jacobian, a column of their values, and one of their slopes against that direction.
pub fn path_circuit(tape: &Tape, sizes: &Sizes) -> Result<Tape> {
    let (variables, equations) = (tape.input_count(), sizes.equations);
    let ring = Builder::new(2 * (2 * variables - sizes.unknowns));
    let (field, zero) = (Complex(&ring), ring.zero());
    let inputs = Vec::from_iter(ring.inputs().chunks(2).map(|parts| (parts[0], parts[1])));
    let (point, direction) = inputs.split_at(variables);
    let mut entries = Vec::new();
    let mut add_column = |column: Vec<(Node, Node)>| {
        entries.extend(column[..equations].iter().flat_map(|&(re, im)| [re, im]));
        entries.resize(padded(entries.len()), zero);
    };
    let jets = |slope: &dyn Fn(usize) -> (Node, Node), order: usize| {
        let line = Vec::from_iter(point.iter().zip(0..).map(|(&x, k)| vec![x, slope(k)]));
        let jets = tape.eval(&Series::new(&field, 2), &line).expect("a system does not divide");
        check_gates(&ring).map(|()| Vec::from_iter(jets.iter().map(|jet| jet[order])))
    };
    for moved in 0..sizes.unknowns {
        let slopes = jets(&|k| field.small((k == moved).into()), 1)?;
        add_column(slopes.clone());
        add_column(slopes.iter().map(|(re, im)| (ring.neg(im), *re)).collect());
    }
    let back =
        |k: usize| k.checked_sub(sizes.unknowns).map_or(field.zero(), |k| field.neg(&direction[k]));
    add_column(jets(&back, 0)?);
    add_column(jets(&back, 1)?);
    Ok(ring.tape(&entries))
}

/// Each is complex parameters and then the solutions there. The planted solutions are the seeds.
pub fn starts(
    sizes: &Sizes,
    circuits: &mut Interpreted,
    trials: &[Trial],
    context: &mut Context,
) -> Result<Vec<Vec<f64>>> {
    let Some(first) = trials.first() else { return Ok(Vec::new()) };
    let mut starts = Vec::new();
    for _ in 0..STARTS {
        let mut random = || {
            let parts = 0..2 * first.parameters.len();
            Vec::from_iter(parts.map(|_| context.rng.random_range(-1.0..1.0)))
        };
        let home = random();
        let loops = Vec::from_iter((0..LOOPS).map(|_| [random(), random()]));
        let mut found = Vec::<Vec<f64>>::new();
        let mut travel = |mut point: Vec<f64>, route: &[&[f64]], found: &mut Vec<Vec<f64>>| {
            let leg = |ends: &[&[f64]]| follow(sizes, circuits, [ends[0], ends[1]], &mut point);
            if found.len() < sizes.degree
                && route.windows(2).all(leg)
                && !found.iter().any(|other| is_near(&point, other))
            {
                found.push(point);
            }
            context.report(Progress::Eliminating)
        };
        for Trial { solution, parameters } in trials {
            travel(complex(solution), &[&complex(parameters), &home], &mut found)?;
        }
        for [out, back] in &loops {
            for point in found.clone() {
                travel(point, &[&home, out, back, &home], &mut found)?;
            }
        }
        if found.len() == sizes.degree {
            starts.push([home, found.concat()].concat());
        } else if starts.is_empty() {
            break;
        }
    }
    Ok(starts)
}
