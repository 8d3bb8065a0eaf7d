use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x, y> x * y == 1);
    println!("{circuit:?}");
}
