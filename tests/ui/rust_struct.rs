use straightline::prelude::*;

struct Point {
    x: f64,
}

fn main() {
    let _ = slp!(<p: Point> p.x);
}
