//! Two division-free programs for the 6 by 6 determinant: Gaussian elimination with its divisions
//! removed by Strassen's method, and Berkowitz's algorithm.

use straightline::prelude::*;

slp! {
    /// The product of the pivots. It fails wherever a leading minor vanishes.
    fn gauss(mut a: [[Wire; 6]; 6]) -> Wire {
        for k in 0..6 {
            for i in k + 1..6 {
                a[i] -= a[i][k] / a[k][k] * a[k];
            }
        }
        (0..6).product(|k| a[k][k])
    }
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let elimination = gauss::circuit();
    let strassen = elimination.avoid_division(6)?;
    let berkowitz = slp!(<a: [[Wire; 6]; 6]> a).determinant()?;

    assert!(strassen.is_identical_to(&berkowitz)?);
    println!("Strassen's circuit and Berkowitz's compute the same polynomial.\n");

    println!("{:<10}{:>6}{:>11}{:>7}{:>17}", "", "size", "nonscalar", "depth", "nonscalar depth");
    let costs = [elimination.cost(), strassen.cost(), berkowitz.cost()];
    for (name, cost) in ["Gauss", "Strassen", "Berkowitz"].into_iter().zip(costs) {
        println!(
            "{name:<10}{:>6}{:>11}{:>7}{:>17}",
            cost.size, cost.nonscalar_size, cost.depth, cost.nonscalar_depth
        );
    }

    // The first pivot of this permutation matrix is zero, which only elimination minds.
    let reversal = std::array::from_fn(|i| {
        std::array::from_fn(|j| BigRational::from(BigInt::from(i + j == 5)))
    });
    assert!(elimination.eval(&Rationals, &reversal).is_err());
    println!("\nThe reversal has determinant {}.", strassen.eval(&Rationals, &reversal)?);
    Ok(())
}

#[test]
fn it_runs() {
    main().unwrap();
}
