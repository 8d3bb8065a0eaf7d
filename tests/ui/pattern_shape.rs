use straightline::prelude::*;

fn main() {
    let circuit = slp!(<v: [Wire; 3]> let [a, b] = v; a * b);
    println!("{circuit:?}");
}
