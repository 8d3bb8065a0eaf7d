use straightline::prelude::*;

slp! {
    struct Point { x: Wire, x: Wire }
}

fn main() {}
