use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x, y> x.pow(y));
    println!("{circuit:?}");
}
