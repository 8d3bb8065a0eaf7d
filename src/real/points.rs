//! A point on each connected component.

use std::fmt;
use std::io::{self, Write};

use slp_core::BigInt;

use crate::solving::{Block, Extent, Interval, Point, Solutions, SolveError, SolveOptions, System};

/// Finitely many real solutions, at least one on each connected component of the real solution set.
///
/// `Display` gives a summary and a table, as for [`Solutions`].
#[derive(Clone, Debug)]
pub struct RealPoints(pub(super) Solutions);

impl System {
    /// Finds a point on each connected component of the real solution set, with the default options.
    pub fn real_points(&self) -> Result<RealPoints, SolveError> {
        self.real_points_with(&SolveOptions::new())
    }

    /// Finds a point on each connected component of the real solution set. The system must be over
    /// the rationals. The method, the precision, the seed, the threads, the memory limit and the
    /// observer are taken from the options.
    pub fn real_points_with(&self, options: &SolveOptions<'_>) -> Result<RealPoints, SolveError> {
        let mut options = options.clone().real(true).complex(false).rational(false);
        options.form = None;
        self.ask(&options, |context| {
            let points = slp_real::sample(&self.problem, context)?;
            self.answer(points, &options, context).map(RealPoints)
        })
    }
}

impl RealPoints {
    /// The variables' names, in the order of the coordinates.
    pub fn variables(&self) -> &[String] {
        self.0.variables()
    }

    /// The seed that repeats this run. Another seed may choose other points.
    pub fn seed(&self) -> u64 {
        self.0.seed()
    }

    /// The points in disjoint boxes, with exact [values](Point::value). There is none only if the system
    /// has no real solution. A component may hold several, and their multiplicity is always 1.
    pub fn real(&self) -> &[Point<Interval>] {
        self.0.real().unwrap_or_default()
    }

    /// The points exactly, among other solutions that are not real.
    pub fn blocks(&self) -> &[Block] {
        self.0.blocks()
    }

    /// The coefficients of the linear form whose value is each block's `T`, if there is a block.
    pub fn form(&self) -> Option<&[BigInt]> {
        self.0.form().filter(|_| !self.blocks().is_empty())
    }

    /// Writes the JSON object of `slp real-points --json`, and a line end.
    pub fn write_json(&self, mut writer: impl Write) -> io::Result<()> {
        self.0.write_object(&mut writer, Extent::Blocks)
    }
}

impl fmt::Display for RealPoints {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let summary = match self.real().len() {
            0 => "No real solution".to_owned(),
            1 => "1 real point, so the real solution set is connected".to_owned(),
            count => format!("{count} real points, at least one on each connected component"),
        };
        self.0.write_report(f, &summary)
    }
}
