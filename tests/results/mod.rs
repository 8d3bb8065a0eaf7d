//! Reading answers, computing with them exactly, and putting them back in.

mod access;
#[cfg(feature = "serde")]
mod json;
#[cfg(feature = "serde")]
mod spoilt;
mod values;

use straightline::{Solutions, System};

fn system(text: &str) -> System {
    text.parse().unwrap()
}

fn solved(text: &str) -> Solutions {
    system(text).solve().unwrap()
}
