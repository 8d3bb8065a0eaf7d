//! Several processes on one system.
//!
//! There is a single collective operation, and each message may be a failure. So a rank that fails
//! can tell the others wherever they are waiting, and none waits for ever.

use std::cell::Cell;

use serde::Serialize;
use serde::de::DeserializeOwned;
use slp_run::{Error, Result};

use crate::encoding::{decode, encode};

/// The processes that solve a system together.
pub trait Team: Sync {
    /// This process's number, from 0.
    fn rank(&self) -> usize;
    /// How many there are.
    fn size(&self) -> usize;
    /// Waits until every rank has called it, and returns their messages in order.
    fn exchange(&self, message: &[u8]) -> Vec<Vec<u8>>;
}

/// One rank's view of its team. The default is a rank on its own.
#[derive(Default)]
pub(crate) struct Peers<'a> {
    team: Option<&'a dyn Team>,
    /// A failure that all ranks have heard of.
    verdict: Cell<Option<Error>>,
}

impl<'a> Peers<'a> {
    pub(crate) fn new(team: Option<&'a dyn Team>) -> Self {
        Self { team: team.filter(|team| team.size() > 1), verdict: None.into() }
    }

    pub(crate) fn rank(&self) -> usize {
        self.team.map_or(0, Team::rank)
    }

    pub(crate) fn size(&self) -> usize {
        self.team.map_or(1, Team::size)
    }

    /// The value of each rank. If one has failed instead, [`Peers::settle`] will say how.
    pub(crate) fn gather<T: Serialize + DeserializeOwned>(&self, own: T) -> Result<Vec<T>> {
        self.exchange(Ok(own)).map_err(|verdict| {
            self.verdict.set(Some(verdict));
            Error::Cancelled
        })
    }

    /// The first value that any rank has.
    pub(crate) fn first<T: Serialize + DeserializeOwned>(
        &self,
        own: Option<T>,
    ) -> Result<Option<T>> {
        Ok(self.gather(own)?.into_iter().flatten().next())
    }

    /// Whether something holds on every rank.
    pub(crate) fn all(&self, own: bool) -> Result<bool> {
        Ok(!self.gather(own)?.contains(&false))
    }

    /// Ends a joint step: it succeeds on every rank, or fails on every rank with one error.
    pub(crate) fn settle<T>(&self, outcome: Result<T>) -> Result<T> {
        if let Some(verdict) = self.verdict.take() {
            return Err(verdict);
        }
        self.exchange(outcome.as_ref().map(drop).map_err(Error::clone))?;
        outcome
    }

    fn exchange<T: Serialize + DeserializeOwned>(&self, own: Result<T>) -> Result<Vec<T>> {
        let Some(team) = self.team else { return own.map(|value| vec![value]) };
        let messages = team.exchange(&encode(&own));
        drop(own);
        let replies = messages.into_iter().map(|message| decode::<Result<T>>(&message));
        let (mut values, mut failures) = (Vec::new(), Vec::new());
        // A value of another type is from a rank that is past the point where one has failed.
        for reply in replies.flatten() {
            reply.map_or_else(|failure| failures.push(failure), |value| values.push(value));
        }
        failures.sort_by_key(|failure| matches!(failure, Error::Unlucky { .. }));
        match failures.into_iter().next() {
            Some(failure) => Err(failure),
            None if values.len() == team.size() => Ok(values),
            None => Err(Error::Other("the ranks do not run the same program".into())),
        }
    }
}
