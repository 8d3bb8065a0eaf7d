use straightline::prelude::*;

fn main() {
    let _ = slp!(<x> x.sqrt());
}
