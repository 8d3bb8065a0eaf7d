use straightline::prelude::*;

fn main() {
    let _ = slp!(<x> if x.is_zero() { 1 } else { x }).avoid_division(1);
}
