//! The tests of the library and the command. They are one program, which builds faster than many.

mod components;
mod factoring;
#[cfg(feature = "cli")]
mod help;
mod ideals;
mod kernels;
mod language;
#[cfg(all(feature = "cli", target_os = "linux"))]
mod memory;
#[cfg(all(feature = "cli", target_os = "linux"))]
mod output;
#[cfg(feature = "cli")]
mod process;
mod real;
mod results;
mod solve;
#[cfg(feature = "cli")]
mod stored;
mod transformers;
mod varieties;
