use straightline::prelude::*;

fn main() {
    let _ = slp!(<x> [[x, 1, 2], [3, x, 4]].determinant());
}
