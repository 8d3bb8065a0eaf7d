use straightline::prelude::*;

macro_rules! define {
    ($name:ident) => {
        slp! { fn $name(m: Matrix) -> Wire { m.trace() } }
    };
}

define!(determinant);

fn main() {
    let _ = slp!(<x> determinant([[x]]));
}
