//! Transformers that rewrite one circuit into another.

mod denominators;

pub use denominators::{Cleared, clear_denominators};
