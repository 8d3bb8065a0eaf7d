use std::fmt::Write;

use slp_core::BigRational;
use slp_syntax::{is_name, parse_circuit, parse_polynomial, parse_system};

use crate::{integer, values};

#[track_caller]
fn assert_reads(bytes: &[u8], variables: &[&str], expected: &[&str]) {
    let text = String::from_utf8_lossy(bytes);
    let file = parse_system(bytes).unwrap_or_else(|error| panic!("{text}\n{error}"));
    assert_eq!(file.variables, variables, "{text}");
    let expected: Vec<BigRational> = expected.iter().map(|value| value.parse().unwrap()).collect();
    assert_eq!(values(&file.tape, &[3, 5, 7, 11][..variables.len()]), expected, "{text}");
}

#[test]
fn one_system_in_many_spellings() {
    for text in [
        "x,y\n0\nx^2+y^2-4,\nx*y-1",
        "x, y,\r\n0,\r\n\r\nx**2 + y**2 == 4,\r\nx*y = 1,\r\n\u{1A}",
        "# title\rx y\r0 # Q\rx^2+y^2-4; # first\rx*y-1;",
        "x,\ny\n0\nx^2 +\ny^2\n-4,\nx\n*y-1",
        "x,y\n0\nr := x^2+y^2,\nr-4, x*y-1",
        "2\n x**2 + y**2\n-4.0E+00;\n x*y - 1;\nTITLE : i ( $ ;",
        " 2 2\nx^2+y^2-4;x*y-1;",
        "y² + x² = 4\n\nx·y − 1\n",
        "x^2+y^2-4\n-1+x*y",
        "x^2 + (y^2\n- 4)\nx×y\n= 1",
        "[x^(2) + y^{2} - 4,\u{A0}x*y - 1];",
        "x^2 + y^2 = 0x4, x*y = 0x1E - 0X1d",
        "r := x^2 + y^2\nr = 4\nx*y = 1",
    ] {
        assert_reads(text.as_bytes(), &["x", "y"], &["30", "14"]);
    }
}

#[test]
fn numbered_names_and_hexadecimal_primes() {
    assert_reads(b"x + x1 - x2", &["x", "x1", "x2"], &["1"]);
    assert_reads(b"x*x2", &["x", "x2"], &["15"]);
    assert_eq!(parse_system(b"x\n0x10001\nx").unwrap().characteristic, 65537u32.into());
}

#[test]
fn encodings() {
    let text = "α,y\n0\nα² − y # é\n";
    let marked = format!("\u{FEFF}{text}");
    let mut files = vec![marked.clone().into_bytes()];
    for text in [text, &marked] {
        files.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        files.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
    }
    files.push(marked.chars().map(u32::from).flat_map(u32::to_le_bytes).collect());
    files.push(marked.chars().map(u32::from).flat_map(u32::to_be_bytes).collect());
    for bytes in files {
        assert_reads(&bytes, &["α", "y"], &["4"]);
    }
    assert_reads(b"x # B\xE9zout \x85 \xE9\n0\nx - 1", &["x"], &["2"]);
}

#[test]
fn expressions_at_three_and_five() {
    for (text, value) in [
        ("2x", "6"),
        ("2x^2y", "90"),
        ("2(x+1)(y-1)x", "96"),
        ("x²y¹⁰", "87890625"),
        ("-x^2", "-9"),
        ("x - -y*-2", "-7"),
        ("x/2/3*y", "5/2"),
        ("x^1/2", "3/2"),
        ("0.1 + .25 + 2. + 1e-3 + 1.5E+2 + 1e−1", "152451/1000"),
        ("x + x + x*y - y*x", "6"),
        ("2^-2 + x^2.0 + 0^0", "41/4"),
        ("(-2/3)^3", "-8/27"),
        ("18446744073709551616 - 9223372036854775809*x", "-9223372036854775811"),
    ] {
        assert_reads(format!("x,y\n0\n{text}").as_bytes(), &["x", "y"], &[value]);
    }
}

#[test]
fn orders_of_variables() {
    assert_reads(b"x10 - x2\nx1 = 1\nw*2", &["w", "x1", "x2", "x10"], &["4", "4", "6"]);
    assert_reads(b"x[10] - x[9] + a[1,2]", &["a[1,2]", "x[9]", "x[10]"], &["5"]);
    assert_reads(b"2\nz - e;\n1e-1*e*a;", &["z", "e", "a"], &["-2", "7/2"]);
    assert_reads(b"x\n0\n", &["x"], &[]);
    assert!(is_name("_x[1]") && !is_name("x y") && !is_name("2x") && !is_name(""));
}

#[test]
fn inequations_and_divisors_follow_the_equations() {
    let text = b"x,y\n0\nx != 1, 0/y + x^-1, u := 1/(x+y), y/y";
    assert_reads(text, &["x", "y"], &["1/3", "1", "2", "5", "3", "8"]);
    assert_eq!(parse_system(text).unwrap().equation_count, 2);
}

#[test]
fn constants_fold_in_the_prime_field() {
    let file = parse_circuit(b"x\n7\nifzero(3+4, x, 1), x^7, 3^1000000000, 1/3 + 2/3 + 6").unwrap();
    assert_eq!(values(&file.tape, &[2]), [2, 128, 4, 0].map(integer));
}

#[test]
fn a_circuit_selects_and_keeps_its_order() {
    let file = parse_circuit(b"x,y\n0\nx != 1, 2*ifzero(x - 3, y, (x))^2, 1/y").unwrap();
    assert_eq!(values(&file.tape, &[3, 1]), [2, 2, 1].map(integer));
    assert_eq!(values(&file.tape, &[4, 1]), [3, 32, 1].map(integer));
}

#[test]
fn one_polynomial() {
    let variables = ["x".to_owned(), "y".to_owned()];
    let read = |text| parse_polynomial(text, &variables, &0u32.into());
    assert_eq!(values(&read("2x - y/5").unwrap(), &[3, 5]), [integer(5)]);
    for text in ["", "x/y", "x^-1", "x, y", "z", "x = 1"] {
        assert!(read(text).is_err(), "{text}");
    }
}

/// Found by fuzzing: the gcd of two long integers of equal length ran out of scratch space.
#[test]
fn long_fractions_fold() {
    let file = parse_system(b"562-.562-.531-.2-.562**53531-.2-.562**53").unwrap();
    assert_eq!(file.equation_count, 1);
}

#[test]
fn long_and_deep_files_load() {
    let mut text = String::from("u0\n0\n");
    for step in 0..500_000 {
        writeln!(text, "u{} := u{step}*u0 + u0,", step + 1).unwrap();
    }
    text += "u500000";
    assert_eq!(parse_circuit(text.as_bytes()).unwrap().tape.gates().len(), 1_000_001);

    let nested = format!("{}x{}", "(1+".repeat(100_000), ")".repeat(100_000));
    assert_reads(nested.as_bytes(), &["x"], &["100003"]);
}
