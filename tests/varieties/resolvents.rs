//! The maps are checked on the whole variety, by asking where polynomials vanish.

use rand::SeedableRng;
use straightline::varieties::{Construction, FormChoice, Resolvent};

use super::*;

/// The hypersurface contains the image, and the map back undoes the projection almost everywhere.
fn check(variables: &str, characteristic: &str, statements: &str, found: &Resolvent) {
    let w = found.primitive();
    let graph = format!("{statements}, {w} = {}", found.form());
    let graph = system(&format!("{variables}, {w}"), characteristic, &graph);
    let vanishes = |text: String| {
        graph.ideal().radical_member(&graph.polynomial(&text).unwrap()).unwrap().into_value()
    };
    assert!(vanishes(found.hypersurface().to_string()), "{statements}");
    for (name, [above, below]) in found.coordinates() {
        assert!(vanishes(format!("{name}*({below}) - ({above})")), "{statements}: {name}");
        assert!(!vanishes(below.to_string()), "{statements}: {name}");
    }
    assert_eq!(found.free().len() + found.coordinates().len(), found.variables().len());
}

#[test]
fn example_3_1_has_degree_d_to_the_n() {
    for (d, n) in [(2usize, 1), (2, 2), (3, 2), (2, 3)] {
        let names = |stem| Vec::from_iter((0..n).map(|i| format!("{stem}{i}")));
        let variables = [names("u"), names("y")].concat().join(", ");
        let statements = Vec::from_iter((0..n).map(|i| format!("y{i}^{d} - u{i}"))).join(", ");
        let roots = system(&variables, "0", &statements).variety();
        let found = roots.clone().form_choice(FormChoice::Deterministic).resolvent().unwrap();
        assert_eq!((found.free(), found.degree()), (&names("u")[..], d.pow(n)));
        assert_eq!(found.form().to_string(), names("y").join(" + "));
        check(&variables, "0", &statements, &found);
        // As the paper remarks, over the other variables it is a hyperplane's graph.
        assert_eq!(roots.free(names("y")).resolvent().unwrap().degree(), 1);
    }
}

#[test]
fn example_3_2_has_a_trivial_resolvent_and_a_map_of_high_degree() {
    let tower = variety("y1 - y2^3, y2 - y3^3, y3 - y4^3, y4 - u^3").free(["u"]);
    let found = tower.form_choice(FormChoice::Deterministic).resolvent().unwrap();
    assert_eq!(found.hypersurface().to_string(), "w");
    let maps = found.coordinates().iter().map(|(y, [above, below])| format!("{y} {above} {below}"));
    assert_eq!(Vec::from_iter(maps), ["y1 u^81 1", "y2 u^27 1", "y3 u^9 1", "y4 u^3 1"]);
}

#[test]
fn the_search_takes_the_first_form_that_separates() {
    // On this curve 0, y, x and x + y each take too few values, and so does 2 y.
    let curve = system("u, x, y", "0", "x^2 + x*y + y^2 = 0, x^3 = u");
    for seed in 0..5 {
        let found =
            seeded(&curve, seed).form_choice(FormChoice::Deterministic).resolvent().unwrap();
        assert_eq!((found.form().to_string().as_str(), found.degree()), ("x + 2*y", 6));
    }
}

#[test]
fn random_varieties_map_there_and_back() {
    for seed in 0..28 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let [a, b, c, d] = [1, 2, 1, 1].map(|degree| polynomial(rng, &["u", "v"], degree));
        // Each is irreducible, because u^3 + v + 1 is a prime that divides the right side once.
        let first = format!("({a} + 99)*x^2 - (u^3 + v + 1)");
        let second = format!("({c} + 98)*y - {b}*x - {d}");
        let statements = match seed % 7 {
            0 | 1 => format!("{first}, {second}"),
            2 => format!(
                "({first})*x, ({first})*(x - 1) + {second}, ({first})*y - ({second}), x != 0"
            ),
            3 => format!("({first})^2, {second}"),
            4 => format!("({first})*(x - y), {second}, x != y"),
            5 => format!("{first}, y^2 - v*x"),
            _ => format!("{first}, ({second})^2, ({second})*({first})"),
        };
        let characteristic = FIELDS[seed as usize % 4];
        // Elsewhere the leading coefficients vanish, and the equations may gain a component.
        let statements = format!("{statements}, {a} + 99 != 0, {c} + 98 != 0");
        let found = seeded(&system("u, v, x, y", characteristic, &statements), seed).resolvent();
        let found = found.unwrap_or_else(|error| panic!("seed {seed}: {error}"));
        assert_eq!(found.degree(), if seed % 7 == 5 { 4 } else { 2 }, "seed {seed}");
        check("u, v, x, y", characteristic, &statements, &found);
    }
}

