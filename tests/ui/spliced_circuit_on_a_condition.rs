use straightline::prelude::*;

fn main() {
    let square = slp!(<x> x * x);
    let _ = slp!(<t> #square(t.is_zero()));
}
