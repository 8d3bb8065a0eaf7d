//! Solution sets of positive dimension, described over their free variables.
//!
//! A [`Family`] is a system with some variables marked as free. Above almost all of their values it
//! has the same finite number of points, which a linear form `T` in the others tells apart. They
//! are the points `y[j] = w[j](T) / (b[j] q'(T))` at the zeros of `q`, where the coefficients are
//! polynomials in the free variables. [`expand`] finds their terms, and [`compress`] a circuit.

mod compression;
mod description;
mod elimination;
mod expansion;
mod family;
mod fibres;
mod form;
mod fractions;
mod instance;
mod interpolation;
mod line;
mod memory;
mod numeric;
mod position;
mod sums;
mod trials;
mod validity;

pub use compression::compress;
pub use description::Description;
pub use expansion::{check_degree, expand};
pub use family::{Family, check_characteristic, degrees, independent_variables};
pub use fibres::{Generic, Projection, generic_fibre};
pub use form::{Choice, choose_form, project_by};
pub use instance::Instances;
pub use interpolation::Budget;
pub use numeric::Numeric;
pub use position::{Position, noether_position};
pub use sums::Expanded;
pub use validity::{conditions, discriminant, exception};