#[test]
fn the_circuits_are_inverse_maps() {
    let found = variety("y = x^2, z = x*y, x*z = y^2").free(["z"]).resolvent().unwrap();
    let point = Vec::from_iter([2, 4, 8].map(|c| Rationals.small(c)));
    let image = found.to_hypersurface().eval(&Rationals, &point).unwrap();
    assert_eq!(found.circuit().eval(&Rationals, &image).unwrap()[0], Rationals.zero());
    assert_eq!(found.to_variety().eval(&Rationals, &image).unwrap(), point);
}

#[test]
fn reducible_varieties_are_refused() {
    for (statements, reason) in [
        ("(y - x)*(y + x), z", "reducible"),
        // The second component lies above a single value of x, so no generic fibre sees it.
        ("x*(y - 1), z", "reducible"),
        ("y^2 = x, z^2 = x", "reducible"),
        ("(y^2 - x)^2*(y^2 - x - 1), z", "reducible"),
        ("x^2 = 1, y, z", "reducible"),
        ("x^2*(x - 1), y, z", "reducible"),
        ("x*z, y*z", "several dimensions"),
        ("x*(x - 1), x*y, x*z", "several dimensions"),
        ("x, x - 1", "no solution"),
        ("x*y, x*y != 0", "no solution"),
    ] {
        for characteristic in FIELDS {
            assert_refused(
                system("x, y, z", characteristic, statements).variety().resolvent(),
                reason,
            );
        }
    }
}

#[test]
fn irreducibility_is_over_the_systems_own_field() {
    // Every fibre of this curve splits modulo every prime, and the curve never does.
    for characteristic in FIELDS {
        let curve = system("x, y, z", characteristic, "y^2 = x, z^2 = x + 1");
        assert_eq!(curve.variety().resolvent().unwrap().degree(), 4);
    }
    // These four lines are conjugate over the rationals only.
    let lines = |p| system("x, y", p, "y^4 - 10*x^2*y^2 + x^4").variety().resolvent();
    assert_eq!(lines("0").unwrap().degree(), 4);
    assert_refused(lines("1073741827"), "reducible");
}

#[test]
fn points_and_whole_spaces_have_resolvents() {
    let points = variety("x^2 = 2, y^2 = 3").form_choice(FormChoice::Deterministic);
    assert_eq!(points.resolvent().unwrap().hypersurface().to_string(), "w^4 - 10*w^2 + 1");
    let plane = system("v, w", "0", "v != w").variety().resolvent().unwrap();
    assert_eq!((plane.free().len(), plane.hypersurface().to_string().as_str()), (2, "w_"));
}

#[test]
fn wrong_free_variables_are_named() {
    let surface = || system("x, y, z, t", "0", "y = x^2, t^2 = 2").variety();
    assert_refused(surface().free(["x", "y"]).resolvent(), "x, y are algebraically dependent");
    assert_refused(surface().free(["t", "z"]).resolvent(), "t takes only finitely many values");
    assert_refused(
        surface().free(["y"]).resolvent(),
        "too few; the dimension is 2, and y, z would",
    );
    assert_refused(surface().free(["x", "z", "y"]).resolvent(), "x, z, y are algebraically");
    assert_refused(surface().free(["x", "x"]).resolvent(), "twice");
    assert_refused(surface().free(["s"]).resolvent(), "none of the variables");
    assert_refused(surface().free(["x", "z"]).implicitize(["x"]), "cannot be free");
    assert_eq!(surface().free(["z", "y"]).resolvent().unwrap().free(), ["z", "y"]);
}

