//! One computation over one field, and the work that it has done.

use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use slp_run::{Context, Limit, Progress, Result};

use crate::f4::Recall;
use crate::linear::{Scalars, Table};

/// The observer hears once for every so many units of work, which is about two milliseconds.
pub const WORK_PER_REPORT: u64 = 1 << 21;

/// How hard to try.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// The most work to do, in units of roughly a nanosecond. More is a [`Limit::Work`].
    pub budget: u64,
    /// Whether to avoid every step that is only probably right, whatever that costs.
    pub prove: bool,
}

impl Effort {
    /// As much work as it takes.
    pub const UNLIMITED: Self = Self::up_to(u64::MAX);

    /// At most so much work.
    pub const fn up_to(budget: u64) -> Self {
        Self { budget, prove: false }
    }
}

pub(crate) struct Job<'a, S: Scalars> {
    pub field: &'a S,
    pub effort: Effort,
    pub context: Context<'a>,
    /// Whether some step so far was only probably right.
    pub has_gambled: bool,
    pub recall: Recall<'a>,
    spent: AtomicU64,
    /// While learning, how many products of two nonzero entries the matrices have taken.
    products: AtomicU64,
    /// The bytes of the rows that have been found.
    held: AtomicUsize,
    /// Tables of zeros. Fresh memory would cost more than a sparse matrix's arithmetic.
    spare_tables: Mutex<Vec<Table<S::Elem>>>,
}

impl<'a, S: Scalars> Job<'a, S> {
    pub fn new(field: &'a S, effort: Effort, context: Context<'a>) -> Self {
        Self {
            field,
            effort,
            context,
            has_gambled: false,
            recall: Recall::Off,
            spent: 0.into(),
            products: 0.into(),
            held: 0.into(),
            spare_tables: Mutex::default(),
        }
    }

    pub fn is_learning(&self) -> bool {
        matches!(self.recall, Recall::Learning(_))
    }

    pub fn spent(&self) -> u64 {
        self.spent.load(Relaxed)
    }

    pub fn products(&self) -> u64 {
        self.products.load(Relaxed)
    }

    pub fn count_products(&self, count: usize) {
        self.products.fetch_add(count as u64, Relaxed);
    }

    /// Counts work, and gives the observer its turn.
    pub fn spend(&self, work: usize) -> Result<()> {
        let before = self.spent.fetch_add(work as u64, Relaxed);
        let after = before + work as u64;
        for _ in before.div_ceil(WORK_PER_REPORT)..after.div_ceil(WORK_PER_REPORT) {
            self.context.report(Progress::Eliminating)?;
        }
        if after > self.effort.budget { Err(Limit::Work.into()) } else { Ok(()) }
    }

    /// Fails if so many bytes, beside those that are held, are beyond the limit.
    pub fn reserve(&self, bytes: usize) -> Result<()> {
        self.context.reserve(bytes as f64 + self.held() as f64)
    }

    /// Counts so many bytes against the limit, until they are released.
    pub fn hold(&self, bytes: usize) -> Result<()> {
        self.held.fetch_add(bytes, Relaxed);
        self.reserve(0)
    }

    pub fn held(&self) -> usize {
        self.held.load(Relaxed)
    }

    /// Goes back to holding so many bytes, and frees the spare tables.
    pub fn release_to(&self, bytes: usize) {
        self.held.store(bytes, Relaxed);
        self.spare_tables().clear();
    }

    /// Runs a step, and then releases what it held.
    pub fn scope<T>(&self, step: impl FnOnce() -> T) -> T {
        let before = self.held();
        let result = step();
        self.release_to(before);
        result
    }

    /// At least so many zeros.
    pub fn table(&self, length: usize) -> Table<S::Elem> {
        let spare = self.spare_tables().pop().filter(|table| table.len() >= length);
        // The next matrix is likely to be a little larger.
        spare.unwrap_or_else(|| Table::zeros(self.field, length + length / 4))
    }

    /// Takes back a table that is all zeros again.
    pub fn keep_table(&self, table: Table<S::Elem>) {
        self.spare_tables().push(table);
    }

    fn spare_tables(&self) -> MutexGuard<'_, Vec<Table<S::Elem>>> {
        self.spare_tables.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
