use straightline::prelude::*;

fn main() {
    let angle = 0.5_f64;
    let _ = slp!(<x> #angle.cos() * x);
}
