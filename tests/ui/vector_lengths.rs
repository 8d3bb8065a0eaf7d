use straightline::prelude::*;

fn main() {
    let circuit = slp!(<u: [Wire; 2], v: [Wire; 3]> u + v);
    println!("{circuit:?}");
}
