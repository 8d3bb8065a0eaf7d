use straightline::prelude::*;

fn main() {
    let system = slp!(<x, y> [x / y - 2, x + y - 3]);
    let _ = solve(&system);
}
