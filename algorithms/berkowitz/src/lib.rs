//! Linear algebra without division (Berkowitz, "On computing the determinant in small parallel
//! time using a small number of processors"), and the univariate algebra that follows from it.

mod gcd;
mod kernels;
mod matrices;
mod remainders;
mod shapes;
mod subresultants;
mod symmetric;
mod univariate;

pub use kernels::{adjugate, adjugate_times, characteristic_polynomial, determinant, resultant};
pub use matrices::{LinearAlgebra, check_order};
pub use shapes::{Pair, Square, Vector};
pub use symmetric::{from_power_sums, newton_identities, power_sums, trace_numerator};
pub use univariate::Univariate;
