//! Finds the equations of a torus and of Enneper's surface from their parametrizations.

use straightline::prelude::*;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    // A circle of radius 1, carried round one of radius 2. Each angle is a cosine and a sine.
    let torus = slp!(<x, y, z, c, s, d, t> [
        c.pow(2) + s.pow(2) - 1, d.pow(2) + t.pow(2) - 1,
        (2 + d) * c - x, (2 + d) * s - y, t - z,
    ]);
    let image = System::new(&torus).variety().implicitize(["c", "s", "d", "t"])?;
    let equation = image.equation().ok_or("a surface in space is a hypersurface")?;
    println!("Torus: {equation} = 0");
    let known = slp!(<x, y, z> (x * x + y * y + z * z + 3).pow(2) - 16 * (x * x + y * y));
    assert!(equation.circuit().is_identical_to(&known.reshape()?)?);

    let enneper: System = "x = u - u^3/3 + u*v^2, y = v - v^3/3 + u^2*v, z = u^2 - v^2".parse()?;
    let image = enneper.variety().implicitize(["u", "v"])?;
    let equation = image.equation().ok_or("a surface in space is a hypersurface")?;
    println!("Enneper's surface: {equation} = 0");
    assert_eq!(equation.circuit().degree_bound(), 9);
    Ok(())
}

#[test]
fn both_surfaces_get_their_equations() {
    main().unwrap();
}
