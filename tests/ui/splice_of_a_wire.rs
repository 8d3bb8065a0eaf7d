use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x> #x + 1);
    println!("{circuit:?}");
}
