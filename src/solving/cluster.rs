//! The processes of an MPI job.

use std::sync::{Mutex, PoisonError};
use std::{fmt, thread};

use mpi::Threading;
use mpi::environment::Universe;
use mpi::traits::{Communicator, CommunicatorCollectives, Root};
use slp_solver::Team;

use super::error::{SolveError, SolveErrorKind};

/// MPI counts in 32 bits, so longer messages go in pieces.
const PIECE_BYTES: usize = 1 << 30;

/// All the ranks that `mpirun` started, for [`SolveOptions::cluster`](super::SolveOptions::cluster).
///
/// Needs the feature `mpi`. Dropping it ends MPI, which cannot be started again. If a panic
/// drops it, all ranks are aborted.
pub struct Cluster {
    /// The lock keeps calls from different threads apart.
    universe: Mutex<Universe>,
    rank: usize,
    size: usize,
}

impl Cluster {
    /// Starts MPI. Every rank calls this once.
    pub fn join() -> Result<Self, SolveError> {
        let failure = |cause| SolveError::new(SolveErrorKind::Other, cause);
        let (universe, threading) = mpi::initialize_with_threading(Threading::Serialized)
            .ok_or_else(|| failure("MPI has been started before"))?;
        if threading < Threading::Serialized {
            return Err(failure("this MPI library does not support threads"));
        }
        let world = universe.world();
        Ok(Self {
            rank: world.rank() as usize,
            size: world.size() as usize,
            universe: universe.into(),
        })
    }

    /// This process's number, from 0.
    pub fn rank(&self) -> usize {
        self.rank
    }

    /// How many processes there are.
    pub fn size(&self) -> usize {
        self.size
    }

    /// Waits until every rank has called this, and returns their messages in order of rank.
    pub fn exchange(&self, message: &[u8]) -> Vec<Vec<u8>> {
        let universe = self.universe.lock().unwrap_or_else(PoisonError::into_inner);
        let world = universe.world();
        let mut lengths = vec![0u64; self.size];
        world.all_gather_into(&(message.len() as u64), &mut lengths[..]);
        let receive = |(rank, length): (usize, u64)| {
            let mut bytes =
                if rank == self.rank { message.to_vec() } else { vec![0; length as usize] };
            for piece in bytes.chunks_mut(PIECE_BYTES) {
                world.process_at_rank(rank as i32).broadcast_into(piece);
            }
            bytes
        };
        lengths.into_iter().enumerate().map(receive).collect()
    }
}

impl Drop for Cluster {
    /// Ending MPI in good order would wait for ranks that wait for this one.
    fn drop(&mut self) {
        if thread::panicking() {
            self.universe.get_mut().unwrap_or_else(PoisonError::into_inner).world().abort(1);
        }
    }
}

impl fmt::Debug for Cluster {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Cluster").field("rank", &self.rank).field("size", &self.size).finish()
    }
}

impl Team for Cluster {
    fn rank(&self) -> usize {
        self.rank
    }

    fn size(&self) -> usize {
        self.size
    }

    fn exchange(&self, message: &[u8]) -> Vec<Vec<u8>> {
        Cluster::exchange(self, message)
    }
}
