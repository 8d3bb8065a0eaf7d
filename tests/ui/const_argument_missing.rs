use straightline::prelude::*;

slp! {
    fn power<const K: usize>(x: Wire) -> Wire {
        x.pow(K)
    }
}

fn main() {
    let _ = slp!(<x> power(x));
}