#[test]
fn parametrizations_become_equations() {
    for (text, eliminated, expected) in [
        ("x = (1 - t^2)/(1 + t^2), y = 2*t/(1 + t^2)", "t", "y^2 + x^2 - 1"),
        ("x = t^4, y = t^6", "t", "y^2 - x^3"),
        ("x = 2, y = t^2", "t", "x - 2"),
        ("x = (s + t)^2, y = (s + t)^3", "s t", "y^2 - x^3"),
        ("x = s*t, y = s, z = t^2", "s t", "y^2*z - x^2"),
        ("x = 2*c, y = s, c^2 + s^2 = 1", "c s", "4*y^2 + x^2 - 4"),
    ] {
        let image = variety(text).implicitize(eliminated.split(' ')).unwrap();
        assert_eq!(image.equation().unwrap().to_string(), expected);
    }
    let plane = variety("x = s, y = s*t").implicitize(["s", "t"]).unwrap();
    assert!(plane.coordinates().is_empty() && plane.equation().is_none());
}

#[test]
fn random_images_agree_with_elimination() {
    use straightline::ideals::Order;
    for seed in 0..12 {
        let rng = &mut ChaCha8Rng::seed_from_u64(seed);
        let inner = if seed % 2 == 0 { "t" } else { "(t^2 + t)" };
        let [x, y, z] =
            [3, 2, 4].map(|degree| polynomial(rng, &["t"], degree - 1) + &format!("+ t^{degree}"));
        let [x, y, z] = [x, y, z].map(|sum| sum.replace('t', inner));
        let (plane, characteristic) = (format!("x = {x}, y = {y}"), FIELDS[seed as usize % 3]);
        let curve = system("t, x, y", characteristic, &plane);
        let basis = curve.ideal().groebner_basis(Order::Elimination(1)).unwrap().into_value();
        let found = seeded(&curve, seed).implicitize(["t"]).unwrap().equation().unwrap();
        let same = system("x, y", characteristic, &found.to_string());
        let monic = same.ideal().groebner_basis(Order::Grevlex).unwrap().into_value();
        assert_eq!(monic[0].to_string(), basis[0].to_string(), "seed {seed}");

        let space = format!("{plane}, z = {z}");
        let found = seeded(&system("t, x, y, z", characteristic, &space), seed).implicitize(["t"]);
        check("t, x, y, z", characteristic, &space, &found.unwrap());
    }
}

#[test]
fn a_compressed_resolvent_gives_the_points_and_the_terms_of_the_expanded_one() {
    let prime = IntegersMod::new(1073741827).unwrap();
    // Each is the image of t, and the point is that of t = 2.
    for (statements, point) in [
        ("x = t^2, y = t^3, z = t^4 + t", [4, 8, 18]),
        ("x = t^2 + 1, y*t = 6, z*(t + 1) = 3*t^2", [5, 3, 4]),
    ] {
        for characteristic in ["0", "1073741827"] {
            let curve = system("x, y, z, t", characteristic, statements).variety();
            let expanded = curve.implicitize(["t"]).unwrap();
            let found = curve.construction(Construction::Newton).implicitize(["t"]).unwrap();
            assert_eq!(expanded.construction(), Construction::Expanded);
            assert_eq!(found.construction(), Construction::Newton);
            let mut image = found.to_hypersurface().eval(&prime, &point.to_vec()).unwrap();
            assert_eq!(found.to_variety().eval(&prime, &image).unwrap(), point);
            assert_eq!(found.circuit().eval(&prime, &image).unwrap()[0], 0);
            image[1] += 1;
            assert_ne!(found.circuit().eval(&prime, &image).unwrap()[0], 0);
            assert_eq!(found.hypersurface().to_string(), expanded.hypersurface().to_string());
        }
    }
    let twice = variety("x = t^2, y = t^4").construction(Construction::Newton);
    assert_refused(twice.implicitize(["t"]), "one-to-one");
}

#[test]
fn an_expansion_that_exceeds_a_limit_gives_way_to_a_circuit() {
    let line = variety("y = 3^45000*x + 1");
    assert_eq!(line.resolvent().unwrap_err().kind(), straightline::solving::SolveErrorKind::Limit);
    let found = line.construction(Construction::Auto).resolvent().unwrap();
    assert_eq!((found.construction(), found.degree()), (Construction::Newton, 1));
    assert!(found.expanded().unwrap_err().to_string().contains("limit of 65536 bits"));
    assert!(found.to_string().contains("by Newton compression"));
    let prime = IntegersMod::new(1073741827).unwrap();
    let value = |y| found.circuit().eval(&prime, &vec![1, y]).unwrap()[0];
    let power = prime.pow(&3, 45000);
    assert!(value(power + 1) == 0 && value(power) != 0);
}
