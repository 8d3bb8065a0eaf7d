//! Fast arithmetic: prime fields, polynomials in one variable, and the algebras `k[T]/(q)` with
//! their extensions to truncated series and p-adic numbers.
//!
//! All long products go through one engine, the two-dimensional transforms of a [`Frame`].

mod algebra;
mod bareiss;
mod echelon;
mod field;
mod grid;
mod kernel;
mod long;
mod parallel;
mod poly;
mod reconstruction;
mod transform;

pub use algebra::{Algebra, Batch, Element, Expansion, Pending, Reduction};
pub use bareiss::Bareiss;
pub use echelon::{Echelon, Insertion};
pub use field::{BaseField, BigField, BigResidue, Field, PrimeField, WordField};
pub use grid::Grid;
pub use kernel::{MOST_ROWS, Places, TABLE_WIDTHS};
pub use long::{from_dashu, to_dashu};
pub use parallel::parallel_map;
pub use poly::{Massey, Poly, Polynomials, Progression, Recurrence};
pub use rayon::current_num_threads as thread_count;
pub use reconstruction::{
    Fractions, Image, Images, Remainders, Residues, Status, checked_by_primes, common_factor,
    confirmed_among, confirmed_by_primes, fraction,
};
pub use slp_core::Kernel;
pub use slp_core::rings::cleared;
pub use transform::{
    Carry, Formulas, Frame, Online, Radix, ResidueTable, Selection, Source, Spectrum, Stack, Sums,
    Term, Transforms, Weight, Weights, release_spare_memory,
};

compile_once!(for F:
    Algebra::<F>::moving,
    Algebra::<F>::power_traces,
    Algebra::<F>::series_traces,
    Polynomials::<F>::from_power_sums,
    Polynomials::<F>::parts_by_multiplicity,
    Polynomials::<F>::inverse_and_norm,
    Recurrence::<F>::find_shifted,
    Recurrence::<F>::extend,
);
