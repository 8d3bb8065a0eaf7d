#![doc = include_str!("../../docs/components.md")]

mod answer;
mod report;

pub use answer::{Components, ConnectedComponent, IrreducibleComponent};
