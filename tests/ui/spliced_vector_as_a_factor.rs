use straightline::prelude::*;

fn main() {
    let weights = [1_i32, 2];
    let _ = slp!(<x: [Wire; 2]> #weights * x);
}
