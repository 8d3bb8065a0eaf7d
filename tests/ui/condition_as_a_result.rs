use straightline::prelude::*;

slp! {
    fn orthogonal(u: &[Wire], v: &[Wire]) -> Wire {
        u.dot(v).is_zero()
    }
}

fn main() {}
