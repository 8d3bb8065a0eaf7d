//! The flags that say how a command computes.

use clap::{ValueEnum, value_parser};
use straightline::solving::{self, SolveOptions};

#[derive(Clone, Copy, clap::Args)]
pub struct Choice {
    /// The engine
    #[arg(long, value_enum, default_value = "auto")]
    method: Method,
}

#[derive(Clone, Copy, ValueEnum)]
enum Method {
    Auto,
    Geometric,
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

#[derive(clap::Args)]
pub struct Resources {
    /// Fix the random choices [default: a hash of the system]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// How many threads to use [default: all cores]
    #[arg(long, value_name = "N", value_parser = value_parser!(u32).range(1..))]
    threads: Option<u32>,
}

impl Resources {
    pub fn options<'a>(&self) -> SolveOptions<'a> {
        let options = SolveOptions::new().threads(self.threads.map_or(0, |count| count as usize));
        match self.seed {
            Some(seed) => options.seed(seed),
            None => options,
        }
    }
}
