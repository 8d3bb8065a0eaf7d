//! The loops of a search: ranks share their jobs, and the checkpoint keeps the finished ones.

use std::fmt::{self, Debug, Write};
use std::time::Instant;

use num_bigint::BigUint;
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use slp_arith::Field;
use slp_kronecker::Findings;
use slp_run::{Context, Error, Result};
use slp_shape::Nested;
use slp_system::Decomposition;

use super::{GIVE_UP, Outlay, Search};
use crate::checkpoint::{Checkpoint, Stage};
use crate::encoding::{decode, encode};
use crate::team::Peers;

/// After a save, so many times its duration must pass before the next.
const SAVE_PAUSE: u32 = 20;

/// A hash of all that a loop depends on. So a job is never taken for another, and one that a later
/// release does in another way is merely not found.
type Key = [u8; 32];

/// This stage in a checkpoint.
#[derive(Default, Deserialize)]
struct Record {
    prime: BigUint,
    /// Each finished job that is no part of another finished one: its loop, its index and its result.
    jobs: Vec<(Key, usize, Vec<u8>)>,
    /// The system that the checkpoint's recursion belongs to.
    running: Option<Key>,
}

/// The prime of a search that was cut short.
pub(crate) fn saved_prime(checkpoint: &Checkpoint) -> Result<Option<BigUint>> {
    Ok(checkpoint.load::<Record>(Stage::Shape)?.map(|record| record.prime))
}

pub(crate) struct Ledger<'a> {
    checkpoint: &'a Checkpoint,
    peers: &'a Peers<'a>,
    /// Whether all ranks are at this point. Inside a shared job each is alone.
    is_joint: bool,
    saved: Record,
    record: Record,
    next_save: Instant,
}

impl<'a> Ledger<'a> {
    pub fn new(checkpoint: &'a Checkpoint, peers: &'a Peers<'a>) -> Self {
        let (saved, record, is_joint) = (Record::default(), Record::default(), peers.size() > 1);
        Self { checkpoint, peers, is_joint, saved, record, next_save: Instant::now() }
    }

    /// Gives up if the checkpoint shows an engine at work on the whole system.
    pub(super) fn open(&mut self, prime: &BigUint) -> Result<()> {
        let saved = self.checkpoint.load::<Record>(Stage::Shape)?;
        if !self.peers.all(!self.checkpoint.has(Stage::Recursion))? {
            return Err(GIVE_UP);
        }
        self.saved = saved.filter(|saved| saved.prime == *prime).unwrap_or_default();
        self.record.prime = prime.clone();
        Ok(())
    }

    /// Ends the search in one way on all ranks.
    pub(super) fn close<T>(&self, outcome: Result<T>) -> Result<T> {
        self.abandon();
        self.peers.settle(outcome)
    }

    /// Drops any search from the checkpoint, which must be done before an engine gets the whole.
    pub fn abandon(&self) {
        if self.checkpoint.has(Stage::Shape) {
            for stage in [Stage::Shape, Stage::PartRecursion, Stage::Race] {
                self.checkpoint.forget(stage);
            }
        }
    }

    /// The checkpoint, with nothing in it of an engine's work on another system.
    pub(super) fn for_engine(&mut self, system: &dyn Debug) -> &'a Checkpoint {
        if self.checkpoint.is_on() {
            self.record.running = Some(key(system));
            if self.saved.running.take() != self.record.running {
                self.checkpoint.forget(Stage::Recursion);
                self.checkpoint.forget(Stage::Race);
            }
            self.checkpoint.note(Stage::Shape, self.whole_record());
        }
        self.checkpoint
    }

    /// With the saved jobs that this run has yet to reach.
    fn whole_record(&self) -> impl Serialize {
        let jobs = Vec::from_iter(self.record.jobs.iter().chain(&self.saved.jobs));
        (&self.record.prime, jobs, self.record.running)
    }

    /// Not while the checkpoint holds a recursion that this run has yet to reach, which would be lost.
    fn save(&mut self, context: &Context) -> Result<()> {
        let start = Instant::now();
        if start >= self.next_save && self.saved.running.is_none() {
            self.checkpoint.save(Stage::Shape, || self.whole_record(), context)?;
            self.next_save = start + (SAVE_PAUSE + 1) * start.elapsed();
        }
        Ok(())
    }
}

