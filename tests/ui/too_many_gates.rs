use straightline::prelude::*;

fn main() {
    let circuit = slp!(<x> (0..60_000).fold(x, |y, _| y * y + x));
    println!("{circuit:?}");
}
