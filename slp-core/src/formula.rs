//! A tape as formulas, in the syntax of system files. A part that is used twice gets a name, so the
//! text is linear in the number of gates.

use std::fmt;

use num_bigint::BigInt;
use num_rational::BigRational;
use num_traits::{Signed, Zero};

use crate::{Gate, GateId, Tape};

/// A longer constant is named if it is used twice.
const SHORT_BITS: u64 = 64;
/// The most decimal places that are tried.
const PLACES: u32 = 40;

/// How tightly a formula holds together.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Level {
    Sum,
    Product,
    Power,
    Atom,
}

enum Piece {
    Sign(&'static str),
    Text(String),
    /// By its name if it has one, and in brackets if it is looser than the level.
    Operand(GateId, Level),
    /// Written out, without a leading minus.
    Magnitude(GateId),
}

struct Formulas<'a> {
    tape: &'a Tape,
    /// Each gate as a power of the earliest gate that it is one of.
    powers: Vec<(GateId, u64)>,
    names: Vec<Option<String>>,
}

/// A stem that, followed by digits, is none of the names.
pub(crate) fn unused_stem(names: &[String]) -> String {
    let mut stem = String::from("t");
    let is_number = |text: &str| text.starts_with(|c: char| c.is_ascii_digit());
    while names.iter().any(|name| name.strip_prefix(&stem).is_some_and(is_number)) {
        stem.push('_');
    }
    stem
}

/// Writes the definitions and then the outputs, one on each line.
pub(crate) fn write(f: &mut fmt::Formatter<'_>, tape: &Tape, inputs: &[String]) -> fmt::Result {
    let formulas = Formulas::new(tape, inputs);
    let mut separator = "";
    for (index, name) in formulas.names.iter().enumerate().skip(tape.input_count()) {
        if let Some(name) = name {
            write!(f, "{separator}{name} := ")?;
            formulas.write(f, formulas.written_out(GateId(index as u32), Level::Sum))?;
            separator = ",\n";
        }
    }
    for &output in tape.outputs() {
        f.write_str(separator)?;
        formulas.write(f, vec![Piece::Operand(output, Level::Sum)])?;
        separator = ",\n";
    }
    Ok(())
}

impl<'a> Formulas<'a> {
    fn new(tape: &'a Tape, inputs: &[String]) -> Self {
        let gates = tape.gates();
        let mut powers: Vec<(GateId, u64)> = Vec::with_capacity(gates.len());
        for (&gate, index) in gates.iter().zip(0..) {
            let mut power = (GateId(index), 1);
            if let Gate::Mul(a, b) = gate {
                let [(base, m), (other, n)] = [a, b].map(|id| powers[id.index()]);
                if base == other && u32::try_from(m + n).is_ok_and(|sum| sum < 1 << 29) {
                    power = (base, m + n);
                }
            }
            powers.push(power);
        }

        let mut uses = vec![0_usize; gates.len()];
        tape.outputs().iter().for_each(|id| uses[id.index()] += 1);
        for (index, gate) in gates.iter().enumerate().rev() {
            match powers[index] {
                _ if uses[index] == 0 => {}
                (base, 2..) => uses[base.index()] += 1,
                _ => gate.operands().for_each(|id| uses[id.index()] += 1),
            }
        }

        let stem = unused_stem(inputs);
        let mut names = Vec::from_iter(inputs.iter().cloned().map(Some));
        let mut count = 0;
        for (index, &gate) in gates.iter().enumerate().skip(inputs.len()) {
            let is_short = match gate {
                Gate::Constant(id) => is_short(tape.constant(id)),
                _ => powers[index].0.index() < inputs.len(),
            };
            let is_named = uses[index] > 1 && !is_short;
            count += usize::from(is_named);
            names.push(is_named.then(|| format!("{stem}{count}")));
        }
        Self { tape, powers, names }
    }

    /// With a stack of its own, since formulas can nest a million deep.
    fn write(&self, f: &mut fmt::Formatter<'_>, pieces: Vec<Piece>) -> fmt::Result {
        let mut stack = Vec::from_iter(pieces.into_iter().rev());
        while let Some(piece) = stack.pop() {
            match piece {
                Piece::Sign(text) => f.write_str(text)?,
                Piece::Text(text) => f.write_str(&text)?,
                Piece::Operand(id, level) => match &self.names[id.index()] {
                    Some(name) => f.write_str(name)?,
                    None => stack.extend(self.written_out(id, level).into_iter().rev()),
                },
                Piece::Magnitude(id) => stack.extend(self.magnitude(id).1.into_iter().rev()),
            }
        }
        Ok(())
    }

