use straightline::prelude::*;

fn main() {
    let _ = slp!(<x>
        let f = |t| t * t + 1;
        let f = |t| f(f(f(f(f(f(f(f(t))))))));
        let f = |t| f(f(f(f(f(f(f(f(t))))))));
        let f = |t| f(f(f(f(f(f(f(f(t))))))));
        let f = |t| f(f(f(f(f(f(f(f(t))))))));
        let f = |t| f(f(f(f(f(f(f(f(t))))))));
        let f = |t| f(f(f(f(f(f(f(f(t))))))));
        f(x)
    );
}
