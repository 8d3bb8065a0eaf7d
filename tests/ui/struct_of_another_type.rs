use straightline::prelude::*;

slp! {
    struct Point { x: Wire }
    struct Force { x: Wire }
    fn pull(p: Point) -> Force { p }
}

fn main() {}
