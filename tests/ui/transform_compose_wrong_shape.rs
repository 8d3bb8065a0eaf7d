use straightline::prelude::*;

fn main() {
    let _ = slp!(<x, y> x * y).compose(&slp!(<t> [t, t, t]));
}
