//! One call of the solver, with its checkpoint and its team.

use std::cell::Cell;
use std::path::Path;

use slp_arith::{BaseField, PrimeField, in_field};
use slp_run::{Context, Engine, Error, Result};
use slp_system::{Problem, Resolution};

use crate::check::{fresh_field, is_confirmed};
use crate::checkpoint::{Checkpoint, Stage, fingerprint};
use crate::team::{Peers, Team};

/// What one call may ask for beyond its context.
#[derive(Clone, Copy, Default)]
pub struct Options<'a> {
    /// The folder in which to save the state, and to resume from.
    pub checkpoint: Option<&'a Path>,
    /// The processes that make the call together.
    pub team: Option<&'a dyn Team>,
    /// Whether to go without second runs, for a caller that confirms the answer in its own way.
    pub is_single_run: bool,
    /// For tests: the first attempts draw from `0..range`, so that they are often unlucky.
    pub sampling_range: Option<u32>,
}

pub(crate) struct Job<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) options: Options<'a>,
    pub(crate) peers: Peers<'a>,
    pub(crate) checkpoint: Checkpoint,
    engine: Cell<Option<Engine>>,
}

impl<'a> Job<'a> {
    pub(crate) fn start(problem: &'a Problem, options: Options<'a>) -> Result<Self> {
        let peers = Peers::new(options.team);
        let open = || {
            problem.validate()?;
            if options.checkpoint.is_none() && peers.size() == 1 {
                return Ok(Checkpoint::default());
            }
            let system = fingerprint(problem);
            if peers.gather(system)?.iter().any(|&other| other != system) {
                return Err(Error::invalid("the ranks were given different systems"));
            }
            let open = |folder| Checkpoint::open(folder, peers.rank(), system);
            options.checkpoint.map_or(Ok(Checkpoint::default()), open)
        };
        let checkpoint = peers.settle(open())?;
        Ok(Self { problem, options, peers, checkpoint, engine: None.into() })
    }

    /// Names the engine whose points the answer will be made from.
    pub(crate) fn credit(&self, engine: Engine) {
        self.engine.set(Some(engine));
        self.checkpoint.note(Stage::Engine, engine);
    }

    /// Repeats an attempt while it is unlucky on any rank, unless the answer is known already.
    pub(crate) fn persist(
        &self,
        context: &mut Context,
        mut attempt: impl FnMut(&mut Context) -> Result<Resolution>,
    ) -> Result<Resolution> {
        context.rng.set_stream(self.peers.rank() as u64);
        context.rng.set_word_pos(self.checkpoint.position);
        let mut own_part = |context: &mut Context| {
            if context.failures() > 0 {
                self.checkpoint.forget_all();
            } else if let Some(answer) = self.peers.first(self.saved_answer(context)?)? {
                return Ok(answer);
            }
            let answer = attempt(context)?;
            if self.peers.rank() == 0 {
                self.checkpoint.save(Stage::Answer, || &answer, context)?;
            }
            Ok(answer)
        };
        let answer = context.retry(|context| self.peers.settle(own_part(context)))?;
        // Each rank has run a race of its own, and all name the winner of the first.
        let engine = self.peers.settle(self.peers.first(self.engine.get()))?;
        context.engines.note(engine.unwrap_or(Engine::Checkpoint));
        Ok(answer)
    }

    /// A saved answer is checked like a new one.
    fn saved_answer(&self, context: &mut Context) -> Result<Option<Resolution>> {
        let Some(answer) = self.checkpoint.load::<Resolution>(Stage::Answer)? else {
            return Ok(None);
        };
        let own = BaseField::new(&self.problem.characteristic)?.prime_field().cloned();
        let field = own.unwrap_or_else(|| PrimeField::Word(fresh_field(&mut context.rng)));
        let form = answer.form.as_deref();
        let holds =
            |block| in_field!(&field, |field| is_confirmed(field, self.problem, form, block));
        if answer.blocks.iter().all(holds) {
            self.engine.set(self.checkpoint.load(Stage::Engine)?);
            Ok(Some(answer))
        } else {
            Err(self.checkpoint.damage())
        }
    }
}
