//! What every algorithm runs in: one [`Context`], and one [`Error`].

mod context;
mod error;
mod memory;
pub mod progress;

pub use context::{ATTEMPTS, Context, Method};
pub use error::{Error, Limit, Result};
pub use memory::{available_memory, describe_bytes};
pub use progress::{Observer, Progress};
