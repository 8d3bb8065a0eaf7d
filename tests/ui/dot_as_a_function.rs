use straightline::prelude::*;

fn main() {
    let _ = slp!(<u: [Wire; 2]> dot(u, u));
}
