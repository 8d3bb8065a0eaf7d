use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x> let y = x; y += 1; y);
    println!("{circuit:?}");
}
