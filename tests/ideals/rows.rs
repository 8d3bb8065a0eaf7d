use straightline::prelude::*;
use straightline::solving::{Method, SolveErrorKind};

use super::ideal;

#[test]
fn every_method_completes_a_row_with_determinant_one() {
    let field = IntegersMod::new(1_000_003).unwrap();
    for characteristic in [0, 1_000_003] {
        let text = format!("x, y\n{characteristic}\nx*y - 1, x^2 - y, y^2 + x");
        let system = System::parse(text).unwrap();
        for method in [Method::Auto, Method::Groebner, Method::Geometric] {
            let completion = ideal(&system, method).complete_row().unwrap().into_value().unwrap();
            let point = vec![5, 7];
            assert_eq!(completion.matrix().eval(&field, &point).unwrap()[0], [34, 18, 54]);
            for matrix in [completion.matrix(), completion.inverse()] {
                assert_eq!(matrix.determinant().unwrap().eval(&field, &point).unwrap(), 1);
            }
        }
    }
}

#[test]
fn a_row_with_a_zero_has_no_completion_and_inequations_are_refused() {
    for row in ["x = 0", "x = 0, y, x + y", "x^2 + 1, y", "x - x"] {
        let answer = System::parse(row).unwrap().ideal().complete_row().unwrap();
        assert!(answer.value().is_none(), "{row}");
    }
    let error = System::parse("x = 0, x != 0").unwrap().ideal().complete_row().unwrap_err();
    assert_eq!(error.kind(), SolveErrorKind::Invalid);
}
