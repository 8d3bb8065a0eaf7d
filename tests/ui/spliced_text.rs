use straightline::prelude::*;

fn main() {
    let rate = "0.5";
    let _ = slp!(<x> #rate * x);
}
