use straightline::prelude::*;

slp! {
    struct Point { x: Wire, y: Wire }
}

fn main() {
    let _ = slp!(<p: Point> p.z);
}
