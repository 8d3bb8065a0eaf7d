//! What one attempt may use, and how it can end early.

use std::ops::ControlFlow;

use rand::Rng;
use rand_chacha::ChaCha8Rng;
use slp_arith::Field;

/// The largest degree of an equation, and of the bound on an intermediate variety's degree.
pub const MAX_DEGREE: usize = 500_000;

/// Why an attempt has no result.
#[derive(Clone, Debug, PartialEq)]
pub enum Failure {
    /// A random choice was not generic. Another attempt will almost surely do better.
    Unlucky,
    /// A degree may exceed [`MAX_DEGREE`].
    Degree(u64),
    /// The characteristic is too small for a variety of this degree.
    SmallCharacteristic(usize),
    /// The next stage needs about this many bytes.
    Memory(f64),
    /// Another limit, in words.
    Limit(String),
    /// The surroundings failed, as a full disk does.
    Other(String),
    /// The caller asked to stop.
    Cancelled,
}

/// Where the recursion has got to.
#[derive(Clone, Copy, Debug, Default)]
pub struct Step {
    /// How many equations are in use, the current one included.
    pub equation: usize,
    /// The degree of the variety before the current equation.
    pub degree: usize,
    /// How many terms or values along the curve are known.
    pub precision: usize,
}

/// The surroundings of one attempt.
pub struct Run<'a> {
    /// The source of all random choices.
    pub rng: ChaCha8Rng,
    /// If set, coordinates and combinations are drawn from `0..range`, and are often unlucky.
    pub sampling_range: Option<u32>,
    /// The bytes that a stage may plan to use.
    pub memory_limit: f64,
    /// Told of each short step; may stop the attempt.
    pub observer: &'a (dyn Fn(Step) -> ControlFlow<()> + Sync),
}

impl Run<'_> {
    pub(crate) fn draw<F: Field>(&mut self, field: &F, count: usize) -> Vec<F::Elem> {
        let draw = |_| match self.sampling_range {
            Some(range) => field.small(self.rng.random_range(0..range).into()),
            None => field.sample(&mut self.rng),
        };
        (0..count).map(draw).collect()
    }

    /// Tells the observer, and fails if it asks to stop.
    pub fn report(&self, step: Step) -> Result<(), Failure> {
        if (self.observer)(step).is_break() { Err(Failure::Cancelled) } else { Ok(()) }
    }

    /// Fails if so many bytes are beyond the limit.
    pub fn reserve(&self, bytes: f64) -> Result<(), Failure> {
        if bytes > self.memory_limit { Err(Failure::Memory(bytes)) } else { Ok(()) }
    }
}

/// Whether a random choice is unlikely to lie on a hypersurface of this degree.
pub(crate) fn is_field_large_enough<F: Field>(field: &F, degree: usize) -> bool {
    degree == 0 || field.size_bits() >= (64.0 * degree as f64).log2()
}

/// An amount of memory, for a message.
pub fn describe_bytes(bytes: f64) -> String {
    match bytes {
        ..1e6 => format!("{:.0} kB", bytes / 1e3),
        ..1e9 => format!("{:.1} MB", bytes / 1e6),
        _ => format!("{:.1} GB", bytes / 1e9),
    }
}
