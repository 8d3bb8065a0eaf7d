//! Solving from end to end, through the library and through the `slp` command.

#[cfg(feature = "cli")]
mod command;
mod json;
mod library;
#[cfg(all(feature = "cli", unix))]
mod long_runs;
mod systems;

use straightline::{Solutions, SolveOptions, System};

fn solve_text(text: &str, options: SolveOptions<'_>) -> Solutions {
    System::parse(text).unwrap().solve_with(&options).unwrap()
}

/// The listed rational solutions, as `1 2; 3 4`.
fn rational_text(solutions: &Solutions) -> String {
    let points = solutions.rational().unwrap().iter();
    let rows =
        points.map(|point| Vec::from_iter(point.coordinates().iter().map(|x| x.to_string())));
    Vec::from_iter(rows.map(|row| row.join(" "))).join("; ")
}
