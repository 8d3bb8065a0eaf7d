//! Relations are checked by ideal membership, and so by cofactors that are verified.

use rand::SeedableRng;
use straightline::varieties::NoetherPosition;

use super::*;

/// A proof of the position: each other variable has a monic relation in the ideal, and the free
/// ones are as many as the dimension.
fn check(system: &System, seed: u64) -> NoetherPosition<'static> {
    let position = seeded(system, seed).noether_position().unwrap().unwrap();
    let (free, relations) = (position.free().len(), position.relations().unwrap());
    assert_eq!(Some(free), system.solve().unwrap().dimension());
    assert_eq!(free + relations.len(), system.variables().len());
    for (name, relation) in relations {
        let top = relation.terms().map(|term| term.1[free]).max().unwrap();
        let mut leading = relation.terms().filter(|term| term.1[free] == top);
        assert!(top > 0 && leading.all(|term| term.1.iter().sum::<u32>() == top), "{relation}");
        let g = position.system().polynomial(&relation.to_string()).unwrap();
        let ideal = position.system().ideal();
        let is_member = match ideal.member(&g) {
            Ok(answer) => answer.value().is_some(),
            // With inequations there is no ideal to ask.
            Err(_) => ideal.radical_member(&g).unwrap().into_value(),
        };
        assert!(is_member, "seed {seed}, {name}: {relation}");
    }
    position
}

#[test]
fn variables_change_only_where_they_must() {
    for (statements, free, changes) in [
        ("y = x^2, z = x^3", "x", 0),
        ("x = z^2, y = z^5", "x", 0),
        ("x = y*z", "y z", 0),
        ("x^2, x*y, z - y^2", "y", 0),
        ("x^2 = 2, y^2 = x, z^3", "", 0),
        ("0", "x y z", 0),
        ("x*(y - x^2), z, x != 0", "x", 0),
        ("x*y = 1, z", "x_", 1),
        ("x*(y - 1), z", "x_", 1),
        ("(x*y - 1)^2, z^2", "x_", 1),
        ("x*y*z = 1", "x_ y_", 2),
        // The plane alone would need no change, but the line stands upright on it.
        ("x*z, y*z", "", 1),
    ] {
        for (characteristic, seed) in FIELDS.into_iter().zip(0..) {
            let position = check(&system("x, y, z", characteristic, statements), seed);
            assert_eq!(position.changes().len(), changes, "{statements}");
            assert!(free.is_empty() || position.free().join(" ") == free, "{statements}");
        }
    }
}

#[test]
fn a_pole_at_a_branch_point_is_seen() {
    for (variables, statements) in [
        ("x, y, z", "x*y = 1, z*(x - 1) = 1"),
        ("x, y, z", "y^2 = x, y*z = 1"),
        ("x, y, z", "z^2 = x, y*z = 1"),
        ("x, y, z", "z^3 = x, y*z^2 = 1"),
        ("x, y, z, u", "u*z^2 = 1, y*(u + x) = 2*z^2"),
    ] {
        for seed in 0..6 {
            check(&system(variables, FIELDS[seed as usize % 3], statements), seed);
        }
    }
}

#[test]
fn random_ideals_get_a_position() {
    let (names, mut changed) = (["x", "y", "z"], 0);
    for seed in 0..30 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let [a, b, c] = [1, 2, 1].map(|degree| polynomial(rng, &names, degree));
        let statements = match seed % 5 {
            0 => format!("x*y*z*{a} + {b}"),
            1 => format!("x*y + {a}, {b}"),
            2 => format!("{a}*{c}, {a}*x*y"),
            3 => format!("{a}^2, x*y*z - 1"),
            _ => format!("x*{a} - y, y*{a} - z, x*z - y^2"),
        };
        let system = system("x, y, z", FIELDS[seed as usize % 3], &statements);
        let position = check(&system, seed);
        changed += usize::from(!position.changes().is_empty());

        // The new system at the new coordinates is the old one.
        let mut definitions = String::new();
        for (name, form) in position.changes() {
            definitions += &format!("{name} = {form}, ");
        }
        let all = ["x", "y", "z"].into_iter().chain(position.changes().iter().map(|c| &c.0[..]));
        let (all, p) = (Vec::from_iter(all).join(", "), FIELDS[seed as usize % 3]);
        let graph = super::system(&all, p, &format!("{definitions}{statements}"));
        for (_, relation) in position.relations().unwrap() {
            let g = graph.polynomial(&relation.to_string()).unwrap();
            assert!(graph.ideal().radical_member(&g).unwrap().into_value(), "seed {seed}");
        }
    }
    assert!(changed >= 6, "{changed}");
}

#[test]
fn independent_variables_belong_to_a_largest_component() {
    for (text, expected) in [
        ("x*y, x*z", Some("y z")),
        ("x = 3, y*z = 1", Some("y")),
        ("x^2 + y^2 + z^2", Some("x y")),
        ("x*y, x*z, x != 0", Some("x")),
        ("x^2 = 2", Some("")),
        ("x, x - 1", None),
    ] {
        let found = variety(text).independent_variables().unwrap();
        assert_eq!(variety(text).dimension().unwrap(), found.as_ref().map(Vec::len));
        assert_eq!(found.map(|names| names.join(" ")).as_deref(), expected, "{text}");
    }
    assert!(variety("x, x - 1").noether_position().unwrap().is_none());
}

#[test]
fn a_small_field_is_a_stated_limit() {
    let error = system("x, y", "7", "x*y - 1").variety().noether_position().unwrap_err();
    assert_eq!(error.kind(), SolveErrorKind::Limit);
}
