use straightline::prelude::*;

fn main() {
    let circuit = slp!(<alpha, beta> alpha * betta);
    println!("{circuit:?}");
}
