//! Makes templates for several orders of the unknowns, and keeps those that do best in trials.

use rand::seq::SliceRandom;
use slp_run::{Context, Error, Progress, Result};

use crate::model::Model;
use crate::runtime::Sizes;
use crate::runtime::templates::attempt;
use crate::solver::Interpreted;
use crate::template::{Action, Template};
use crate::trace::Trace;
use crate::trials::Trial;

const ORDERS: usize = 24;
/// No further order is tried after so many products, modulo the prime and in the trials.
const SEARCH_WORK: usize = 10_000_000_000;
const KEPT_TEMPLATES: usize = 3;
/// The matrices of a C solver are on the stack. With the coefficients they take at most 1 MB.
const MAX_NUMBERS: usize = 1 << 17;
/// A run that leaves doubt is worth so many that do not, and one that misses unawares so many.
const DOUBT_PRICE: usize = 30;
const MISS_PRICE: usize = 300;

struct Candidate {
    template: Template,
    order: usize,
    /// For each trial, whether its solution was found, and whether there was no doubt.
    outcomes: Vec<(bool, bool)>,
}

/// The later ones are for where the earlier leave doubt. There are none if all are too large.
pub fn best_templates(
    model: &Model,
    sizes: Sizes,
    circuits: &mut Interpreted,
    trials: &[Trial],
    context: &mut Context,
) -> Result<Vec<Template>> {
    let mut order = Vec::from_iter(0..model.variables);
    let (mut candidates, mut tried, mut work) = (Vec::new(), Vec::new(), 0);
    for index in 0..ORDERS {
        if work < SEARCH_WORK && !tried.contains(&order) {
            let (templates, spent) = match templates(model, &order, context) {
                Err(Error::Limit(_)) if index > 0 => break,
                outcome => outcome?,
            };
            work += spent;
            for template in templates {
                context.report(Progress::Eliminating)?;
                work += template.cost * trials.len();
                let outcomes = try_out(&template, sizes, circuits, trials);
                candidates.push(Candidate { template, order: index, outcomes });
            }
            tried.push(order.clone());
        }
        match index {
            0 => order[..model.unknowns].reverse(),
            _ => order[..model.unknowns].shuffle(&mut context.rng),
        }
    }
    Ok(choose(candidates, sizes.degree))
}

pub fn with_room_for(sizes: Sizes, template: &Template) -> Sizes {
    Sizes { store: sizes.store.max(template.store), work: sizes.work.max(template.work), ..sizes }
}

/// Those for one order, and the work of finding them. They use the shortest linear form that tells
/// the solutions apart, or the longest.
fn templates(model: &Model, order: &[usize], context: &Context) -> Result<(Vec<Template>, usize)> {
    let trace = Trace::new(model, order, context)?;
    let staircase = trace.staircase(model.variables)?;
    let action = |length| Action::new(model, (&trace, order, &staircase), length);
    let Some(longest) = action(model.unknowns)? else {
        return Err(Error::invalid(
            "some solutions are multiple at all values of the free variables, and floating point \
             needs simple ones; remove the repeated factors",
        ));
    };
    let shortest = (1..model.unknowns).find_map(|length| action(length).transpose()).transpose()?;
    let mut templates = Vec::new();
    for action in shortest.into_iter().chain([longest]) {
        templates.extend([action.template(false)?, action.template(true)?]);
    }
    templates.dedup_by(|a, b| a.program == b.program);
    templates.retain(|template| template.store + template.work <= MAX_NUMBERS);
    Ok((templates, 4 * trace.work))
}

fn try_out(
    template: &Template,
    sizes: Sizes,
    circuits: &mut Interpreted,
    trials: &[Trial],
) -> Vec<(bool, bool)> {
    let sizes = with_room_for(sizes, template);
    let outcome = |trial: &Trial| {
        let (mut found, parameters) = (Vec::new(), (&trial.parameters[..], 0.0));
        let is_sound = attempt(&sizes, circuits, &template.program, parameters, &mut found);
        (trial.is_among(&found), is_sound && !found.is_empty())
    };
    trials.iter().map(outcome).collect()
}

/// First the cheapest, with a price on its failures. Then those that do best where all before left
/// doubt, in other orders if there are any.
fn choose(mut candidates: Vec<Candidate>, degree: usize) -> Vec<Template> {
    // What follows the elimination takes about so many products.
    let overhead = 30 * degree.pow(3);
    let mut chosen = Vec::<Candidate>::new();
    while chosen.len() < KEPT_TEMPLATES {
        let rank = |Candidate { template, order, outcomes }: &Candidate| {
            let is_open = |trial: &usize| chosen.iter().all(|earlier| !earlier.outcomes[*trial].1);
            let price = |trial: usize| match outcomes[trial] {
                (true, true) => 0,
                (false, true) => MISS_PRICE,
                (true, false) => DOUBT_PRICE / 2,
                (false, false) => DOUBT_PRICE,
            };
            let all = 0..outcomes.len();
            let runs = 1 + all.len() + all.clone().map(price).sum::<usize>();
            let open = if chosen.is_empty() { 0 } else { all.filter(is_open).map(price).sum() };
            let is_repeated = chosen.iter().any(|earlier| earlier.order == *order);
            (is_repeated, open, runs * (template.cost + overhead))
        };
        let Some(best) = (0..candidates.len()).min_by_key(|&k| rank(&candidates[k])) else { break };
        chosen.push(candidates.remove(best));
    }
    chosen.into_iter().map(|candidate| candidate.template).collect()
}
