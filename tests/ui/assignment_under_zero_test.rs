use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x> let mut y = 1; if x.is_zero() { y = 2; } y);
    println!("{circuit:?}");
}
