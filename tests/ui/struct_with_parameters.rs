use straightline::prelude::*;

slp! {
    struct State<const N: usize> { x: [Wire; N] }
}

fn main() {}
