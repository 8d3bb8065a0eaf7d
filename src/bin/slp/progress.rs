//! One line on a terminal that says where a long run has got to.

use std::io::{self, IsTerminal, Write};
use std::mem;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use straightline::solving::Progress;

const QUIET_START: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(200);
/// The least time between the lines of a log, unless a new stage has begun.
const LOG_PAUSE: Duration = Duration::from_secs(30);
/// The time of a lifting grows like its precision to this power.
const LIFTING_EXPONENT: f64 = 1.15;
/// Reading off the answer adds about this share of it.
const RECONSTRUCTION_SHARE: f64 = 0.05;
/// The size of an answer is guessed to about a fifth, which swamps a smaller share than this.
const LEAST_SHARE_LEFT: f64 = 0.4;

/// The latest report.
pub struct Status {
    reports: Mutex<Reports>,
    is_logged: bool,
}

#[derive(Clone, Copy, Default)]
struct Reports {
    latest: Option<Progress>,
    dimension: Option<usize>,
    /// When the lifting began or resumed, and from how many bits.
    lifting: Option<(Instant, u64)>,
}

impl Status {
    /// If `is_logged`, it is shown in whole lines, wherever standard error goes.
    pub fn new(is_logged: bool) -> Self {
        Self { is_logged, reports: Mutex::default() }
    }

    pub fn set(&self, progress: Progress) {
        let mut reports = self.reports();
        match progress {
            Progress::Dimension { dimension, .. } => reports.dimension = Some(dimension),
            _ => reports.latest = Some(progress),
        }
        if let Progress::Lifting { bits, .. } = progress {
            let start = reports.lifting.filter(|start| start.1 > 0 && start.1 <= bits);
            reports.lifting = start.or(Some((Instant::now(), bits)));
        }
    }

    /// Runs a job. If it lasts and standard error is a terminal, the status is shown meanwhile.
    pub fn show_during<T>(&self, job: impl FnOnce() -> T) -> T {
        if !self.is_logged && !io::stderr().is_terminal() {
            return job();
        }
        let show = if self.is_logged { Self::log } else { Self::redraw };
        thread::scope(|scope| {
            let (_running, finished) = mpsc::channel();
            // The answer matters more than the line, so a failure to show it is ignored.
            let _ = thread::Builder::new().spawn_scoped(scope, move || show(self, &finished));
            job()
        })
    }

    fn redraw(&self, finished: &Receiver<()>) -> io::Result<()> {
        let start = Instant::now();
        let mut pause = QUIET_START;
        let mut width = 0;
        while finished.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
            let line = format!("{} s: {}", start.elapsed().as_secs(), self.describe());
            pause = REFRESH;
            width = line.len().max(width);
            // The cursor goes back, so that a sudden error is written over the line.
            io::stderr().write_all(format!("\r{line:width$}\r").as_bytes())?;
        }
        if width > 0 {
            io::stderr().write_all(format!("\r{:width$}\r", "").as_bytes())?;
        }
        Ok(())
    }

    fn log(&self, finished: &Receiver<()>) -> io::Result<()> {
        let start = Instant::now();
        let mut last_line = start;
        let mut last_stage = (None, None);
        while finished.recv_timeout(QUIET_START) == Err(RecvTimeoutError::Timeout) {
            let Reports { latest, dimension, .. } = *self.reports();
            let stage = (latest.as_ref().map(mem::discriminant), dimension);
            if stage != last_stage || last_line.elapsed() >= LOG_PAUSE {
                writeln!(io::stderr(), "{} s: {}", start.elapsed().as_secs(), self.describe())?;
                last_line = Instant::now();
                last_stage = stage;
            }
        }
        Ok(())
    }

    fn reports(&self) -> MutexGuard<'_, Reports> {
        self.reports.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn describe(&self) -> String {
        let dimension = self.reports().dimension;
        let known = dimension.map(|dimension| format!("dimension {dimension}; "));
        known.unwrap_or_default() + &self.stage()
    }

    fn stage(&self) -> String {
        let Reports { latest, lifting, .. } = *self.reports();
        match latest {
            Some(Progress::Intersecting { equation, equations, degree, precision, .. }) => {
                format!(
                    "equation {equation} of {equations}, degree {degree}, precision {precision}"
                )
            }
            Some(Progress::Lifting { solutions, bits, expected_bits, .. }) => {
                let left = lifting.and_then(|start| time_left(start, bits, expected_bits));
                let left = left.map_or_else(String::new, |left| format!(", about {left} left"));
                format!("{solutions} solutions; lifting to the rationals, {bits} bits{left}")
            }
            Some(Progress::Eliminating) => "eliminating by a Gröbner basis".to_owned(),
            Some(Progress::Projecting { done, total, .. }) => {
                format!("eliminating by resultants, step {} of {total}", done + 1)
            }
            Some(Progress::Interpolating) => "interpolating in the free variables".to_owned(),
            Some(Progress::Isolating) => "enclosing the solutions in boxes".to_owned(),
            Some(Progress::Certifying) => "applying the trace formula".to_owned(),
            Some(Progress::Splitting) => "splitting into irreducible components".to_owned(),
            Some(Progress::Connecting) => "finding which components meet".to_owned(),
            Some(Progress::Factoring) => "factoring".to_owned(),
            _ => "solving".to_owned(),
        }
    }
}

/// From the pace of the lifting so far.
fn time_left((start, first_bits): (Instant, u64), bits: u64, expected_bits: u64) -> Option<String> {
    let [first, now, end] =
        [first_bits, bits, expected_bits].map(|bits| (bits as f64).powf(LIFTING_EXPONENT));
    let left = end * (1.0 + RECONSTRUCTION_SHARE) - now;
    let seconds = start.elapsed().as_secs_f64() * left / (now - first);
    (bits > first_bits && left >= LEAST_SHARE_LEFT * end).then(|| match seconds {
        ..90.0 => format!("{:.0} s", seconds.ceil()),
        ..5400.0 => format!("{:.0} min", seconds / 60.0),
        _ => format!("{:.1} h", seconds / 3600.0),
    })
}
