//! The simplest shape.

/// The shape of one value of a ring.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Wire {}
