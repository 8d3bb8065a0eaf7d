//! Running under `mpirun`. Rank 0 reads, reports and writes; the others only help it to solve.

use slp_run::launcher_count;

#[cfg(feature = "mpi")]
pub use with_mpi::{Ranks, abort};
#[cfg(not(feature = "mpi"))]
pub use without_mpi::{Ranks, abort};

/// Whether Open MPI's launcher, MPICH's or Slurm's started this process as one of several.
fn is_one_of_several() -> bool {
    launcher_count(["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"]) > 1
}

#[cfg(feature = "mpi")]
mod with_mpi {
    use std::mem::ManuallyDrop;
    use std::sync::atomic::{AtomicBool, Ordering};

    use mpi::topology::{Communicator, SimpleCommunicator};
    use straightline::solving::{Cluster, SolveOptions};

    use crate::failure::Failure;

    static IS_JOINED: AtomicBool = AtomicBool::new(false);

    /// Ends all ranks, this one included, if they work together.
    pub fn abort(status: i32) {
        if IS_JOINED.load(Ordering::SeqCst) {
            SimpleCommunicator::world().abort(status);
        }
    }

    /// It is not dropped after a failure: that would wait for ranks that wait for this one.
    pub struct Ranks(ManuallyDrop<Option<Cluster>>);

    impl Ranks {
        /// Starting MPI takes far longer than a small system does, so a lone process goes without.
        pub fn join() -> Result<Self, Failure> {
            let cluster = super::is_one_of_several().then(Cluster::join).transpose()?;
            IS_JOINED.store(cluster.is_some(), Ordering::SeqCst);
            Ok(Self(ManuallyDrop::new(cluster)))
        }

        pub fn rank(&self) -> usize {
            self.0.as_ref().map_or(0, Cluster::rank)
        }

        /// What rank 0 gives.
        pub fn share(&self, own: Vec<u8>) -> Vec<u8> {
            match &*self.0 {
                Some(cluster) => cluster.exchange(&own).swap_remove(0),
                None => own,
            }
        }

        pub fn enlist<'a>(&'a self, options: SolveOptions<'a>) -> SolveOptions<'a> {
            self.0.iter().fold(options, SolveOptions::cluster)
        }

        /// Waits until every rank has succeeded.
        pub fn finish(self) {
            IS_JOINED.store(false, Ordering::SeqCst);
            drop(ManuallyDrop::into_inner(self.0));
        }
    }
}

#[cfg(not(feature = "mpi"))]
mod without_mpi {
    use std::io::{self, Write};

    use straightline::solving::SolveOptions;

    use crate::failure::Failure;

    pub fn abort(_status: i32) {}

    pub struct Ranks;

    impl Ranks {
        pub fn join() -> Result<Self, Failure> {
            if super::is_one_of_several() {
                let note = "this slp was built without the feature `mpi`, so each rank works alone";
                let _ = writeln!(io::stderr(), "note: {note}");
            }
            Ok(Self)
        }

        pub fn rank(&self) -> usize {
            0
        }

        pub fn share(&self, own: Vec<u8>) -> Vec<u8> {
            own
        }

        pub fn enlist<'a>(&self, options: SolveOptions<'a>) -> SolveOptions<'a> {
            options
        }

        pub fn finish(self) {}
    }
}
