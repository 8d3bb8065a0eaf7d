use straightline::prelude::*;

fn main() {
    let _ = slp!(<x: [Wire; 2]> x.chain([x]));
}
