use straightline::prelude::*;

slp! {
    struct Point(Wire, Wire);
}

fn main() {}
