use straightline::prelude::*;

fn main() {
    let _ = slp!(<x> let mut sum = x; let add = |t| sum += t; add(x); sum);
}
