//! The answer for a person: a summary line, then a table.

use std::collections::HashMap;
use std::f64::consts::LOG10_2;
use std::fmt;

use num_traits::{Signed, Zero};
use slp_core::BigRational;
use slp_roots::{Interval, Rectangle};

use super::decimal::fraction_text;
use super::solutions::Eliminant;
use super::{Point, Solutions};

const DEFAULT_DIGITS: usize = 15;
/// A cell longer than this, such as a long exact fraction, does not widen its whole column.
const WIDEST_COLUMN: usize = 160;

impl fmt::Display for Solutions {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write_report(f, &self.summary())
    }
}

impl Solutions {
    pub(crate) fn write_report(&self, f: &mut fmt::Formatter<'_>, summary: &str) -> fmt::Result {
        write!(f, "{summary} (seed {})", self.seed)?;
        let digits = (f.precision())
            .or(self.precision.map(|bits| (f64::from(bits) * LOG10_2).max(3.0) as usize))
            .unwrap_or(DEFAULT_DIGITS);
        if let Some(points) = self.complex() {
            self.write_table(f, points, digits)?;
        } else if let Some(points) = self.real() {
            self.write_table(f, points, digits)?;
        } else if let Some(points) = self.rational() {
            self.write_table(f, points, digits)?;
        }
        self.eliminant.iter().try_for_each(|eliminant| self.write_eliminant(f, eliminant))
    }

    pub(crate) fn summary(&self) -> String {
        let count = self.count();
        let p = &self.characteristic;
        let mut text = match self.dimension() {
            None => "No solution".to_owned(),
            Some(0) => format!("{count} solution{}", if count == 1 { "" } else { "s" }),
            // A misspelt name in a bare list is a likely cause, and the list shows it.
            Some(_) => format!("Infinitely many solutions ({})", self.variables.join(", ")),
        };
        if !p.is_zero() {
            text += &format!(" over the algebraic closure of F_{p}");
        }
        if self.degrees.len() > 1 {
            let parts = self.degrees.iter().enumerate().skip(1).rev().filter(|part| *part.1 > 0);
            let parts = parts.map(|(k, degree)| format!("degree {degree} in dimension {k}"));
            let isolated = if count == 0 { "none".to_owned() } else { count.to_string() };
            text += &format!(": {}; {isolated} isolated", Vec::from_iter(parts).join(", "));
        }
        let total: usize = self.blocks.iter().map(|b| b.count() * b.multiplicity()).sum();
        if total > count {
            text += &format!(" ({total} with multiplicity)");
        }
        let real_count = (self.real().map(<[_]>::len))
            .or(self.complex().map(|points| points.iter().filter(|x| x.is_real()).count()));
        if let Some(real_count) = real_count.filter(|_| count > 0) {
            text += &format!(", {real_count} real");
        }
        match self.rational().map(<[_]>::len).filter(|_| count > 0) {
            Some(listed) if !p.is_zero() => text + &format!(", {listed} in that prime field"),
            Some(listed @ 1..) => text + &format!(", {listed} rational"),
            _ => text,
        }
    }

    /// A box may be too coarse to have recognised the long fractions of a rational solution. The
    /// boxes are disjoint, so one that holds such a solution stands for it.
    fn row<T: Cell>(&self, point: &Point<T>, digits: usize) -> Vec<String> {
        let sides = point.coordinates();
        let inside = |exact: &&Point<BigRational>| {
            sides.iter().zip(exact.coordinates()).all(|(side, value)| side.holds(value))
        };
        let candidates = self.rational().filter(|_| !sides.iter().all(T::is_exact));
        match candidates.unwrap_or_default().iter().find(inside) {
            Some(exact) => exact.coordinates().iter().map(marked).collect(),
            None => sides.iter().map(|side| side.text(digits)).collect(),
        }
    }

    fn write_table<T: Cell>(
        &self,
        f: &mut fmt::Formatter<'_>,
        points: &[Point<T>],
        digits: usize,
    ) -> fmt::Result {
        if points.is_empty() {
            return Ok(());
        }
        let mut rows: Vec<_> = points.iter().map(|point| self.row(point, digits)).collect();
        if f.precision().is_none() {
            // Solutions too close to tell apart get every digit that their boxes decide.
            for index in repeated(&rows) {
                rows[index] = self.row(&points[index], usize::MAX);
            }
        }
        let mut heading = self.variables.to_vec();
        if points.iter().any(|point| point.multiplicity > 1) {
            heading.push("multiplicity".to_owned());
            rows.iter_mut().zip(points).for_each(|(row, x)| row.push(x.multiplicity.to_string()));
        }
        rows.insert(0, heading);
        write_columns(f, rows)
    }

