//! What every algorithm runs in: one [`Context`], and one [`Error`].

mod context;
mod engine;
mod error;
mod memory;
pub mod progress;

pub use context::{ATTEMPTS, Context, Method};
pub use engine::{Engine, EngineLog};
pub use error::{Error, Limit, Result};
pub use memory::{available_memory, describe_bytes, launcher_count};
pub use progress::{Observer, Progress};
