//! Solving by the shape of the circuit, modulo a prime: which rewriting to apply, and when to stop.
//!
//! Each step gives the exact answer or gives up, and then the next is tried. What no step simplifies
//! goes to an engine. No step draws from the run's seed, so all ranks take the same path.

mod ledger;
mod parts;
mod resultants;

use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};
use slp_arith::Field;
use slp_groebner::{Effort, Scalars};
use slp_run::{Context, Engine, Error, Limit, Progress, Result};
use slp_shape::{Program, Rewritten, System};
use slp_system::{Decomposition, Fibre, Problem};

use crate::race::Race;
pub(crate) use ledger::{Ledger, saved_prime};

/// The shape does not help, or the search has taken too long.
const GIVE_UP: Error = Error::Limit(Limit::Work);

/// Work is in units of roughly a nanosecond, as in the race. These are for visiting a system, for
/// each of its terms, and for starting an engine.
const VISIT_WORK: f64 = 1e4;
const TERM_WORK: f64 = 200.0;
const ENGINE_WORK: f64 = 5e5;
/// For one product at one point, where the points are the zeros of a polynomial.
const PRODUCT_WORK: f64 = 50.0;
/// Most branches may turn out empty, where a Gröbner basis would tell at once. So the search gets
/// the first budget, F4 the second, and the search the third. Then an engine takes over.
const BUDGETS: [f64; 3] = [3e7, 2e8, 3e9];
/// Each point that is found pays for so many visits.
const VISITS_PER_POINT: f64 = 8.0;
/// A deeper search could overflow the stack.
const MOST_DEPTH: usize = 100;

/// Which of the isolated points are wanted.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Goal {
    All,
    /// Those in the field. The degrees then only tell whether the list is complete, which it is
    /// unless they show a positive dimension.
    Rational,
}

/// What a search has taken.
#[derive(Clone, Copy, Serialize, Deserialize)]
pub(crate) struct Outlay {
    /// The geometric engine if it solved a part, or else the Gröbner engine if that did.
    pub engine: Engine,
    work: f64,
}

impl Outlay {
    const NONE: Self = Self { engine: Engine::Shape, work: 0.0 };

    fn add(&mut self, other: Self) {
        *self = Self { engine: self.engine.min(other.engine), work: self.work + other.work };
    }

    /// Whether the points in terms of a form, modulo another prime, cost less than one more digit.
    pub fn is_cheap<F: Field>(
        &self,
        field: &F,
        problem: &Problem,
        found: &Decomposition<F>,
        form: &[F::Elem],
    ) -> bool {
        let unknowns = form.len() as f64;
        // Another form takes baby steps and giant steps, each a product.
        let changed =
            found.fibres().filter(|(_, fibre)| fibre.evident_polynomial(field, form).is_none());
        let change = changed.map(|(_, fibre)| (fibre.degree() as f64).powf(1.5) * unknowns.sqrt());
        let digit =
            (problem.tape.gates().len() as f64 + unknowns.powi(2)) * (found.count() + 16) as f64;
        self.work < PRODUCT_WORK * (digit - change.sum::<f64>())
    }
}

type Found<F> = Result<Option<Decomposition<F>>>;

struct Search<'a, F: Field> {
    field: &'a F,
    goal: Goal,
    ledger: Ledger<'a>,
    outlay: Outlay,
    /// The work that may yet be spent without finding a point.
    credit: f64,
    /// Whether there are more equations than unknowns. Branches may then find the same few points
    /// over and over, so points earn no credit.
    has_spare_equations: bool,
    has_tried_basis: bool,
    depth: usize,
    may_use_engine: bool,
    is_in_branch: bool,
}

