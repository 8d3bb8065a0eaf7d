//! One call of the solver, with its checkpoint and its team.

use slp_kronecker::{Failure, Run};

use crate::check::{fresh_field, is_confirmed};
use crate::checkpoint::{Checkpoint, Stage, fingerprint};
use crate::fields::in_prime_field;
use crate::team::Peers;
use crate::{Problem, Resolution, Settings, SolveError};

pub(crate) struct Job<'a> {
    pub(crate) problem: &'a Problem,
    pub(crate) settings: &'a Settings<'a>,
    pub(crate) peers: Peers<'a>,
    pub(crate) checkpoint: Checkpoint,
}

impl<'a> Job<'a> {
    pub(crate) fn start(
        problem: &'a Problem,
        settings: &'a Settings<'a>,
    ) -> Result<Self, SolveError> {
        let peers = Peers::new(settings.team);
        let open = || {
            problem.validate()?;
            if settings.checkpoint.is_none() && peers.size() == 1 {
                return Ok(Checkpoint::default());
            }
            let system = fingerprint(problem);
            let systems = peers.gather(system).map_err(|_| SolveError::Cancelled)?;
            if systems.iter().any(|&other| other != system) {
                return Err(SolveError::Invalid("the ranks were given different systems".into()));
            }
            let open = |folder| Checkpoint::open(folder, peers.rank(), system);
            settings.checkpoint.map_or(Ok(Checkpoint::default()), open)
        };
        let checkpoint = peers.settle(open())?;
        Ok(Self { problem, settings, peers, checkpoint })
    }

    /// Repeats an attempt while it is unlucky on any rank, unless the answer is known already.
    pub(crate) fn persist(
        &self,
        mut attempt: impl FnMut(&mut Run) -> Result<Resolution, Failure>,
    ) -> Result<Resolution, SolveError> {
        let (settings, checkpoint, peers) = (self.settings, &self.checkpoint, &self.peers);
        let mut is_first = true;
        settings.persist_with(peers, self.problem.equation_count, |run| {
            if std::mem::take(&mut is_first) {
                run.rng.set_word_pos(checkpoint.position);
                if let Some(answer) = peers.first(self.saved_answer(run)?)? {
                    return Ok(answer);
                }
            } else {
                checkpoint.forget_all();
            }
            let answer = attempt(run)?;
            if peers.rank() == 0 {
                checkpoint.save(Stage::Answer, || &answer, run)?;
            }
            Ok(answer)
        })
    }

    /// A saved answer is checked like a new one.
    fn saved_answer(&self, run: &mut Run) -> Result<Option<Resolution>, Failure> {
        let Some(answer) = self.checkpoint.load::<Resolution>(Stage::Answer)? else {
            return Ok(None);
        };
        let (problem, form) = (self.problem, answer.form.as_deref());
        let holds = answer.blocks.iter().all(|block| {
            in_prime_field!(&problem.characteristic, |field| Ok::<_, SolveError>(is_confirmed(
                &field, problem, form, block
            )))
            .unwrap_or_else(|| Ok(is_confirmed(&fresh_field(&mut run.rng), problem, form, block)))
                == Ok(true)
        });
        if holds { Ok(Some(answer)) } else { Err(self.checkpoint.damage()) }
    }
}
