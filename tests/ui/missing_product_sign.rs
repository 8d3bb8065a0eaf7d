use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x> 2x + 1);
    println!("{circuit:?}");
}
