use straightline::prelude::*;

mod plane {
    straightline::slp! {
        pub struct Point { x: Wire, y: Wire }
        pub fn parabola(t: Wire) -> Point { Point { x: t, y: t * t } }
    }
}

slp! {
    struct Point { y: Wire, x: Wire }
}

fn main() {
    let _ = slp!(<t> plane::parabola(t));
}
