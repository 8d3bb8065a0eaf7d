use straightline::prelude::*;

fn main() {
    let direction = [1, 2];
    let _ = slp!(<t> t * #direction);
}
