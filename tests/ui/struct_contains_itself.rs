use straightline::prelude::*;

slp! {
    struct Chain { next: Vec<Chain> }
}

fn main() {}