    fn written_out(&self, id: GateId, needed: Level) -> Vec<Piece> {
        let (mut level, mut pieces) = self.magnitude(id);
        if self.is_negative(id) {
            level = Level::Sum;
            pieces.insert(0, Piece::Sign("-"));
        }
        if level < needed {
            pieces.insert(0, Piece::Sign("("));
            pieces.push(Piece::Sign(")"));
        }
        pieces
    }

    /// The gate, unless it goes by a name.
    fn unnamed(&self, id: GateId) -> Option<Gate> {
        self.names[id.index()].is_none().then(|| self.tape.gates()[id.index()])
    }

    fn is_constant(&self, id: GateId) -> bool {
        matches!(self.unnamed(id), Some(Gate::Constant(_)))
    }

    /// Whether it is written out with a leading minus.
    fn is_negative(&self, id: GateId) -> bool {
        match self.tape.gates()[id.index()] {
            Gate::Neg(_) => true,
            Gate::Constant(id) => self.tape.constant(id).is_negative(),
            Gate::Mul(a, b) => {
                [a, b].iter().any(|&id| self.is_constant(id) && self.is_negative(id))
            }
            _ => false,
        }
    }

    fn magnitude(&self, id: GateId) -> (Level, Vec<Piece>) {
        use Piece::{Magnitude, Operand, Sign, Text};
        let is_sum = |id| matches!(self.unnamed(id), Some(Gate::Add(..) | Gate::Sub(..)));
        let is_product = |id| matches!(self.unnamed(id), Some(Gate::Mul(..)));
        if let (base, exponent @ 2..) = self.powers[id.index()] {
            return (Level::Power, vec![Operand(base, Level::Atom), Text(format!("^{exponent}"))]);
        }
        match self.tape.gates()[id.index()] {
            Gate::Input(_) => unreachable!("inputs have names"),
            Gate::Constant(id) => {
                let text = number(&self.tape.constant(id).abs());
                (if text.contains('/') { Level::Product } else { Level::Atom }, vec![Text(text)])
            }
            Gate::Neg(a) => (Level::Product, vec![Operand(a, Level::Product)]),
            Gate::Add(a, b) => {
                // The builder has sorted the two by age. A sum reads best from the left.
                let is_swapped = !is_sum(a) && (is_sum(b) || self.is_constant(a));
                let (a, b) = if is_swapped { (b, a) } else { (a, b) };
                let [sign, term] = match self.unnamed(b).is_some() && self.is_negative(b) {
                    true => [Sign(" - "), Magnitude(b)],
                    false => [Sign(" + "), Operand(b, Level::Product)],
                };
                (Level::Sum, vec![Operand(a, Level::Sum), sign, term])
            }
            Gate::Sub(a, b) => {
                (Level::Sum, vec![Operand(a, Level::Sum), Sign(" - "), Operand(b, Level::Product)])
            }
            Gate::Mul(a, b) => {
                let is_long = |id: GateId| is_product(id) && self.powers[id.index()].1 == 1;
                let is_swapped =
                    self.is_constant(b) || is_long(b) && !is_long(a) && !self.is_constant(a);
                let (a, b) = if is_swapped { (b, a) } else { (a, b) };
                let first =
                    if self.is_constant(a) { Magnitude(a) } else { Operand(a, Level::Product) };
                (Level::Product, vec![first, Sign("*"), Operand(b, Level::Product)])
            }
            Gate::Div(a, b) => (
                Level::Product,
                vec![Operand(a, Level::Product), Sign("/"), Operand(b, Level::Power)],
            ),
            Gate::Select(test, a, b) => {
                let [test, a, b] = [test, a, b].map(|id| Operand(id, Level::Sum));
                (Level::Atom, vec![Sign("ifzero("), test, Sign(", "), a, Sign(", "), b, Sign(")")])
            }
        }
    }
}

fn is_short(value: &BigRational) -> bool {
    value.numer().bits().max(value.denom().bits()) <= SHORT_BITS
}

/// A number that is not negative: as a decimal, unless the fraction is much shorter.
fn number(value: &BigRational) -> String {
    let fraction = value.to_string();
    let scale = |places| BigInt::from(10).pow(places);
    let places = (0..=PLACES).find(|&places| (scale(places) % value.denom()).is_zero());
    let Some(places @ 1..) = places else { return fraction };
    let digits = value.numer() * scale(places) / value.denom();
    let mut decimal = format!("{digits:0width$}", width = places as usize + 1);
    decimal.insert(decimal.len() - places as usize, '.');
    if decimal.len() <= fraction.len() + 1 { decimal } else { fraction }
}
