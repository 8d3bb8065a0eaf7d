#![doc = include_str!("../links.md")]
#![doc = include_str!("../../docs/components.md")]

mod answer;
#[cfg(feature = "serde")]
mod json;
mod report;
mod systems;

pub use answer::{Components, ConnectedComponent, IrreducibleComponent};
