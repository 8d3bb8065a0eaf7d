//! The tests of the library and the command. They are one program, which builds faster than many.

mod components;
mod factoring;
#[cfg(feature = "cli")]
mod help;
mod ideals;
mod language;
#[cfg(feature = "cli")]
mod process;
mod real;
mod solve;
mod transformers;
mod varieties;
