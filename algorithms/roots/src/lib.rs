//! Certified boxes around the real and complex solutions of a polynomial system.
//!
//! ```
//! use std::ops::ControlFlow;
//! use num_bigint::BigInt;
//! use slp_roots::{Block, real_points};
//!
//! // The points (T, 3/2) with T² = 2.
//! let integers = |list: &[i32]| Vec::from_iter(list.iter().map(|&n| BigInt::from(n)));
//! let (q, denominators) = (integers(&[-2, 0, 1]), integers(&[1, 1]));
//! let numerators = [integers(&[4, 0]), integers(&[0, 3])];
//! let block = Block::new(&q, &numerators, &denominators);
//!
//! let points = real_points(&[block], 64, &|| ControlFlow::Continue(()))?;
//! let [x, y] = points[0].coordinates() else { unreachable!() };
//! assert_eq!(format!("{x:.10}, {y}"), "-1.414213562, 3/2");
//! # Ok::<(), slp_roots::Error>(())
//! ```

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
mod run;

pub use block::Block;
pub use interval::{Interval, Rectangle};
pub use points::{Point, complex_points, real_points};
pub use run::{Error, MAX_BITS};
