use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x> (0..2_000_000).sum(|_| x));
    println!("{circuit:?}");
}
