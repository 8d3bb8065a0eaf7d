use straightline::prelude::*;

struct Arm {
    length: i32,
}

fn main() {
    let arm = Arm { length: 2 };
    let _ = slp!(<x> #arm.lenght * x);
}
