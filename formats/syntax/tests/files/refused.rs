use slp_syntax::{limits, parse_circuit, parse_system};

#[test]
fn each_fault_has_its_cause_and_place() {
    for (text, line, column, cause) in [
        ("", 1, 1, "empty"),
        ("x,y\n0\nx+y\nx-y", 3, 4, "comma is missing"),
        ("x,y\r\n0\r\nx+2\r\n(x-y)", 3, 4, "comma is missing"),
        ("x,y\n0\nx+y-4\n-x*y+1", 4, 1, "could start an equation"),
        ("x+y\n  - 4\nx*y", 2, 3, "could start an equation"),
        ("x+y\n-4,\nx*y", 2, 1, "could start an equation"),
        ("x^2+y^2\n-4\nx*y-1", 2, 1, "could start an equation"),
        ("x - 1_000", 1, 6, "more digits"),
        ("x,y\n0\nx y", 3, 3, "product needs"),
        ("x,y\n0\n1/2x", 3, 4, "multiply or divide"),
        ("x,y\n0\nx^2^3", 3, 4, "power of a power"),
        ("x,y\n0\nx - 0,5", 3, 5, "one number or two"),
        ("x,y\n0\n(x - 0,5)", 3, 6, "one number or two"),
        ("x,e\n0\nx - 2e-3", 3, 5, "could be a number"),
        ("x,y\n0\nxy", 3, 1, "`x*y`"),
        ("x+y-1\nxy-1", 2, 1, "one variable or a product"),
        ("x3-2x+1", 1, 1, "`x^3`"),
        ("x,y\n0\nx2*y", 3, 1, "`x^2`"),
        ("x1 + 0x1", 1, 6, "could be a number"),
        ("x = 0b101", 1, 5, "a number or a product"),
        ("x = 0x10_00", 1, 5, "a number or a product"),
        ("x^2 = 2 mod 7", 1, 9, "prime field"),
        ("x\n0xF\nx", 2, 1, "not a prime"),
        ("α,y\n0\nα + z", 3, 5, "unknown name `z`"),
        ("x,y,x\n0\nx", 1, 5, "declared twice"),
        ("x,2y\n0\nx", 1, 3, "name of a variable"),
        ("x\n0\nx := 1", 3, 1, "already taken"),
        ("u+1\nu := x", 1, 1, "before it is defined"),
        ("x,y\nx+y,\nx-y", 2, 1, "expected the characteristic"),
        ("x\n-7\nx", 2, 1, "expected the characteristic"),
        ("x\n91\nx", 2, 1, "not a prime"),
        ("x\n1\nx", 2, 1, "not a prime"),
        ("x\n7\nx/14", 3, 3, "divisible by the characteristic"),
        ("x\n7\n7/(3+4)", 3, 3, "divisible by the characteristic"),
        ("x\n5\nx - 0.1", 3, 5, "divisible by the characteristic"),
        ("x\n0\n1/(x-x)", 3, 3, "division by zero"),
        ("x\n0\nx^0.5", 3, 3, "whole number"),
        ("x\n0\nx^(1/2)", 3, 5, "whole number"),
        ("x\n0\nx^", 3, 3, "whole number"),
        ("xⁿ - 1", 1, 2, "U+207F"),
        ("sin(x) = 1", 1, 1, "not a function"),
        ("x\n0\nifzero(x, 1, 2)", 3, 1, "only a circuit"),
        ("x\n0\n2*(x+1", 3, 3, "not closed"),
        ("x\n0\nx+1)", 3, 4, "closes nothing"),
        ("x\n0\nx +\n", 3, 4, "end of the input"),
        ("x\n0\nx,,x", 3, 3, "found `,`"),
        ("x\n0\nx = 1 = 2", 3, 7, "at most one"),
        ("x\n0\nx >= 1", 3, 3, "inequalities"),
        ("1\nx + (1.0 + 2.0*i);", 2, 16, "adjoin i"),
        ("1\nx + 1.0D+00;", 2, 8, "exponent or a factor"),
        ("3\nx;\ny;", 1, 1, "announces"),
        ("2 3\nx;\ny;", 1, 3, "2 unknowns"),
        ("1\nx+y\nx-y;", 2, 4, "`;` is missing"),
    ] {
        let error = parse_system(text.as_bytes()).expect_err(text);
        assert!(error.to_string().contains(cause) && !error.is_limit(), "{text}\n{error}");
        assert_eq!((error.line(), error.column()), (line, column), "{text}\n{error}");
    }
    assert!(parse_system(b"x\xB2 - 1").unwrap_err().message().contains("UTF-8"));
    for text in ["ifzero(x)", "ifzero(x, 1)", "ifzero(x, 1, 2, 3)"] {
        assert!(parse_circuit(text.as_bytes()).unwrap_err().message().contains("three"), "{text}");
    }
}

#[test]
fn limits_are_told_apart() {
    for text in [
        "x^1000000001".to_owned(),
        "x^99999999999999999999999".to_owned(),
        "x - 1e999999999999".to_owned(),
        "x - 1e-999999".to_owned(),
        "x - (9^9999)^9999".to_owned(),
        format!("x - {}", "7".repeat(400_000)),
        format!("c := 2^1000000\n{}", "c*x\n".repeat(3000)),
        format!("x\n{}\nx", "1".repeat(6000)),
        format!("{}x", "(".repeat(limits::NESTING + 1)),
    ] {
        let error = parse_system(text.as_bytes()).unwrap_err();
        assert!(error.is_limit() && error.to_string().len() < 400, "{error}");
    }
}

#[test]
fn the_report_shows_the_text() {
    let error = parse_system(b"x, y\n0\nx^2 +\tzed*y, # \x1B[2J\n").unwrap_err().in_file("arm.ms");
    let expected = "\
unknown name `zed`
 --> arm.ms:3:7
  |
3 | x^2 + zed*y, # \u{FFFD}[2J
  |       ^^^
  = help: declare it on the first line, or define it earlier with `:=`";
    assert_eq!(error.to_string(), expected);
}
