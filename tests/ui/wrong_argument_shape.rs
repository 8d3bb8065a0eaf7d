use straightline::prelude::*;

slp! {
    fn norm(x: Wire, y: Wire) -> Wire {
        x * x + y * y
    }
}

fn main() {
    let _ = slp!(<v: [Wire; 2]> norm(v, 1));
}
