//! The descriptions of a variety as JSON.

mod noether;
mod parametric;
mod resolvent;

use super::names::names_at;
use crate::json::Entry;
use crate::solving::SolveError;

/// The places of the free variables and of the others, and then their names.
type Split = ([Vec<usize>; 2], [Vec<String>; 2]);

fn split(root: &Entry, variables: &[String]) -> Result<Split, SolveError> {
    let free = root.get("free")?.places(variables)?;
    let others = (0..variables.len()).filter(|place| !free.contains(place)).collect();
    let places = [free, others];
    let names = places.each_ref().map(|places| names_at(variables, places));
    Ok((places, names))
}
