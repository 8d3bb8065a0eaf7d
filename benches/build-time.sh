#!/usr/bin/env bash
# Prints what a 10,000-gate program adds to a debug build of a new crate, with cargo's defaults.
set -euo pipefail

root=$(cd "$(dirname "$0")/.." && pwd)
crate=$root/target/build-time
mkdir -p "$crate/src"
cd "$crate"
cp "$root/Cargo.lock" .
cat > Cargo.toml <<END
[workspace]
[package]
name = "build-time"
edition = "2024"
[dependencies]
straightline = { path = "../..", default-features = false }
END

# Builds a program with this body and at least this many gates, from a cold incremental cache.
build() {
    cat > src/main.rs <<END
use straightline::prelude::*;
slp! { fn program(x: Wire, y: Wire) -> Wire { $3 } }
const _: () = assert!(program::COST.size >= $2);
fn main() {
    let value = program(&Floats, &0.0, &0.0);
    assert_eq!(value, program::circuit().eval(&Floats, &[0.0, 0.0]));
}
END
    rm -rf target/debug/incremental/build_time-*
    TIMEFORMAT="$1: %R s elapsed, %U s user"
    time cargo build --quiet
    target/debug/build-time
}

build "dependencies" 1 "x + y" 2> /dev/null
build "1 gate, the baseline" 1 "x * y"
build "10,000 gates in a loop" 10000 "let mut z = x; for _ in 0..5000 { z = z * x + y; } z"
build "10,000 gates as statements" 10000 "let z = x; $(printf 'let z = z * x + y; %.0s' {1..5000}) z"
build "10,000 gates as one sum" 10000 "y $(printf '+ %d * x ' {2..5001})"
build "1,998 gates, the most that become straight-line Rust" 1998 "(0..999).fold(x, |z, _| z * x + y)"
