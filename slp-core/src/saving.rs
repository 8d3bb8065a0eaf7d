//! Circuits through `serde`. A trait of another crate can be given to them only here, below the
//! parser, so this reads no more than the lines that a tape is written in.

use std::collections::HashMap;

use num_bigint::BigUint;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use crate::{Builder, Circuit, Kind, Layout, Node, Ring, Shape, Tape};

/// The number in every JSON object's field `format`.
pub const FORMAT: u32 = 1;

/// The most rows or columns of a matrix with no entries. Others are bounded by their wires.
const MAX_EMPTY_SIDE: usize = 1 << 16;

#[derive(Serialize, Deserialize)]
struct Saved {
    format: u32,
    variables: Vec<String>,
    input: Layout,
    output: Layout,
    circuit: String,
}

impl<I, O, K> Serialize for Circuit<I, O, K> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let saved = Saved {
            format: FORMAT,
            variables: self.input_names().to_vec(),
            input: self.input_layout().clone(),
            output: self.output_layout().clone(),
            circuit: self.tape().numbered_file(&BigUint::ZERO),
        };
        saved.serialize(serializer)
    }
}

impl<'de, I: Shape, O: Shape, K: Kind> Deserialize<'de> for Circuit<I, O, K> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let saved = Saved::deserialize(deserializer)?;
        let tape = saved.tape().map_err(de::Error::custom)?;
        Circuit::from_tape(tape, saved.input, saved.output)
            .and_then(|circuit| circuit.with_input_names(saved.variables))
            .map_err(de::Error::custom)
    }
}

impl Saved {
    fn tape(&self) -> Result<Tape, String> {
        check_format(self.format)?;
        if is_outsized(&self.input) || is_outsized(&self.output) {
            return Err(format!("an empty matrix has more than {MAX_EMPTY_SIDE} rows or columns"));
        }
        Tape::from_numbered_file(&self.circuit, &BigUint::ZERO)
    }
}

/// Refuses what a later release has written in a format of its own.
pub fn check_format(format: u32) -> Result<(), String> {
    match format {
        FORMAT => Ok(()),
        _ => Err(format!("the format is {format}, and this release reads format {FORMAT}")),
    }
}

fn is_outsized(layout: &Layout) -> bool {
    match *layout {
        Layout::Matrix(0, side) | Layout::Matrix(side, 0) => side > MAX_EMPTY_SIDE,
        Layout::List(ref parts) => parts.iter().any(is_outsized),
        _ => false,
    }
}

impl Tape {
    /// Undoes [`Tape::numbered_file`].
    pub fn from_numbered_file(text: &str, characteristic: &BigUint) -> Result<Self, String> {
        let mut lines = text.lines();
        let names = Vec::from_iter(lines.next().unwrap_or_default().split_terminator(", "));
        if lines.next() != Some(&characteristic.to_string()) {
            return Err(format!(
                "line 2 of the circuit is not the characteristic {characteristic}"
            ));
        }
        let ring = Builder::new(names.len());
        let mut nodes: HashMap<_, _> = names.iter().copied().zip(ring.inputs()).collect();
        if nodes.len() < names.len() {
            return Err("line 1 of the circuit names an input twice".to_owned());
        }
        let mut outputs = Vec::new();
        for (line, number) in lines.zip(3usize..) {
            let fault = |what| format!("line {number} of the circuit {what}");
            let line = line.strip_suffix(',').unwrap_or(line);
            let Some((name, text)) = line.split_once(" := ") else {
                outputs.push(*nodes.get(line).ok_or_else(|| fault("names no gate"))?);
                continue;
            };
            let node = gate(text, &ring, &nodes)
                .ok_or_else(|| fault("is neither a constant nor an operation on earlier gates"))?;
            if nodes.insert(name, node).is_some() {
                return Err(fault("defines a name again"));
            }
        }
        Ok(ring.tape(&outputs))
    }
}

fn gate(text: &str, ring: &Builder, nodes: &HashMap<&str, Node>) -> Option<Node> {
    if let Ok(value) = text.parse() {
        return Some(ring.constant(value));
    }
    if let Some(name) = text.strip_prefix('-') {
        return Some(ring.neg(nodes.get(name)?));
    }
    if let Some(names) = text.strip_prefix("ifzero(") {
        let (test, branches) = names.strip_suffix(')')?.split_once(", ")?;
        let (if_zero, otherwise) = branches.split_once(", ")?;
        return Some(ring.select(nodes.get(test)?, nodes.get(if_zero)?, nodes.get(otherwise)?));
    }
    let [a, operator, b] = Vec::from_iter(text.split(' '))[..] else { return None };
    let (a, b) = (nodes.get(a)?, nodes.get(b)?);
    // No tape computes with constants alone, and a few such lines could fill the memory.
    if ring.decide_zero(a).is_some() && ring.decide_zero(b).is_some() {
        return None;
    }
    match operator {
        "+" => Some(ring.add(a, b)),
        "-" => Some(ring.sub(a, b)),
        "*" => Some(ring.mul(a, b)),
        "/" => ring.div(a, b),
        _ => None,
    }
}