fn key(inputs: &dyn Debug) -> Key {
    struct Hasher(Sha256);
    impl Write for Hasher {
        fn write_str(&mut self, text: &str) -> fmt::Result {
            self.0.update(text);
            Ok(())
        }
    }
    let mut hasher = Hasher(Sha256::new());
    write!(hasher, "{inputs:?}").expect("a hash takes any text");
    hasher.0.finalize().into()
}

/// The result of a job, which can be stored apart from its field.
pub(super) trait Piece<F> {
    type Stored: Serialize + DeserializeOwned;

    fn store(&self, field: &F) -> Self::Stored;
    fn restore(stored: Self::Stored, field: &F) -> Self;
}

impl<F: Field> Piece<F> for Decomposition<F> {
    type Stored = Findings;

    fn store(&self, field: &F) -> Findings {
        Findings::new(field, self)
    }
    fn restore(stored: Findings, field: &F) -> Self {
        stored.restore(field)
    }
}

impl<F: Field> Piece<F> for Vec<Nested<F::Elem>> {
    type Stored = Vec<Nested<BigUint>>;

    fn store(&self, field: &F) -> Self::Stored {
        self.iter().map(|value| value.map(&|c| field.natural(c))).collect()
    }
    fn restore(stored: Self::Stored, field: &F) -> Self {
        stored.iter().map(|value| value.map(&|c| field.integer(&c.clone().into()))).collect()
    }
}

impl<F: Field> Search<'_, F> {
    /// The results of jobs `0..count`, which depend on nothing but the `inputs`.
    pub(super) fn share<T: Piece<F>>(
        &mut self,
        inputs: &dyn Debug,
        count: usize,
        context: &mut Context,
        mut job: impl FnMut(&mut Self, usize, &mut Context) -> Result<T>,
    ) -> Result<Vec<T>> {
        let (field, Ledger { checkpoint, peers, is_joint, .. }) = (self.field, &self.ledger);
        let (checkpoint, peers, is_joint) = (*checkpoint, *peers, *is_joint);
        if !is_joint && !checkpoint.is_on() {
            return (0..count).map(|index| job(self, index, context)).collect();
        }
        let key = key(&(inputs, self.goal));
        let (rank, size) = if is_joint { (peers.rank(), peers.size()) } else { (0, 1) };
        let (outlay, credit) = (self.outlay, self.credit);
        let mut run = |index: usize| {
            let Ledger { saved, record, .. } = &mut self.ledger;
            let start = record.jobs.len();
            if let Some(place) = saved.jobs.iter().position(|job| job.0 == key && job.1 == index) {
                record.jobs.push(saved.jobs.swap_remove(place));
                return Ok(record.jobs[start].2.clone());
            }
            (self.ledger.is_joint, self.outlay) = (false, Outlay::NONE);
            let result = job(self, index, context);
            self.ledger.is_joint = is_joint;
            let bytes = encode(&(result?.store(field), self.outlay));
            self.ledger.record.jobs.truncate(start);
            self.ledger.record.running = None;
            if checkpoint.is_on() {
                self.ledger.record.jobs.push((key, index, bytes.clone()));
                self.ledger.save(context)?;
            }
            Ok(bytes)
        };
        let own: Result<Vec<_>> = (rank..count).step_by(size).map(&mut run).collect();
        let mut all = vec![(own, self.credit)];
        if is_joint {
            all = peers.gather(all.remove(0))?;
            self.credit = all.iter().map(|rank| rank.1).fold(credit, f64::min);
        }
        self.outlay = outlay;
        let all = all.into_iter().map(|rank| rank.0).collect::<Result<Vec<_>, Error>>()?;
        let restore = |index: usize| {
            let (stored, outlay) =
                decode(&all[index % size][index / size]).ok_or_else(|| checkpoint.damage())?;
            self.outlay.add(outlay);
            Ok(T::restore(stored, field))
        };
        (0..count).map(restore).collect()
    }
}
