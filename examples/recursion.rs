//! Two equations solved by circuit transformations alone: each step takes a geometric resolution
//! and an equation to the next resolution.

use straightline::prelude::*;
use straightline::transform::{GeometricResolution, TransformError};

fn show(resolution: &GeometricResolution) -> Result<(), TransformError> {
    let circuit = resolution.circuit();
    println!("  free variables  {:?}", circuit.input_names());
    println!("  T is the form   {:?}", resolution.primitive_form());
    let (q, w) = circuit.monomials(100)?;
    for (name, coefficients) in ["q", "x q'", "y q'"].into_iter().zip([&q].into_iter().chain(&w)) {
        let coefficients = Vec::from_iter(coefficients.iter().map(ToString::to_string));
        println!("  {name:<16}[{}]", coefficients.join(", "));
    }
    Ok(())
}

fn main() -> Result<(), TransformError> {
    let equations = [
        ("x^2 + y^2 = 4", slp!(<x, y> x.pow(2) + y.pow(2) - 4)),
        ("x*y = 1", slp!(<x, y> x * y - 1)),
    ];
    let mut resolution = GeometricResolution::affine(2);
    for (text, equation) in &equations {
        let long = resolution.step(equation)?;
        resolution = long.compress()?;
        let [before, after] = [&long, &resolution].map(|stage| stage.circuit().size());
        println!("{text}: degree {}, {before} gates, {after} compressed", resolution.degree());
        show(&resolution)?;
    }
    assert_eq!(resolution.degree(), 4);
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
