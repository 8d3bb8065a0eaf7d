use straightline::prelude::*;

fn main() {
    let matrix = slp!(<x> [[x, 1, 2], [3, x, 4]]);
    let _ = matrix.determinant();
}
