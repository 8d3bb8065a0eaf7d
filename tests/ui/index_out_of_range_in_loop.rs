use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x: [Wire; 3]> (0..3).sum(|i| x[i] * x[i + 1]));
    println!("{circuit:?}");
}
