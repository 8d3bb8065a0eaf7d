//! Running under `mpirun`. Rank 0 reads, reports and writes; the others only help it to solve.

use std::env;

#[cfg(feature = "mpi")]
pub use with_mpi::Ranks;
#[cfg(not(feature = "mpi"))]
pub use without_mpi::Ranks;

/// Whether Open MPI's launcher, MPICH's or Slurm's started this process as one of several.
fn is_one_of_several() -> bool {
    let count = |name| env::var(name).ok()?.parse::<u32>().ok();
    ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "SLURM_STEP_NUM_TASKS"].into_iter().find_map(count)
        > Some(1)
}

#[cfg(feature = "mpi")]
mod with_mpi {
    use straightline::solving::{Cluster, SolveOptions};

    use crate::failure::Failure;

    pub struct Ranks(Option<Cluster>);

    impl Ranks {
        /// Starting MPI takes far longer than a small system does, so a lone process goes without.
        pub fn join() -> Result<Self, Failure> {
            Ok(Self(super::is_one_of_several().then(Cluster::join).transpose()?))
        }

        pub fn is_first(&self) -> bool {
            self.0.as_ref().is_none_or(|cluster| cluster.rank() == 0)
        }

        /// What rank 0 has read, unless it failed.
        pub fn share(&self, own: Option<Vec<u8>>) -> Option<Vec<u8>> {
            let Some(cluster) = &self.0 else { return own };
            let marked = own.map(|bytes| [bytes, vec![1]].concat()).unwrap_or_default();
            let mut bytes = cluster.exchange(&marked).swap_remove(0);
            bytes.pop().map(|_| bytes)
        }

        pub fn enlist<'a>(&'a self, options: SolveOptions<'a>) -> SolveOptions<'a> {
            self.0.iter().fold(options, SolveOptions::cluster)
        }
    }

    impl Drop for Ranks {
        /// After a bug, ending MPI in good order would wait for ranks that wait for this one.
        fn drop(&mut self) {
            if std::thread::panicking() {
                std::mem::forget(self.0.take());
            }
        }
    }
}

#[cfg(not(feature = "mpi"))]
mod without_mpi {
    use std::io::{self, Write};

    use straightline::solving::SolveOptions;

    use crate::failure::Failure;

    pub struct Ranks;

    impl Ranks {
        pub fn join() -> Result<Self, Failure> {
            if super::is_one_of_several() {
                let note = "this slp was built without the feature `mpi`, so each rank works alone";
                let _ = writeln!(io::stderr(), "note: {note}");
            }
            Ok(Self)
        }

        pub fn is_first(&self) -> bool {
            true
        }

        pub fn share(&self, own: Option<Vec<u8>>) -> Option<Vec<u8>> {
            own
        }

        pub fn enlist<'a>(&self, options: SolveOptions<'a>) -> SolveOptions<'a> {
            options
        }
    }
}
