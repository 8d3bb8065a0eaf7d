//! Watching a run, and stopping it.

use std::ops::ControlFlow;

/// Where a run has got to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Progress {
    /// Cutting by one more equation, modulo a prime.
    #[non_exhaustive]
    Intersecting {
        /// Which equation, from 1, in the order that the solver takes them.
        equation: usize,
        /// How many equations there are.
        equations: usize,
        /// The degree of the variety so far.
        degree: usize,
        /// How many terms or values along the curve are known.
        precision: usize,
    },
    /// Computing a Gröbner basis modulo a prime, or its points.
    Eliminating,
    /// Going from one prime to the rationals.
    #[non_exhaustive]
    Lifting {
        /// How many points are being lifted.
        solutions: usize,
        /// The precision so far.
        bits: u64,
        /// A guess at the precision that will be needed, which is never below `bits`.
        expected_bits: u64,
    },
    /// Following solutions along lines in their free variables, to interpolate between them.
    Interpolating,
    /// Enclosing the solutions in boxes.
    Isolating,
    /// Building traces or cofactors along a lifted fibre.
    Certifying,
    /// Factoring a polynomial.
    Factoring,
    /// Splitting a variety into its irreducible components, and finding their equations.
    Splitting,
    /// Finding which components meet.
    Connecting,
    /// Simplifying the system by the shape of its circuit, or putting its solutions together.
    Rewriting,
    /// Eliminating the unknowns of a tower, or one of two unknowns, by resultants.
    #[non_exhaustive]
    Projecting {
        /// How many levels or batches of points are done.
        done: usize,
        /// How many there are.
        total: usize,
    },
    /// The dimension of the solution set has just become known. This is no stage: the last goes on.
    #[non_exhaustive]
    Dimension {
        /// That of its largest components.
        dimension: usize,
    },
}

/// A report of [`Progress::Dimension`].
pub fn dimension(dimension: usize) -> Progress {
    Progress::Dimension { dimension }
}

/// A report of [`Progress::Intersecting`].
pub fn intersecting(
    equation: usize,
    equations: usize,
    degree: usize,
    precision: usize,
) -> Progress {
    Progress::Intersecting { equation, equations, degree, precision }
}

/// A report of [`Progress::Projecting`].
pub fn projecting(done: usize, total: usize) -> Progress {
    Progress::Projecting { done, total }
}

/// A report of [`Progress::Lifting`]. A guess that is too low is replaced by one a little ahead.
pub fn lifting(solutions: usize, bits: u64, expected_bits: u64) -> Progress {
    Progress::Lifting { solutions, bits, expected_bits: expected_bits.max(bits + bits / 8) }
}

/// Receives [`Progress`] reports, possibly from several threads.
pub trait Observer: Sync {
    /// Called between short steps. `Break` ends the run with an error.
    fn report(&self, progress: Progress) -> ControlFlow<()>;
}

impl<F: Fn(Progress) -> ControlFlow<()> + Sync> Observer for F {
    fn report(&self, progress: Progress) -> ControlFlow<()> {
        self(progress)
    }
}
