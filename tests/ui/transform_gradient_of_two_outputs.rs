use straightline::prelude::*;

fn main() {
    let _ = slp!(<x, y> [x, x * y]).gradient();
}
