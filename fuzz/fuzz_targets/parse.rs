//! Any bytes are either read or refused with a place. From the repository's root:
//!
//! ```sh
//! mkdir -p fuzz/corpus/parse && cp examples/systems/* fuzz/corpus/parse
//! cargo +nightly fuzz run parse -- -dict=fuzz/syntax.dict -max_len=256 -max_total_time=120
//! ```

#![no_main]

use slp_syntax::{ParseError, parse_circuit, parse_polynomial, parse_system};

fn check_report(error: ParseError, length: usize) {
    let report = error.to_string();
    assert!(error.line() <= length + 1 && error.column() <= length + 1, "{report}");
    assert!(!report.contains(|c: char| c.is_control() && c != '\n'), "{report:?}");
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    match (parse_system(bytes), parse_circuit(bytes)) {
        (Ok(system), Ok(circuit)) => {
            assert_eq!(system.variables, circuit.variables);
            assert_eq!(system.tape.input_count(), system.variables.len());
            assert!(system.equation_count <= circuit.tape.outputs().len());
            assert!(!system.tape.selects());
            for name in system.variables.iter().take(3) {
                parse_polynomial(name, &system.variables, &system.characteristic).unwrap();
            }
        }
        (Ok(_), Err(error)) => panic!("a system is also a circuit: {error}"),
        (Err(error), _) => check_report(error, bytes.len()),
    }
    let variables = ["x".to_owned(), "y".to_owned()];
    match parse_polynomial(&String::from_utf8_lossy(bytes), &variables, &7u32.into()) {
        Ok(tape) => assert!(!tape.divides()),
        Err(error) => check_report(error, bytes.len()),
    }
});
