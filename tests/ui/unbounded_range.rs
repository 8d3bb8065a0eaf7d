use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x> (0..).sum(|k| x.pow(k)));
    println!("{circuit:?}");
}
