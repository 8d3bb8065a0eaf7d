use straightline::prelude::*;

fn main() {
    let _ = slp!(<x, y> gradient([x * y, x], x));
}
