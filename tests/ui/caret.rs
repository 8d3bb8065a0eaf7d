use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x, y> x ^ 2 + y);
    println!("{circuit:?}");
}
