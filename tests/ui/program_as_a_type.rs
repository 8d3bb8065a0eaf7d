use straightline::prelude::*;

slp! {
    fn Unit(t: Wire) -> Wire { t }
    fn same(t: Unit) -> Wire { t }
}

fn main() {}