/// Solves a problem, or fails with a limit if its shape does not help.
#[inline(never)]
pub(crate) fn search<'a, F: Field + Scalars>(
    field: &'a F,
    problem: &Problem,
    forms: &[Vec<F::Elem>],
    goal: Goal,
    ledger: Ledger<'a>,
    context: &mut Context,
) -> Result<(Decomposition<F>, Outlay)> {
    let mut search = Search {
        field,
        goal,
        ledger,
        outlay: Outlay::NONE,
        credit: BUDGETS[0],
        has_spare_equations: problem.equation_count > problem.tape.input_count(),
        has_tried_basis: false,
        depth: 0,
        may_use_engine: true,
        is_in_branch: false,
    };
    // What the engines find of a part's dimension says nothing of the whole.
    let outer = context.observer;
    let observer = |progress| match progress {
        Progress::Dimension { .. } => ControlFlow::Continue(()),
        _ => outer.report(progress),
    };
    let outcome = context.watching(&observer, |context| search.race(problem, forms, context));
    search.ledger.close(outcome).map(|found| (found, search.outlay))
}

impl<F: Field + Scalars> Search<'_, F> {
    fn race(
        &mut self,
        problem: &Problem,
        forms: &[Vec<F::Elem>],
        context: &mut Context,
    ) -> Result<Decomposition<F>> {
        let field = self.field;
        self.ledger.open(field.characteristic())?;
        let system = System::new(field, problem, forms).ok_or(GIVE_UP)?;
        self.credit += TERM_WORK * VISITS_PER_POINT * system.size() as f64;
        match self.solve(system.clone(), context) {
            Err(Error::Limit(Limit::Work)) if self.credit < 0.0 => {}
            outcome => return outcome,
        }
        if let Some(found) = self.by_basis(&system, BUDGETS[1], context)? {
            return Ok(found);
        }
        (self.credit, self.has_tried_basis) = (BUDGETS[2], true);
        self.solve(system, context)
    }

    /// A short try of the Gröbner engine.
    fn by_basis(&mut self, system: &System<F>, work: f64, context: &mut Context) -> Found<F> {
        let basis = self.share(&(system, "basis"), 1, context, |search, _, context| {
            let (Problem { tape, equation_count, .. }, effort) =
                (system.problem(), Effort::up_to(work as u64));
            let found =
                slp_groebner::decompose(search.field, &tape, equation_count, effort, context)?;
            search.outlay.add(Outlay { engine: Engine::Groebner, work });
            search.wanted(found, context)
        });
        match basis {
            Err(Error::Limit(_)) => Ok(None),
            outcome => Ok(outcome?.pop()),
        }
    }

    fn solve(&mut self, system: System<F>, context: &mut Context) -> Result<Decomposition<F>> {
        context.report(Progress::Rewriting)?;
        let (unknowns, work) = (system.unknowns(), VISIT_WORK + TERM_WORK * system.size() as f64);
        self.spend(work)?;
        if self.depth > MOST_DEPTH {
            return Err(GIVE_UP);
        }
        let Some(Rewritten { system, back }) = system.without_linear() else {
            return Ok(Decomposition::empty());
        };
        self.depth += 1;
        let found = self.by_shape(&system, context);
        self.depth -= 1;
        let found = match found? {
            Some(found) => found,
            // Both engines deal well with a few linear equations.
            None if self.depth == 0 && 2 * system.unknowns() > unknowns => return Err(GIVE_UP),
            None => self.by_engine(&system, context)?,
        };
        if !self.has_spare_equations {
            self.credit += work * VISITS_PER_POINT * found.count() as f64;
        }
        mapped(found, &back, context)
    }

    fn spend(&mut self, work: f64) -> Result<()> {
        self.outlay.work += work;
        self.credit -= work;
        if self.credit < 0.0 { Err(GIVE_UP) } else { Ok(()) }
    }

    /// Counts a long step that is sure to make headway. Only spare equations are likely to let F4
    /// do without it, so only then does it end the first budget.
    fn invest(&mut self, work: f64) -> Result<()> {
        if !self.has_spare_equations || self.has_tried_basis {
            self.credit += work;
        }
        self.spend(work)
    }

    /// The first step that works, for a system without linear equations.
    fn by_shape(&mut self, system: &System<F>, context: &mut Context) -> Found<F> {
        if system.unknowns() == 0 {
            let mut found = Decomposition::empty();
            found.include(0, Fibre::of_point(self.field, Vec::new()), 1);
            return Ok(Some(found));
        }
        let steps: [fn(&mut Self, &System<F>, &mut Context) -> _; 7] = [
            Self::by_hypersurface,
            Self::by_blocks,
            Self::by_factors,
            Self::by_definitions,
            Self::by_square_part,
            Self::by_first_block,
            Self::by_resultants,
        ];
        for step in steps {
            if let Some(found) = step(self, system, context)? {
                return Ok(Some(found));
            }
        }
        if self.credit < 0.0 { Err(GIVE_UP) } else { Ok(None) }
    }

    fn by_hypersurface(&mut self, system: &System<F>, context: &mut Context) -> Found<F> {
        let is_short = system.equation_count() < system.unknowns();
        if is_short { system.hypersurface(context) } else { Ok(None) }
    }

    /// Substitution raises degrees, so its result goes to an engine only if it has not.
    fn by_definitions(&mut self, system: &System<F>, context: &mut Context) -> Found<F> {
        if system.equation_count() < system.unknowns() {
            return Ok(None);
        }
        let untangled = || {
            let first = system.untangled()?;
            let next = first.system.without_definitions()?;
            Some(first.then(next))
        };
        let Some(Rewritten { system: new, back }) = system.without_definitions().or_else(untangled)
        else {
            return Ok(None);
        };
        // Each substitution goes through the whole system.
        self.spend(TERM_WORK * (system.size() * (system.unknowns() - new.unknowns())) as f64)?;
        let is_simpler = new.degree() <= system.degree() && 2 * new.unknowns() <= system.unknowns();
        let found = self.attempt(is_simpler, |search| search.solve(new, context).map(Some))?;
        let keeps_degrees =
            |found: &Decomposition<F>| found.degrees.len() < 2 || self.goal == Goal::Rational;
        found.filter(keeps_degrees).map(|found| mapped(found, &back, context)).transpose()
    }

    /// Runs a step that may give up.
    fn attempt(
        &mut self,
        may_use_engine: bool,
        step: impl FnOnce(&mut Self) -> Found<F>,
    ) -> Found<F> {
        let before = self.may_use_engine;
        self.may_use_engine &= may_use_engine;
        let outcome = step(self);
        self.may_use_engine = before;
        match outcome {
            Err(Error::Limit(Limit::Work)) if self.credit >= 0.0 => Ok(None),
            outcome => outcome,
        }
    }

    fn by_engine(&mut self, system: &System<F>, context: &mut Context) -> Result<Decomposition<F>> {
        if !self.may_use_engine {
            return Err(GIVE_UP);
        }
        self.spend(ENGINE_WORK)?;
        let mut found = self.share(system, 1, context, |search, _, context| {
            let (problem, checkpoint) = (system.problem(), search.ledger.for_engine(system));
            let race = Race::new(&problem, context);
            let found = context.retry(|context| {
                race.mind_failures(context);
                race.by_engine(search.field, checkpoint, context)
            })?;
            // A modular solve costs as much as about 15 digits of lifting its points.
            let work = 15.0
                * PRODUCT_WORK
                * ((system.size() + system.unknowns().pow(2)) * found.count()) as f64;
            search.outlay.add(Outlay { engine: race.engine(), work });
            search.wanted(found, context)
        })?;
        Ok(found.remove(0))
    }

    fn wanted(&self, found: Decomposition<F>, context: &mut Context) -> Result<Decomposition<F>> {
        match self.goal {
            Goal::All => Ok(found),
            Goal::Rational => found.rational_part(self.field, context),
        }
    }
}

/// The same set in the unknowns from before a rewriting.
fn mapped<F: Field>(
    mut found: Decomposition<F>,
    back: &Program<F>,
    context: &Context,
) -> Result<Decomposition<F>> {
    for fibre in found.points.iter_mut().flat_map(|group| &mut group.1) {
        fibre.coordinates = back.image(fibre, context)?;
    }
    Ok(found)
}
