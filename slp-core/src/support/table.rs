//! A tape as a byte string, which the compiler reads far faster than an array of gates.

use num_bigint::BigInt;
use num_rational::BigRational;

use crate::{ConstantId, Gate, GateId, Tape};

fn put(bytes: &mut Vec<u8>, word: usize) {
    bytes.extend(u32::try_from(word).expect("a table is smaller than 4 GB").to_le_bytes());
}

fn take(bytes: &mut &[u8]) -> u32 {
    let (word, rest) = bytes.split_first_chunk().expect("the macro writes whole tables");
    *bytes = rest;
    u32::from_le_bytes(*word)
}

fn take_constant(bytes: &mut &[u8]) -> BigRational {
    let [numerator, denominator] = [(); 2].map(|()| {
        let length = take(bytes) as usize;
        let digits;
        (digits, *bytes) = bytes.split_at(length);
        BigInt::from_signed_bytes_le(digits)
    });
    BigRational::new_raw(numerator, denominator)
}

/// A constant as bytes.
pub fn encode_constant(value: &BigRational) -> Vec<u8> {
    let mut bytes = Vec::new();
    for digits in [value.numer(), value.denom()].map(BigInt::to_signed_bytes_le) {
        put(&mut bytes, digits.len());
        bytes.extend(digits);
    }
    bytes
}

/// Undoes [`encode_constant`].
pub fn decode_constant(mut bytes: &[u8]) -> BigRational {
    take_constant(&mut bytes)
}

/// A tape as bytes.
pub fn encode(tape: &Tape) -> Vec<u8> {
    let mut bytes = Vec::new();
    for count in [tape.input_count, tape.gates.len(), tape.outputs.len()] {
        put(&mut bytes, count);
    }
    for &gate in &tape.gates[tape.input_count..] {
        bytes.push(match gate {
            Gate::Input(_) => unreachable!("inputs come first"),
            Gate::Constant(_) => b'c',
            Gate::Add(..) => b'+',
            Gate::Sub(..) => b'-',
            Gate::Neg(_) => b'~',
            Gate::Mul(..) => b'*',
            Gate::Div(..) => b'/',
            Gate::Select(..) => b'?',
        });
        if let Gate::Constant(id) = gate {
            bytes.extend(encode_constant(tape.constant(id)));
        }
        gate.operands().for_each(|operand| put(&mut bytes, operand.index()));
    }
    tape.outputs.iter().for_each(|output| put(&mut bytes, output.index()));
    bytes
}

pub(super) fn decode(mut bytes: &[u8]) -> Tape {
    let [input_count, gate_count, output_count] = [(); 3].map(|()| take(&mut bytes));
    let mut gates: Vec<Gate> = (0..input_count).map(Gate::Input).collect();
    let mut constants = Vec::new();
    for _ in input_count..gate_count {
        let tag = bytes[0];
        bytes = &bytes[1..];
        let mut operand = || GateId(take(&mut bytes));
        gates.push(match tag {
            b'+' => Gate::Add(operand(), operand()),
            b'-' => Gate::Sub(operand(), operand()),
            b'~' => Gate::Neg(operand()),
            b'*' => Gate::Mul(operand(), operand()),
            b'/' => Gate::Div(operand(), operand()),
            b'?' => Gate::Select(operand(), operand(), operand()),
            _ => {
                constants.push(take_constant(&mut bytes));
                Gate::Constant(ConstantId(constants.len() as u32 - 1))
            }
        });
    }
    let outputs = (0..output_count).map(|_| GateId(take(&mut bytes))).collect();
    Tape { input_count: input_count as usize, gates, constants, outputs }
}
