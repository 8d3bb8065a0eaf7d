use straightline::prelude::*;

fn main() {
    let circuit = slp!(<a: [[Wire; 3]; 2]> a.trace());
    println!("{circuit:?}");
}
