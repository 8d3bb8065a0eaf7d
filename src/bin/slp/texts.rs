//! A list of polynomials, written a few at a time, since the text of a basis can be very long.

use std::fmt::{self, Display};

use rayon::ThreadPoolBuilder;
use serde::{Serialize, Serializer};
use slp_arith::parallel_map;
use straightline::Polynomial;

/// So many are made into text at once.
const BATCH: usize = 32;

pub struct Texts<'a> {
    pub members: &'a [&'a Polynomial],
    /// `None` for the default threads.
    pub threads: Option<usize>,
}

impl Texts<'_> {
    fn each(&self) -> impl Iterator<Item = String> {
        let start = |threads| ThreadPoolBuilder::new().num_threads(threads).build().ok();
        let pool = self.threads.filter(|&threads| threads > 1).and_then(start);
        self.members.chunks(BATCH).flat_map(move |batch| {
            let in_parallel = || parallel_map(batch, 1, ToString::to_string);
            match (&pool, self.threads) {
                (Some(pool), _) => pool.install(in_parallel),
                (None, None) => in_parallel(),
                (None, Some(_)) => batch.iter().map(ToString::to_string).collect(),
            }
        })
    }
}

impl Serialize for Texts<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_seq(self.each())
    }
}

/// One to a line, with commas between.
impl Display for Texts<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (index, text) in self.each().enumerate() {
            write!(out, "{}{text}", if index == 0 { "" } else { ",\n" })?;
        }
        Ok(())
    }
}
