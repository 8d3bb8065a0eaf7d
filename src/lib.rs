//! An exact solver for polynomial systems, and a language for arithmetic circuits.
//!
//! # Write equations, and solve them
//!
//! [`slp!`] compiles formulas into a typed [`Circuit`], and [`solve`] finds where its outputs vanish.
//! `#name` splices in a Rust value; a float counts as its shortest decimal.
//!
//! ```
//! use straightline::prelude::*;
//!
//! let (radius, centre) = (0.5_f64, [0.1, 0.2]);
//! let system = slp!(<p: [Wire; 2]> [(p - #centre).dot(p - #centre) - #radius.pow(2), p[0] - 0.4])?;
//! println!("{system}");
//!
//! let solutions = solve(&system)?;
//! assert_eq!(solutions.all_real()?[1].floats_for(&system)?, [0.4, 0.6]);
//! # Ok::<(), straightline::SolveError>(())
//! ```
//!
//! # Compute with the solutions
//!
//! A [`System`] also comes from text, or from [`Expr`]s that are built at run time, and can have
//! inequations or a prime field. Its [`Solutions`] have the dimension, and every isolated point with
//! its multiplicity. A real coordinate is a [`RealAlgebraic`], which compares exactly.
//!
//! ```
//! use straightline::prelude::*;
//!
//! let [x, y] = Expr::variables(["x", "y"]);
//! let solutions = System::from_equations([&x * &x - 2, &y - &x])?.solve()?;
//! let point = &solutions.real().unwrap()[1];
//! assert!(point.value("x")? == point.value("y")?);
//! assert_eq!(point.value("x")?.minimal_polynomial().to_string(), "T^2 - 2");
//! # Ok::<(), straightline::SolveError>(())
//! ```
//!
//! # Write programs, and run them in any ring
//!
//! A function in [`slp!`] has loops, matrices, structs and derivatives, and is checked at build time.
//! It runs in floats, intervals, fractions, prime fields and the other [`rings`].
//!
//! ```
//! use straightline::prelude::*;
//!
//! slp! {
//!     fn energy(x: [Wire; 2]) -> Wire { (x[0] * x[1] - 1).pow(2) }
//!     fn force(x: [Wire; 2]) -> [Wire; 2] { -gradient(energy(x), x) }
//! }
//! const _: () = assert!(force::COST.nonscalar_size <= 6);
//! assert_eq!(force(&Floats, &[1.0, 2.0])?, [-4.0, -2.0]);
//! assert_eq!(force(&IntegersMod::new(7).unwrap(), &[1, 2])?, [3, 5]);
//! # Ok::<(), EvalError>(())
//! ```
//!
//! # Turn circuits into circuits
//!
//! The methods of [`transform`] give derivatives, determinants, resultants and Newton's operator.
//! [`emit`] prepares a circuit for fast evaluation, and exports it as C or Rust.
//!
//! ```
//! use straightline::prelude::*;
//!
//! let curves = slp!(<x, y> [x.pow(2) + y.pow(2) - 4, x * y - 1]);
//! let mut jacobian = curves.jacobian()?.prepare(Floats);
//! assert_eq!(jacobian.eval(&[3.0, 2.0])?, [[6.0, 4.0], [2.0, 3.0]]);
//!
//! let eliminant = curves.coefficients("y")?.resultant()?;
//! assert_eq!(eliminant.monomials(100)?.to_string(), "x^4 - 4*x^2 + 1");
//! # Ok::<(), straightline::SolveError>(())
//! ```
//!
//! # Ask other questions
//!
//! | Question | Module |
//! |---|---|
//! | What is its Gröbner basis? Does one equation follow from the others? | [`ideals`] |
//! | What are its irreducible and connected components? | [`components`] |
//! | Where are the real points of a curve or a surface? | [`real`] |
//! | How do the solutions depend on parameters? What is the implicit equation? | [`varieties`] |
//! | Can I have a C or Rust function that solves it? | [`varieties::GeneratedSolver`] |
//! | How does a polynomial factor? | [`factoring`] |
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `cli`, the default | The command `slp`, and `serde` |
//! | `serde` | Circuits and answers in the command's JSON |
//! | `jit` | Machine code for circuits that are made at run time |
//! | `nalgebra`, `ark-ff`, `plonky3` | Adapters for those crates |
//! | `mpi` | Solving on several machines |
//!
//! # The manual
//!
//! The folder `docs/` of the source has the whole manual. Beside the pages that are repeated here, it
//! describes the command, the file formats, the algorithms with their odds, and their speed.

// Answers remember some things only to write them as JSON.
#![cfg_attr(not(feature = "serde"), allow(dead_code))]

pub mod components;
pub mod factoring;
pub mod ideals;
#[doc(hidden)]
pub mod json;
mod naming;
mod origin;
mod polynomial;
pub mod prelude;
pub mod real;
pub mod solving;
pub mod varieties;

pub use ideals::Ideal;
pub use polynomial::Polynomial;
pub use solving::{
    RealAlgebraic, Solutions, SolveError, SolveOptions, System, solve, solve_fractions,
};
#[doc = include_str!("../docs/writing-transformers.md")]
pub use straightline_circuits::GateView;
#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/rings.md")]
pub use straightline_circuits::rings;
#[doc = include_str!("links.md")]
#[doc = include_str!("../docs/language.md")]
pub use straightline_circuits::slp;
#[doc = include_str!("../docs/transformers.md")]
pub use straightline_circuits::transform;
pub use straightline_circuits::*;

#[cfg(doctest)]
#[doc = include_str!("../docs/recursion.md")]
struct Recursion;

#[cfg(doctest)]
#[doc = include_str!("../docs/shapes.md")]
struct Shapes;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;
