//! Tests of the runtime, whose own files are exported as they are.

use crate::runtime::roots::real_roots;

#[test]
fn bisection_ends_where_sturms_counts_jump_between_adjacent_floats() {
    let polynomial = [
        0.0,
        -1.3993762209520836e158,
        1.884973677146326e189,
        1.1155424306399568e205,
        -2.118010469031163e221,
        -9.170467457839695e204,
        -8.6494939027478e173,
        1.540349105633874e156,
        -4.835939920360854e125,
        -3.441028672720891e94,
        7.25377813290271e62,
        -1.0535802171573787e31,
        1.0,
    ];
    assert!(real_roots(&polynomial).is_some_and(|(roots, _)| roots.len() <= 12));
}
