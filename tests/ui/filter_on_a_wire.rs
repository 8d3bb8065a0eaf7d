use straightline::prelude::*;

fn main() {
    let _ = slp!(<x: [Wire; 3]> x.filter(|item| item.is_zero()).sum());
}
