//! Certified boxes around the real and complex solutions of a polynomial system.
//!
//! ```
//! use num_bigint::BigInt;
//! use slp_roots::{Block, real_points};
//!
//! // The points (T, 3/2) with T² = 2.
//! let integers = |list: &[i32]| Vec::from_iter(list.iter().map(|&n| BigInt::from(n)));
//! let (q, denominators) = (integers(&[-2, 0, 1]), integers(&[1, 1]));
//! let numerators = [integers(&[4, 0]), integers(&[0, 3])];
//! let block = Block::new(&q, &numerators, &denominators);
//!
//! let points = real_points(&[block], 64, &slp_run::Context::unobserved(0))?;
//! let [x, y] = points[0].coordinates() else { unreachable!() };
//! assert_eq!(format!("{x:.10}, {y}"), "-1.414213562, 3/2");
//! # Ok::<(), slp_run::Error>(())
//! ```
//!
//! A real point becomes a [`Site`], at which circuits have exact [`Algebraic`] values.
//!
//! # Guarantees
//!
//! No box depends on chance or on the number of threads. Every point lies
//! in exactly one box. Floats enter a decision only together with a proven bound on their error.
//!
//! A side is a single fraction only if that is proved. Otherwise it is at most `2^-bits |x|`
//! long, so tiny coordinates keep their significant digits. These fractions are always found:
//!
//! - zero, and any coordinate that is the same at all points of its block;
//! - a coordinate whose numerator and denominator have up to 40 bits together. In a block of
//!   degree `n` whose integers have `h` bits, the bound is `min(4 h + 32, 65536 / n²) - 24` if
//!   that is more;
//! - all coordinates at a zero of `q` that is such a fraction.
//!
//! One part of a non-real coordinate, as in `1/2 + 0.866i`, is proved to be a fraction only in
//! small blocks, where `12 n² h` is below about 16,000. So is the zero imaginary part of an
//! irrational real coordinate at a non-real point. Elsewhere such a part is a short interval.
//!
//! # Method
//!
//! 1. **Real zeros.** Ranges where one term outweighs those of the other sign are ruled out. The
//!    other octaves are halved under Descartes' rule, in the Bernstein basis and in fixed point,
//!    at `O(n²)` vector additions for each digit. Narrow cells and clusters use truncated Taylor
//!    expansions, whose degree falls as the cell shrinks. Machine floats take over as soon as
//!    they suffice. A zero is isolated when `q` is monotone on a cell and changes sign on it.
//! 2. **Other zeros.** Aberth's iteration moves one point for each conjugate pair, and jumps into
//!    clusters by Newton's method on a derivative. The disc of radius `n |q / q'|` around any point
//!    holds a zero, so enough disjoint discs prove the result. The iteration is not known to
//!    converge always; if it does not, the outcome is an error.
//! 3. **Refinement.** Newton's method on balls doubles the accuracy at each step. Each value
//!    takes `O(n)` truncated products, at the precision asked plus the bits that cancel.
//! 4. **Fractions.** A continued fraction proposes `a / b` for a coordinate `w / (d q')`. The gcd
//!    of `q` and `b w - a d q'` is found modulo primes and proved by division, and a ball shows
//!    which of the gcd and its cofactor is nonzero. Liouville's inequality decides single parts.
//! 5. **Separation.** Boxes that are not yet apart are refined until they are.

mod algebraic;
mod block;
mod complex;
mod coordinates;
mod decimal;
mod evaluate;
mod exact;
mod interval;
mod number;
mod order;
mod points;
mod real;
mod root;
mod steps;
mod univariate;

pub use algebraic::{Algebraic, Orbits, Site};
pub use block::Block;
pub use interval::{Interval, Rectangle};
pub use points::{Point, Zero, complex_points, real_points};
pub use steps::MAX_BITS;
pub use univariate::{real_zeros, squarefree_part};
