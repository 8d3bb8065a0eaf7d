use straightline::prelude::*;

fn main() {
    let circuit = slp!(<u: [Wire; 2]> u * u);
    println!("{circuit:?}");
}
