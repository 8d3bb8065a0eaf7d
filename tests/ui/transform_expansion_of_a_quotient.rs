use straightline::prelude::*;

fn main() {
    let _ = slp!(<x, y> x / y).expand(10);
}
