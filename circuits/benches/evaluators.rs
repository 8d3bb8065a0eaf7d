//! The Jacobian of an arm with six joints: interpreted, prepared and compiled, against the same
//! circuit exported as Rust. That is built by `rustc` and loaded, so this needs Unix.
#![allow(unsafe_code)]

use std::ffi::CString;
use std::fmt::Debug;
use std::hint::black_box;
use std::process::Command;

use criterion::Criterion;
use straightline_circuits::emit::{Compilable, Export};
use straightline_circuits::prelude::*;

const INPUTS: usize = 12;
const OUTPUTS: usize = 36;
const PRIME: u64 = (1 << 61) - 1;

type Jacobian = Circuit<[Wire; INPUTS], [[Wire; INPUTS]; 3]>;
type Exported<T> = extern "C" fn(&[T; INPUTS], &mut [T; OUTPUTS]);

slp! {
    /// Where the tool is, from the cosine and the sine of each joint's angle.
    fn tool(angles: [Wire; 12]) -> [Wire; 3] {
        // The parameters of Denavit and Hartenberg: offset, length, and the twist's cosine and sine.
        let links = [
            [0.089, 0.05, 0, 1],
            [0.01, -0.425, 1, 0],
            [0.02, -0.392, 0.8, 0.6],
            [0.109, 0.03, 0, 1],
            [0.095, 0.04, 0.6, -0.8],
            [0.082, 0.06, 1, 0],
        ];
        let mut p = [0.1, 0.2, 0.3];
        for k in (0..6).rev() {
            let (c, s) = (angles[2 * k], angles[2 * k + 1]);
            let [offset, length, u, v] = links[k];
            let [x, y, z] = [p[0] + length, u * p[1] - v * p[2], v * p[1] + u * p[2] + offset];
            p = [c * x - s * y, s * x + c * y, z];
        }
        p
    }
}

/// Builds an export as a library. `finish` takes the outputs from what its function returns.
fn load<T>(export: Export, finish: &str) -> Exported<T> {
    let element = std::any::type_name::<T>();
    let entry = format!(
        "#[no_mangle] pub extern \"C\" fn entry(x: &[{element}; {INPUTS}], \
         y: &mut [{element}; {OUTPUTS}]) {{ *y = exported(x){finish}; }}"
    );
    let stem = format!("{}/exported_{element}", env!("CARGO_TARGET_TMPDIR"));
    let (source, library) = (format!("{stem}.rs"), format!("{stem}.so"));
    std::fs::write(&source, export.rust("exported").unwrap() + &entry).unwrap();
    let flags =
        ["-Copt-level=3", "-Ccodegen-units=1", "--crate-type=cdylib", &source, "-o", &library];
    assert!(Command::new("rustc").args(flags).status().unwrap().success());
    let library = CString::new(library).unwrap();
    // SAFETY: the library is the one just built, it is never closed, and `entry` has this type.
    unsafe {
        let handle = libc::dlopen(library.as_ptr(), libc::RTLD_NOW);
        assert!(!handle.is_null());
        std::mem::transmute::<*mut libc::c_void, Exported<T>>(libc::dlsym(
            handle,
            c"entry".as_ptr(),
        ))
    }
}

fn compare<R: Compilable<Elem: PartialEq + Debug> + Copy>(
    criterion: &mut Criterion,
    name: &str,
    (circuit, ring): (&Jacobian, R),
    exported: Exported<R::Elem>,
    point: [R::Elem; INPUTS],
) {
    let mut prepared = circuit.prepare(ring);
    let mut compiled = prepared.compile().unwrap();
    let mut flat = [ring.zero(); OUTPUTS];
    exported(&point, &mut flat);
    for value in [circuit.eval(&ring, &point), prepared.eval(&point), compiled.eval(&point)] {
        assert_eq!(value.unwrap().as_flattened(), flat);
    }

    let mut group = criterion.benchmark_group(format!("{name}, {} gates", circuit.size()));
    macro_rules! time {
        ($name:literal, $call:expr) => {
            // By value, the harness would copy a large result, and be timed for it.
            group.bench_function($name, |bencher| bencher.iter(|| _ = black_box(&$call)));
        };
    }
    let point = || black_box(&point);
    time!("exported", exported(point(), &mut flat));
    time!("compiled, flat", compiled.eval_flat(point(), black_box(&mut flat)));
    time!("compiled, shaped", compiled.eval(point()));
    time!("prepared, flat", prepared.eval_flat(point(), black_box(&mut flat)));
    time!("prepared, shaped", prepared.eval(point()));
    time!("interpreted", circuit.eval(&ring, point()));
    time!("compiling", prepared.compile());
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    let circuit: Jacobian = tool::circuit().jacobian().unwrap();

    let point = std::array::from_fn(|k| (k as f64).cos());
    compare(&mut criterion, "f64", (&circuit, Floats), load(circuit.export(), ""), point);

    let field = IntegersMod::new(black_box(PRIME)).unwrap();
    let point = std::array::from_fn(|k| field.pow(&3, 100 + k as u64));
    let exported = load(circuit.export().modulo(PRIME).unwrap(), ".unwrap()");
    compare(&mut criterion, "prime field", (&circuit, field), exported, point);
    criterion.final_summary();
}
