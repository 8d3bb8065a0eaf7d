use std::path::Path;
use std::process::Command;

use slp_core::Ring;
use slp_core::kind::{Network, Polynomial};
use slp_core::rings::{Floats, IntegersMod, Rationals};
use straightline::emit::{CircuitFile, ExportError};
use straightline::prelude::*;

use super::random::{Flat, flat, for_seeds};

#[test]
fn a_saved_circuit_loads_with_the_same_values_and_cost() {
    for_seeds(200, |random| {
        let f =
            random.circuit::<Network>(3, 3, 20).with_input_names(["t4", "t_5", "α[1][2]"]).unwrap();
        let file = CircuitFile::parse(f.export().circuit_file().unwrap()).unwrap();
        let loaded = file.circuit::<Network>().unwrap();
        assert_eq!((loaded.cost(), loaded.input_names()), (f.cost(), f.input_names()));
        let point = random.point(3);
        assert_eq!(loaded.eval(&Rationals, &point), f.eval(&Rationals, &point));
        assert_eq!(
            file.circuit::<Polynomial>().is_ok(),
            !f.tape().divides() && !f.tape().selects()
        );

        let file = CircuitFile::parse(f.export().modulo(101_u32).unwrap().circuit_file().unwrap());
        assert_eq!(*file.unwrap().characteristic(), 101_u32.into());
    });
}

#[test]
fn circuits_without_gates_or_outputs_survive_a_file() {
    let constants = flat::<Polynomial>(1, |ring, x| vec![ring.small(7), x[0], ring.small(-2)]);
    for f in [constants, flat(1, |_, x| x), flat(2, |_, _| Vec::new())] {
        let file = CircuitFile::parse(f.export().circuit_file().unwrap()).unwrap();
        assert_eq!(file.circuit::<Polynomial>().unwrap().is_identical_to(&f), Ok(true));
    }
}

