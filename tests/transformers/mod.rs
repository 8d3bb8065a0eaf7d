//! Every transformer against an independent oracle, on seeded random circuits.

mod batch;
mod chains;
mod division;
mod exports;
mod general;
mod identity;
mod linear_algebra;
mod oracle;
mod random;
mod univariate;
