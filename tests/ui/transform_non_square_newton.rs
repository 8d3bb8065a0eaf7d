use straightline::prelude::*;

fn main() {
    let _ = slp!(<x, y, z> [x * y, z]).newton_operator();
}
