//! Choosing the height of the blocks.
//!
//! The middle products cost in inverse proportion to the height, and inverting the Jacobian in
//! proportion to it. The figures are cycles for each vector of a row's transform, read off
//! profiles. They affect only the time.

use slp_arith::Stack;

use crate::evaluator::MAX_BLOCKS;

/// One product of two spectra, which waits for memory.
const PRODUCT: f64 = 4.0;
/// How much cheaper a product of blocks is once they are stacked. Two stacks of 32 take 64
/// products in place of 1,024, and the transforms along them use up half of that gain.
const STACK_GAIN: f64 = 8.0;
/// With no end in sight, a change of height has to pay while the precision grows by this factor.
const HORIZON: f64 = 1.6;

pub(crate) struct Workload {
    pub(crate) products: usize,
    pub(crate) nodes: usize,
    pub(crate) inverse_entries: usize,
    pub(crate) is_moving: bool,
}

impl Workload {
    /// The height with which to go on. It divides the precision.
    pub(crate) fn next_height(&self, height: usize, precision: usize, expected: usize) -> usize {
        // For a row of an entry of the inverse, and of a node. A moving `q` makes reductions dearer.
        let (entry, node) = if self.is_moving { (8000.0, 1700.0) } else { (2500.0, 400.0) };
        let now = precision as f64;
        let is_planned = precision < expected;
        let end = if is_planned { expected as f64 } else { HORIZON * now };
        let cycles = |&next: &usize| {
            // Blocks of one row need no padding, and no transform along the rows.
            let (points, transforms) = if next == 1 { (1.0, 0.0) } else { (2.0, end - now) };
            let blocks = (now + end) / 2.0 / next as f64;
            let pairs = blocks.min(Stack::BLOCKS as f64) + blocks / STACK_GAIN;
            let middle = PRODUCT * self.products as f64 * points * pairs * (end - now);
            let replayed = if next > height { now } else { 0.0 };
            let inverse = entry * (self.inverse_entries * (next - height)) as f64;
            middle + inverse + node * self.nodes as f64 * (transforms + replayed)
        };
        let taller =
            (1..).map(|bits| height << bits).take_while(|&next| precision.is_multiple_of(next));
        let heights = taller.filter(|&next| is_planned || next >= 4 * height && next >= 8);
        let current = (precision < MAX_BLOCKS * height).then_some(height);
        heights.chain(current).min_by(|a, b| cycles(a).total_cmp(&cycles(b))).unwrap_or(height)
    }
}
