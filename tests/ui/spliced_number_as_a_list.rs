use straightline::prelude::*;

fn main() {
    let shift = 1_i32;
    let _ = slp!(<x: [Wire; 2]> x - #shift);
}
