use straightline::prelude::*;

fn main() {
    let _ = slp!(<x, y> newton_step(y * y, x));
}
