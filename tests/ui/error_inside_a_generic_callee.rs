use straightline::prelude::*;

slp! {
    fn third<const N: usize>(x: [Wire; N]) -> Wire {
        x[2]
    }
}

fn main() {
    let _ = slp!(<x, y> third([x, y]));
}
