use straightline::prelude::*;

fn main() {
    let pair = slp!(<x> [x, x * x]);
    let _ = slp!(<t> t * #pair(t));
}
