use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x, y> if x < y { x } else { y });
    println!("{circuit:?}");
}
