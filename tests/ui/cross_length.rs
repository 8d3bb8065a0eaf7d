use straightline::prelude::*;

fn main() {
    let _ = slp!(<u: [Wire; 2], v: [Wire; 3]> u.cross(v));
}
