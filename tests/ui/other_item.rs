use straightline::prelude::*;

slp! {
    enum Side { Left, Right }
}

fn main() {}
