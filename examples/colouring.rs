//! Certifies that the Moser spindle has no 3-colouring, and that it needs each of its edges for it.

use straightline::prelude::*;

const VERTICES: usize = 7;
const EDGES: [(usize, usize); 11] =
    [(0, 1), (0, 2), (1, 2), (1, 3), (2, 3), (0, 4), (0, 5), (4, 5), (4, 6), (5, 6), (3, 6)];

/// The colours are the cube roots of 1. Two of them differ if `(x^3 - y^3) / (x - y)` is zero.
fn colourings(edges: &[(usize, usize)]) -> Result<Ideal<'static>, Box<dyn std::error::Error>> {
    let colours = (0..VERTICES).map(|v| format!("x{v}^3 = 1\n"));
    let contrasts = edges.iter().map(|(u, v)| format!("x{u}^2 + x{u}*x{v} + x{v}^2\n"));
    Ok(System::parse(String::from_iter(colours.chain(contrasts)))?.ideal())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let proof = colourings(&EDGES)?.certify()?.into_value().ok_or("there is a colouring")?;
    let cofactors = proof.cofactors();
    println!(
        "No 3-colouring: cofactors of size {} and degree at most {} combine the equations to 1.",
        cofactors.size(),
        cofactors.degree_bound()
    );
    for index in 0..EDGES.len() {
        let mut edges = EDGES.to_vec();
        edges.remove(index);
        assert!(colourings(&edges)?.certify()?.value().is_none());
    }
    println!("Without any one edge there is a colouring.");
    Ok(())
}

#[test]
fn the_graph_is_critical() {
    main().unwrap();
}
