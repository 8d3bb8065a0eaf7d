use straightline::prelude::*;

slp! {
    fn power(x: Wire, k: usize) -> Wire {
        if k == 0 { 1 } else { x * power(x, k - 1) }
    }
}

fn main() {
    let _ = power::circuit(3);
}
