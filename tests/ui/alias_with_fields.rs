use straightline::prelude::*;

slp! {
    type Pair = [Wire; 2];
    fn twice(t: Wire) -> Pair { Pair { x: t } }
}

fn main() {}
