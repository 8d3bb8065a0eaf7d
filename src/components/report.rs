//! The answer for a person: a summary line, then tables.

use std::fmt;

use num_traits::Zero;

use super::{Components, ConnectedComponent};
use crate::Polynomial;
use crate::solving::write_columns;

/// Equations that take more characters are only summed up.
const LONGEST_CELL: usize = 160;
/// With more terms they are sure to, and are not even written out.
const MOST_TERMS: usize = LONGEST_CELL / 3;

impl fmt::Display for Components {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (count, p) = (self.irreducible_count(), &self.origin.characteristic);
        match count {
            0 => f.write_str("No solution")?,
            _ => write!(
                f,
                "{} in {}",
                counted(count, "irreducible component"),
                counted(self.connected_count(), "connected component")
            )?,
        }
        if !p.is_zero() {
            write!(f, " over the algebraic closure of F_{p}")?;
        }
        write!(f, " (seed {})", self.seed)?;
        if count == 0 {
            return Ok(());
        }
        let is_full = f.alternate();
        let mut rows = vec![heading(&[
            "component",
            "dimension",
            "degree",
            "conjugates",
            "connected",
            "equations",
        ])];
        for (component, number) in self.irreducible().iter().zip(1..) {
            let (conjugates, p) = (component.conjugates(), component.minimal_polynomial());
            let numbers = [
                number,
                component.dimension(),
                component.degree(),
                conjugates,
                component.connected() + 1,
            ];
            let mut row = Vec::from_iter(numbers.map(|n| n.to_string()));
            row.push(cell(component.equations(), (conjugates > 1).then_some(p), is_full));
            rows.push(row);
        }
        write_columns(f, rows)?;

        // The others are the whole solution set, or the conjugates in one row above.
        let is_new = |class: &ConnectedComponent| {
            let first = &self.irreducible()[class.members()[0]];
            self.connected_count() > 1
                && (class.members().len() > 1 || class.conjugates() < first.conjugates())
        };
        let mut rows = vec![heading(&["connected", "conjugates", "equations beside the system's"])];
        for (class, number) in self.connected().iter().zip(1..).filter(|(class, _)| is_new(class)) {
            let p = (class.conjugates() > 1).then(|| class.minimal_polynomial());
            let equations =
                class.equations().map_or("beyond the limits".into(), |list| cell(list, p, is_full));
            rows.push(vec![usize::to_string(&number), class.conjugates().to_string(), equations]);
        }
        if rows.len() > 1 { write_columns(f, rows) } else { Ok(()) }
    }
}

fn heading(names: &[&str]) -> Vec<String> {
    names.iter().map(|&name| name.to_owned()).collect()
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

fn cell(equations: &[Polynomial], p: Option<&Polynomial>, is_full: bool) -> String {
    if equations.is_empty() {
        return "none".to_owned();
    }
    let terms: usize = equations.iter().chain(p).map(|g| g.terms().len()).sum();
    if is_full || terms <= MOST_TERMS {
        let list = Vec::from_iter(equations.iter().map(ToString::to_string)).join(", ");
        let text = list + &p.map_or(String::new(), |p| format!("  where {p} = 0"));
        if is_full || text.chars().count() <= LONGEST_CELL {
            return text;
        }
    }
    let monomials = equations.iter().flat_map(Polynomial::terms);
    let degree = monomials.map(|(_, powers)| powers.iter().rev().skip(1).sum::<u32>()).max();
    let list = counted(equations.len(), "equation");
    format!("({list} of degree up to {}, too long to show)", degree.unwrap_or(0))
}
