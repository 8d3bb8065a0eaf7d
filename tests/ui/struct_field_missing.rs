use straightline::prelude::*;

slp! {
    struct Point { x: Wire, y: Wire }
}

fn main() {
    let _ = slp!(<t> Point { x: t });
}
