use straightline::prelude::*;

fn main() {
    let _ = slp!(<x> gradient(x * x, [x, 2]));
}