fn run(command: &mut Command) -> String {
    let output = command.output().unwrap_or_else(|error| panic!("{command:?}: {error}"));
    assert!(output.status.success(), "{command:?}: {}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// Two programs that must print the same lines.
#[derive(Default)]
struct Programs {
    rust: [String; 2],
    c: [String; 2],
    expected: String,
}

impl Programs {
    fn define(&mut self, export: straightline::emit::Export<'_>) -> String {
        let name = format!("f{}", self.rust[0].len());
        self.rust[0] += &export.rust(&name).unwrap();
        self.c[0] += &export.c(&name).unwrap();
        name
    }

    fn floats(&mut self, f: &Flat<Network>, [a, b]: [f64; 2]) {
        let Ok(y) = f.eval(&Floats, &vec![a, b]) else { return };
        let name = self.define(f.export());
        self.expected += &format!("{} {}\n", y[0].to_bits(), y[1].to_bits());
        self.rust[1] += &format!("show(Some({name}(&[{a:?}, {b:?}]).map(f64::to_bits)));\n");
        self.c[1] += &format!("{name}((double[]){{{a:?}, {b:?}}}, y.real); show(1, y.word);\n");
    }

    fn residues(&mut self, f: &Flat<Network>, prime: u64, points: &[[u64; 2]]) {
        let name = self.define(f.export().modulo(prime).unwrap());
        for &[a, b] in points {
            self.expected += &match f.eval(&IntegersMod::new(prime).unwrap(), &vec![a, b]) {
                Ok(y) => format!("{} {}\n", y[0] % prime, y[1] % prime),
                Err(_) => "undefined\n".to_owned(),
            };
            self.rust[1] += &format!("show({name}(&[{a}, {b}]));\n");
            self.c[1] += &format!("show({name}((uint64_t[]){{{a}u, {b}u}}, y.word), y.word);\n");
        }
    }

    fn check(&self, folder: &Path) {
        let ([functions, calls], binary) = (&self.rust, folder.join("program"));
        let rust = format!(
            "{functions}fn show(y: Option<[u64; 2]>) {{ match y {{ \
             Some([a, b]) => println!(\"{{}} {{}}\", a, b), None => println!(\"undefined\") }} }}\n\
             fn main() {{\n{calls}}}\n"
        );
        let [functions, calls] = &self.c;
        let c = format!(
            "#include <inttypes.h>\n#include <stdio.h>\n{functions}\
             static void show(int defined, const uint64_t *y) {{\n\
             if (defined) printf(\"%\" PRIu64 \" %\" PRIu64 \"\\n\", y[0], y[1]);\n\
             else puts(\"undefined\");\n}}\n\
             int main(void) {{\nunion {{ double real[2]; uint64_t word[2]; }} y;\n{calls}}}\n"
        );
        let c_flags = "-std=c99 -pedantic -Wall -Wextra -Werror -ffp-contract=off";
        for (compiler, flags, file, text) in
            [("rustc", "--edition 2024 -D warnings", "main.rs", rust), ("cc", c_flags, "main.c", c)]
        {
            std::fs::write(folder.join(file), text).unwrap();
            run(Command::new(compiler)
                .args(flags.split(' '))
                .arg(folder.join(file))
                .arg("-o")
                .arg(&binary));
            assert_eq!(run(&mut Command::new(&binary)), self.expected, "{compiler}");
        }
    }
}

const AWKWARD_NAMES: [&str; 2] = ["a\"]; b [label=\"&lt;\\", "*/\n#error ??/"];

#[test]
fn exported_rust_and_c_compile_without_warnings_and_compute_the_same() {
    let mut programs = Programs::default();
    for_seeds(24, |random| {
        let f = random.circuit::<Network>(2, 2, 30).with_input_names(AWKWARD_NAMES).unwrap();
        programs.floats(&f, [0.375, -1.7]);
        let prime = [2, 7, (1 << 61) - 1, u64::MAX - 58][random.below(4)];
        programs.residues(&f, prime, &[[0, 1], [3, 5], [prime - 1, u64::MAX], [1 << 60, 12345]]);
    });
    let undefined = programs.expected.matches("undefined").count();
    assert!(undefined > 5 && programs.expected.lines().count() > undefined + 60);
    programs.check(tempfile::tempdir().unwrap().path());
}

#[test]
fn graphviz_has_every_gate_and_keeps_names_as_text() {
    let f = flat::<Polynomial>(2, |ring, x| vec![ring.sub(&x[0], &x[1])]);
    let expected = r#"digraph circuit {
  node [shape=circle];
  g0 [label="a\"]; b [label=\"&amp;lt;\\", shape=box];
  g1 [label="*/ #error ??/", shape=box];
  g2 [label="-"];
  g0 -> g2 [label="+"];
  g1 -> g2 [label="-"];
  out0 [label="output 0", shape=box, style=bold];
  g2 -> out0;
}
"#;
    assert_eq!(f.with_input_names(AWKWARD_NAMES).unwrap().export().graphviz(), expected);
}

#[test]
fn what_a_format_cannot_hold_is_an_error() {
    let f = flat::<Polynomial>(2, |ring, x| vec![ring.div(&x[0], &ring.small(3)).unwrap()]);
    for names in [AWKWARD_NAMES, ["x", "x"], ["x", "ifzero"], ["x", ""]] {
        let outcome = f.clone().with_input_names(names).unwrap().export().circuit_file();
        assert!(matches!(outcome, Err(ExportError::InputName(_))), "{names:?}");
    }
    let constant = flat::<Polynomial>(0, |ring, _| vec![ring.one()]);
    assert_eq!(constant.export().circuit_file(), Err(ExportError::NoInputs));
    for name in ["", "1f", "f(){}", "static", "é"] {
        assert!(f.export().rust(name).is_err() && f.export().c(name).is_err(), "{name}");
    }
    assert!(matches!(f.export().modulo(4_u32), Err(ExportError::NotPrime(_))));
    assert!(matches!(f.export().modulo(3_u32), Err(ExportError::Constant(_))));
    assert_eq!(f.export().modulo(u128::MAX >> 1).unwrap().c("f"), Err(ExportError::LargeModulus));
}

#[test]
#[cfg(feature = "cli")]
fn inspect_prints_costs_and_exports() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("circuit.slp");
    std::fs::write(&path, "x, y\n7\nu := x*y + 1,\nu^2,\nifzero(x, 0, u/x)\n").unwrap();
    let inspect = |flags: &[&str]| {
        let mut command = Command::new(env!("CARGO_BIN_EXE_slp"));
        command.arg("inspect").arg(&path).args(flags);
        command
    };
    let report = run(&mut inspect(&[]));
    assert!(include_str!("../../docs/transformers.md").contains(&report), "{report}");
    let json = run(&mut inspect(&["--json"]));
    assert!(include_str!("../../docs/transformers.md").contains(&json), "{json}");
    assert!(run(&mut inspect(&["--emit", "circuit"])).starts_with("x, y\n7\nt2 := x * y,\n"));
    assert!(
        run(&mut inspect(&["--emit", "rust", "--name", "g"])).contains("pub fn g(x: &[u64; 2])")
    );
    assert!(run(&mut inspect(&["--emit", "c"])).contains("int circuit(const uint64_t *x"));
    assert!(run(&mut inspect(&["--emit", "graphviz"])).starts_with("digraph"));
    for flags in
        [&["--emit", "c", "--name", "int"][..], &["--emit", "c", "--json"], &["--name", "g"]]
    {
        assert_eq!(inspect(flags).output().unwrap().status.code(), Some(2), "{flags:?}");
    }
}
