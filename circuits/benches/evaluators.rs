//! The Jacobians of two robot arms: interpreted, prepared and compiled, against the same
//! circuit exported as Rust. That is built by `rustc` and loaded, so this needs Unix.
#![allow(unsafe_code)]

use std::ffi::CString;
use std::fmt::Debug;
use std::hint::black_box;
use std::process::Command;

use criterion::Criterion;
use straightline_circuits::emit::{Compilable, Export};
use straightline_circuits::prelude::*;

const PRIME: u64 = (1 << 61) - 1;

type Jacobian<const N: usize, const M: usize> = Circuit<[Wire; N], [[Wire; N]; M]>;
type Exported<T, const N: usize, const M: usize> = extern "C" fn(&[T; N], &mut [[T; N]; M]);

slp! {
    /// The equations of an arm with three joints. Its Jacobian has more entries than gates.
    fn arm(angles: [Wire; 6]) -> [Wire; 6] {
        let [c1, s1, c2, s2, c3, s3] = angles;
        let reach = c2 + 0.75 * (c2 * c3 - s2 * s3);
        let height = s2 + 0.75 * (s2 * c3 + c2 * s3);
        [c1 * c1 + s1 * s1, c2 * c2 + s2 * s2, c3 * c3 + s3 * s3, reach * c1, reach * s1, height]
    }

    /// Where the tool of an arm with six joints is, from the cosine and the sine of each joint's angle.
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
fn load<T, const N: usize, const M: usize>(export: Export, finish: &str) -> Exported<T, N, M> {
    let element = std::any::type_name::<T>();
    let entry = format!(
        "#[no_mangle] pub extern \"C\" fn entry(x: &[{element}; {N}], \
         y: &mut [{element}; {N} * {M}]) {{ *y = exported(x){finish}; }}"
    );
    let stem = format!("{}/exported_{element}_{N}", env!("CARGO_TARGET_TMPDIR"));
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
        std::mem::transmute::<*mut libc::c_void, Exported<T, N, M>>(libc::dlsym(
            handle,
            c"entry".as_ptr(),
        ))
    }
}

fn compare<R: Compilable<Elem: PartialEq + Debug> + Copy, const N: usize, const M: usize>(
    criterion: &mut Criterion,
    name: &str,
    (circuit, ring): (&Jacobian<N, M>, R),
    exported: Exported<R::Elem, N, M>,
    point: [R::Elem; N],
) {
    let mut prepared = circuit.prepare(ring);
    let mut compiled = prepared.compile().unwrap();
    let mut rows = [[ring.zero(); N]; M];
    exported(&point, &mut rows);
    for value in [circuit.eval(&ring, &point), prepared.eval(&point), compiled.eval(&point)] {
        assert_eq!(value, Ok(rows));
    }

    let mut group = criterion.benchmark_group(format!("{name}, {} gates", circuit.size()));
    macro_rules! time {
        ($name:literal, $call:expr) => {
            // By value, the harness would copy a large result, and be timed for it.
            group.bench_function($name, |bencher| bencher.iter(|| _ = black_box(&$call)));
        };
    }
    let point = || black_box(&point);
    time!("exported", exported(point(), &mut rows));
    time!("compiled, flat", compiled.eval_flat(point(), black_box(rows.as_flattened_mut())));
    time!("compiled, shaped", compiled.eval(point()));
    time!("prepared, flat", prepared.eval_flat(point(), black_box(rows.as_flattened_mut())));
    time!("prepared, shaped", prepared.eval(point()));
    time!("interpreted", circuit.eval(&ring, point()));
    time!("compiling", prepared.compile());
}

fn both_rings<const N: usize, const M: usize>(criterion: &mut Criterion, circuit: Jacobian<N, M>) {
    let point = std::array::from_fn(|k| (k as f64).cos());
    compare(criterion, "f64", (&circuit, Floats), load(circuit.export(), ""), point);

    let field = IntegersMod::new(black_box(PRIME)).unwrap();
    let point = std::array::from_fn(|k| field.pow(&3, 100 + k as u64));
    let exported = load(circuit.export().modulo(PRIME).unwrap(), ".unwrap()");
    compare(criterion, "prime field", (&circuit, field), exported, point);
}

fn main() {
    let mut criterion = Criterion::default().configure_from_args();
    both_rings(&mut criterion, arm::circuit().jacobian().unwrap());
    both_rings(&mut criterion, tool::circuit().jacobian().unwrap());
    criterion.final_summary();
}
