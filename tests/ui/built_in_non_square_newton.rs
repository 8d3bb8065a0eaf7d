use straightline::prelude::*;

fn main() {
    let _ = slp!(<x, y> newton_step(x * y, [x, y]));
}
