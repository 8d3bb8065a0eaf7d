//! One line on a terminal that says where a long run has got to.

use std::io::{self, IsTerminal, Write};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use straightline::solving::Progress;

const QUIET_START: Duration = Duration::from_secs(1);
const REFRESH: Duration = Duration::from_millis(200);

/// The latest report.
#[derive(Default)]
pub struct Status(Mutex<Option<Progress>>);

impl Status {
    pub fn set(&self, progress: Progress) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = Some(progress);
    }

    /// Runs a job. If it lasts and standard error is a terminal, the status is shown meanwhile.
    pub fn show_during<T>(&self, job: impl FnOnce() -> T) -> T {
        if !io::stderr().is_terminal() {
            return job();
        }
        thread::scope(|scope| {
            let (_running, finished) = mpsc::channel();
            // The answer matters more than the line, so a failure to show it is ignored.
            let _ = thread::Builder::new().spawn_scoped(scope, move || self.redraw(&finished));
            job()
        })
    }

    fn redraw(&self, finished: &Receiver<()>) -> io::Result<()> {
        let (start, mut pause, mut width) = (Instant::now(), QUIET_START, 0);
        while finished.recv_timeout(pause) == Err(RecvTimeoutError::Timeout) {
            let line = format!("{} s: {}", start.elapsed().as_secs(), self.describe());
            (pause, width) = (REFRESH, line.len().max(width));
            io::stderr().write_all(format!("\r{line:width$}").as_bytes())?;
        }
        if width > 0 {
            io::stderr().write_all(format!("\r{:width$}\r", "").as_bytes())?;
        }
        Ok(())
    }

    fn describe(&self) -> String {
        match *self.0.lock().unwrap_or_else(PoisonError::into_inner) {
            Some(Progress::Intersecting { equation, equations, degree, precision, .. }) => {
                format!(
                    "equation {equation} of {equations}, degree {degree}, precision {precision}"
                )
            }
            Some(Progress::Lifting { solutions, bits, .. }) => {
                format!("lifting {solutions} solutions to the rationals, {bits} bits")
            }
            Some(Progress::Eliminating) => "eliminating by a Gröbner basis".to_owned(),
            Some(Progress::Isolating) => "enclosing the solutions in boxes".to_owned(),
            Some(Progress::Certifying) => "applying the trace formula".to_owned(),
            _ => "solving".to_owned(),
        }
    }
}