    fn write_eliminant(&self, f: &mut fmt::Formatter<'_>, eliminant: &Eliminant) -> fmt::Result {
        let mut unknown = "T".to_owned();
        while self.variables.contains(&unknown) {
            unknown.push('_');
        }
        let form = sum(eliminant.form.iter().cloned().zip(self.variables.iter().cloned()));
        let terms = eliminant.polynomial.iter().enumerate().rev().map(|(exponent, coefficient)| {
            let power = match exponent {
                0 => String::new(),
                1 => unknown.clone(),
                _ => format!("{unknown}^{exponent}"),
            };
            (coefficient.clone().into(), power)
        });
        write!(f, "\n\nAt the isolated solutions, {unknown} = {form} takes the zeros of")?;
        write!(f, "\n  {}", sum(terms))
    }
}

/// A coordinate, as the table needs it.
trait Cell {
    fn text(&self, digits: usize) -> String;
    fn is_exact(&self) -> bool;
    fn holds(&self, value: &BigRational) -> bool;
}

fn marked(value: impl fmt::Display) -> String {
    format!("{value} (exact)")
}

impl Cell for Interval {
    fn text(&self, digits: usize) -> String {
        if self.is_exact() { marked(self) } else { self.to_decimal(digits) }
    }

    fn is_exact(&self) -> bool {
        self.exact().is_some()
    }

    fn holds(&self, value: &BigRational) -> bool {
        self.contains(value)
    }
}

impl Cell for Rectangle {
    fn text(&self, digits: usize) -> String {
        if self.is_exact() { marked(self) } else { self.to_decimal(digits) }
    }

    fn is_exact(&self) -> bool {
        self.re().is_exact() && self.im().is_exact()
    }

    fn holds(&self, value: &BigRational) -> bool {
        self.is_real() && self.re().contains(value)
    }
}

/// In a table of fractions alone, none needs a mark.
impl Cell for BigRational {
    fn text(&self, _digits: usize) -> String {
        fraction_text(self)
    }

    fn is_exact(&self) -> bool {
        true
    }

    fn holds(&self, value: &BigRational) -> bool {
        self == value
    }
}

/// The indices of the rows that occur more than once.
fn repeated(rows: &[Vec<String>]) -> Vec<usize> {
    let mut counts = HashMap::new();
    rows.iter().for_each(|row| *counts.entry(row).or_insert(0) += 1);
    (0..rows.len()).filter(|&index| counts[&rows[index]] > 1).collect()
}

/// Aligns the cells on their first character after any sign.
pub fn write_columns(f: &mut fmt::Formatter<'_>, mut rows: Vec<Vec<String>>) -> fmt::Result {
    let mut widths = vec![0; rows[0].len()];
    for row in &mut rows {
        for (cell, width) in row.iter_mut().zip(&mut widths) {
            if !cell.starts_with('-') {
                cell.insert(0, ' ');
            }
            let length = cell.chars().count();
            if length <= WIDEST_COLUMN {
                *width = length.max(*width);
            }
        }
    }
    writeln!(f)?;
    rows.iter().try_for_each(|row| {
        let cells = row.iter().zip(&widths).map(|(cell, &width)| format!("{cell:width$}  "));
        write!(f, "\n {}", String::from_iter(cells).trim_end())
    })
}

/// Coefficients times monomials, in the syntax of a system file.
fn sum(terms: impl Iterator<Item = (BigRational, String)>) -> String {
    let mut text = String::new();
    for (coefficient, monomial) in terms.filter(|(coefficient, _)| !coefficient.is_zero()) {
        text += match (text.is_empty(), coefficient.is_negative()) {
            (true, true) => "-",
            (true, false) => "",
            (false, true) => " - ",
            (false, false) => " + ",
        };
        let size = fraction_text(&coefficient.abs());
        text += &match (size.as_str(), monomial.is_empty()) {
            (_, true) => size,
            ("1", false) => monomial,
            _ => format!("{size}*{monomial}"),
        };
    }
    if text.is_empty() { "0".to_owned() } else { text }
}
