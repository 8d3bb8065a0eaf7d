use straightline::prelude::*;

fn main() {
    let _ = slp!(<mut x: [Wire; 2]> x.extend([1]); x);
}
