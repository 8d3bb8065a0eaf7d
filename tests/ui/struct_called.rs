use straightline::prelude::*;

slp! {
    struct Point { x: Wire, y: Wire }
    fn diagonal(t: Wire) -> Point { Point(t, t) }
}

fn main() {}
