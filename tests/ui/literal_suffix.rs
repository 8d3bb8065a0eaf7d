use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x> 0.5f64 * x);
    println!("{circuit:?}");
}
