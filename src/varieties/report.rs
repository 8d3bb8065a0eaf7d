//! The answers as a person reads them.

use std::fmt;

use num_traits::Zero;
use slp_core::rings::Residues;
use slp_core::sparse::Sparse;
use slp_core::{BigInt, Circuit, Ring, Wire};
use slp_transform::{Expansion, Transform};

use super::{Construction, ParametricSolutions, Resolvent};
use crate::Polynomial;
use crate::naming::fresh_name;

/// The limits are chosen for the reader. A circuit is written out if it has at most this many operations,
const SHOWN_SIZE: usize = 3000;
/// no value with more terms than this,
const SHOWN_TERMS: usize = 120;
/// and, for the discriminant's sake, at most this many solutions.
const SHOWN_DEGREE: usize = 8;

fn over(free: &[String]) -> String {
    if free.is_empty() { String::new() } else { format!(" for generic {}", free.join(", ")) }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn grouped(text: String) -> String {
    if text.contains([' ', '*']) { format!("({text})") } else { text }
}

impl fmt::Display for Resolvent {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (dimension, points) = (self.free().len(), counted(self.degree(), "point"));
        if self.dependent().is_empty() {
            return write!(out, "The whole space, of dimension {dimension}");
        }
        write!(out, "Irreducible of dimension {dimension}, with {points}{}", over(self.free()))?;
        let (w, form) = (self.primitive(), self.form());
        if self.construction() == Construction::Newton {
            let size = counted(self.circuit().size(), "operation");
            write!(out, "\n\nWith {w} = {form}, it is birational to a hypersurface. ")?;
            write!(out, "A circuit of {size}, by Newton compression,\ngives its polynomial, ")?;
            return write!(
                out,
                "then a numerator and a denominator for each of {}.",
                self.dependent().join(", ")
            );
        }
        if let Some(equation) = self.equation() {
            return write!(out, "\n\n  {equation} = 0");
        }
        write!(
            out,
            "\n\nWith {w} = {form}, it is birational to\n  {} = 0\nby",
            self.hypersurface()
        )?;
        self.coordinates().iter().try_for_each(|(name, pair)| {
            match pair.each_ref().map(Polynomial::to_string) {
                [above, below] if below == "1" => write!(out, "\n  {name} = {above}"),
                [above, below] => {
                    write!(out, "\n  {name} = {} / {}", grouped(above), grouped(below))
                }
            }
        })
    }
}

impl fmt::Display for ParametricSolutions {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (circuit, degree) = (self.circuit(), self.degree());
        let names = [self.free(), self.dependent()].concat();
        let (t, q) = (fresh_name("T", &names), fresh_name("q", &names));
        let how = if self.construction() == Construction::Newton {
            ", by Newton compression"
        } else {
            ""
        };
        write!(out, "{}{}, ", counted(degree, "solution"), over(self.free()))?;
        write!(out, "as a circuit of {}{how}", counted(circuit.size(), "operation"))?;
        write!(out, "\n\nThey are told apart by {t} = {}", self.form())?;
        let is_short = circuit.size() <= SHOWN_SIZE && degree <= SHOWN_DEGREE;
        let Some(rows) = is_short.then(|| circuit.monomials(SHOWN_TERMS).ok()).flatten() else {
            return out.write_str("\nThe formulas are too long to show.");
        };
        let plane = [self.free(), std::slice::from_ref(&t)].concat();
        write!(out, ", at the zeros of\n  {q} = {}\nwhere", self.text(&rows[0], &plane))?;
        for (name, row) in self.dependent().iter().zip(&rows[1..]) {
            let above = grouped(self.text(&row[..degree], &plane));
            match self.text(&row[degree..], &plane) {
                below if below == "1" => write!(out, "\n  {name} = {above} / {q}'")?,
                below => write!(out, "\n  {name} = {above} / ({} * {q}')", grouped(below))?,
            }
        }
        let expand = |circuit: Circuit<Vec<Wire>, Vec<Wire>>| circuit.monomials(SHOWN_TERMS).ok();
        match self.conditions().ok().and_then(expand) {
            None => out.write_str("\n\nThis is valid under conditions that are too long to show."),
            Some(sums) if sums.is_empty() => out.write_str("\n\nThis is valid everywhere."),
            Some(sums) => {
                out.write_str("\n\nThis is valid where")?;
                sums.chunks(1)
                    .try_for_each(|sum| write!(out, "\n  {} != 0", self.text(sum, &plane)))
            }
        }
    }
}

impl ParametricSolutions {
    /// `Σ row[k] T^k`, where `T` is the last of the names.
    fn text(&self, row: &[Expansion], names: &[String]) -> String {
        let mut terms = Vec::new();
        for (power, sum) in row.iter().enumerate().rev() {
            for (c, powers) in sum.terms() {
                let mut exponents = vec![0; names.len()];
                powers.iter().for_each(|&(place, exponent)| exponents[place] = exponent as u32);
                exponents[names.len() - 1] = power as u32;
                let c = match self.characteristic() {
                    p if p.is_zero() => c.clone(),
                    p => BigInt::from(Residues(p.clone()).integer(c.numer())).into(),
                };
                terms.extend((!c.is_zero()).then_some((c, exponents)));
            }
        }
        Polynomial::new(Sparse { terms }, names, self.characteristic()).to_string()
    }
}
