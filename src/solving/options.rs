//! What to compute, and how.

use std::fmt;
use std::ops::ControlFlow;
use std::path::PathBuf;
use std::sync::Arc;

use slp_core::BigRational;
use slp_run::{EngineLog, Method, Observer, Progress};
use slp_solver::{Options, Team};
use slp_transform::Number;

/// Settings for [`System::solve_with`](super::System::solve_with).
///
/// ```
/// use std::ops::ControlFlow;
/// use std::sync::atomic::{AtomicBool, Ordering};
/// use straightline::solving::{SolveErrorKind, SolveOptions, System};
///
/// let stop = AtomicBool::new(true);
/// let options = SolveOptions::new().seed(7).observer(|_| match stop.load(Ordering::Relaxed) {
///     true => ControlFlow::Break(()),
///     false => ControlFlow::Continue(()),
/// });
/// let error = System::parse("x^2 = 2")?.solve_with(&options).unwrap_err();
/// assert_eq!(error.kind(), SolveErrorKind::Cancelled);
/// # Ok::<(), straightline::SolveError>(())
/// ```
#[derive(Clone)]
#[must_use]
pub struct SolveOptions<'a> {
    pub(crate) seed: Option<u64>,
    pub(super) precision: Option<u32>,
    pub(super) real: bool,
    pub(super) complex: bool,
    pub(super) rational: bool,
    pub(crate) form: Option<Vec<BigRational>>,
    pub(crate) method: Method,
    pub(super) engines: Option<EngineLog>,
    pub(super) threads: usize,
    pub(crate) memory_limit: Option<u64>,
    pub(super) checkpoint: Option<PathBuf>,
    pub(super) team: Option<&'a dyn Team>,
    pub(crate) observer: Arc<dyn Observer + Send + 'a>,
}

impl<'a> SolveOptions<'a> {
    /// The real solutions to 64 bits and the rational ones exactly, on all cores.
    pub fn new() -> Self {
        Self {
            seed: None,
            precision: None,
            real: true,
            complex: false,
            rational: true,
            form: None,
            method: Method::Auto,
            engines: None,
            threads: 0,
            memory_limit: None,
            checkpoint: None,
            team: None,
            observer: Arc::new(|_| ControlFlow::Continue(())),
        }
    }

    /// Fixes the random choices. By default the seed is a hash of the system.
    pub fn seed(self, seed: u64) -> Self {
        Self { seed: Some(seed), ..self }
    }

    /// Makes no side of a box longer than `2^-bits max(1, |x|)`. The default is 64.
    pub fn precision(self, bits: u32) -> Self {
        Self { precision: Some(bits), ..self }
    }

    /// Whether to enclose the real solutions. On by default; it has no effect modulo a prime.
    pub fn real(self, real: bool) -> Self {
        Self { real, ..self }
    }

    /// Whether to enclose all complex solutions. Off by default; it has no effect modulo a prime.
    pub fn complex(self, complex: bool) -> Self {
        Self { complex, ..self }
    }

    /// Whether to list the solutions with coordinates in the system's own field. On by default.
    pub fn rational(self, rational: bool) -> Self {
        Self { rational, ..self }
    }

    /// Asks for the [eliminating polynomial](super::Solutions::eliminant) of the linear form with
    /// these coefficients, one for each variable.
    pub fn eliminant(self, form: impl IntoIterator<Item: Number>) -> Self {
        Self { form: Some(form.into_iter().map(|c| c.to_fraction()).collect()), ..self }
    }

    /// Chooses the engine.
    pub fn method(self, method: Method) -> Self {
        Self { method, ..self }
    }

    /// Makes every question that is answered with these options add its engines to `log`.
    pub fn engine_log(self, log: &EngineLog) -> Self {
        Self { engines: Some(log.clone()), ..self }
    }

    /// Runs on this many threads. The default, 0, uses the caller's `rayon` pool or all cores.
    pub fn threads(self, threads: usize) -> Self {
        Self { threads, ..self }
    }

    /// Plans to stay within so many bytes: by a leaner schedule where there is one, and otherwise
    /// by a [`Limit`](super::SolveErrorKind::Limit) error. The default is what the system offers.
    pub fn memory_limit(self, bytes: u64) -> Self {
        Self { memory_limit: Some(bytes), ..self }
    }

    /// Makes [`System::solve_with`](super::System::solve_with) save its state in this folder as it
    /// goes, and resume from what is there.
    pub fn checkpoint(self, folder: impl Into<PathBuf>) -> Self {
        Self { checkpoint: Some(folder.into()), ..self }
    }

    /// Makes [`System::solve_with`](super::System::solve_with) share its work with the other ranks.
    /// All must call it with the same system, and each gets the answer.
    #[cfg(feature = "mpi")]
    pub fn cluster(self, cluster: &'a super::Cluster) -> Self {
        Self { team: Some(cluster), ..self }
    }

    /// Calls `observer` between short steps, possibly from several threads. If it returns
    /// `Break`, the run ends with a [`Cancelled`](super::SolveErrorKind::Cancelled) error.
    pub fn observer(
        self,
        observer: impl Fn(Progress) -> ControlFlow<()> + Send + Sync + 'a,
    ) -> Self {
        Self { observer: Arc::new(observer), ..self }
    }
}

impl SolveOptions<'_> {
    /// Adds these engines to the caller's log.
    pub(crate) fn log(&self, engines: &EngineLog) {
        if let Some(log) = &self.engines {
            engines.engines().into_iter().for_each(|engine| log.note(engine));
        }
    }

    pub(super) fn for_solver(&self) -> Options<'_> {
        Options { checkpoint: self.checkpoint.as_deref(), team: self.team, ..Options::default() }
    }
}

impl Default for SolveOptions<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for SolveOptions<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("SolveOptions"))
            .field("seed", &self.seed)
            .field("precision", &self.precision)
            .field("real", &self.real)
            .field("complex", &self.complex)
            .field("rational", &self.rational)
            .field("eliminant", &self.form)
            .field("method", &self.method)
            .field("threads", &self.threads)
            .field("memory_limit", &self.memory_limit)
            .field("checkpoint", &self.checkpoint)
            .finish_non_exhaustive()
    }
}
