use straightline::prelude::*;

slp! {
    fn moments<const K: usize>(x: Wire) -> [Wire; 3] {
        [x, x.pow(K)]
    }
}

fn main() {
    let _ = moments::<2, _>(&Floats, &1.0);
    let _ = moments::circuit::<2>();
}
