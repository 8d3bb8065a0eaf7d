//! The flag that chooses an engine.

use clap::ValueEnum;
use straightline::solving;

#[derive(Clone, Copy, clap::Args)]
pub struct Choice {
    /// The engine
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    /// Whichever of the two costs less; for a small system that is mostly Gröbner bases
    Auto,
    /// Newton lifting, which never expands the input
    Geometric,
    /// Gröbner bases, which expand the input, and serve small fields too
    Groebner,
}

impl Choice {
    pub fn method(self) -> solving::Method {
        match self.method {
            Method::Auto => solving::Method::Auto,
            Method::Geometric => solving::Method::Geometric,
            Method::Groebner => solving::Method::Groebner,
        }
    }
}
