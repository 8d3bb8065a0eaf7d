//! Arithmetic on what has been read: constants are folded within the limits, the rest is recorded.

use dashu_int::fast_div::ConstDivisor;
use dashu_int::ops::{BitTest, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;
use num_bigint::{BigInt, BigUint};
use slp_core::{BigRational, Builder, Node, Ring, Tape};

use crate::error::{Fault, Span};
use crate::lexer::hexadecimal;
use crate::limits;

#[derive(Clone, Debug)]
pub(crate) enum Value {
    /// Modulo `p`, both parts are smaller than `p`, so that zero has one form.
    Constant(RBig),
    /// Never a constant gate.
    Wire(Node),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
}

/// Why an operation has no result.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Refusal {
    ZeroDivisor,
    LongConstant,
    ManyConstants,
    ManyGates,
}

pub(crate) struct Recorder {
    builder: Builder,
    modulus: Option<(UBig, ConstDivisor)>,
    constant_bits: u64,
    statements: usize,
    /// Every divisor that is not a constant.
    pub divisors: Vec<Node>,
}

fn bits(value: &RBig) -> usize {
    value.numerator().bit_len().max(value.denominator().bit_len())
}

fn export(value: &IBig) -> BigInt {
    i64::try_from(value)
        .map_or_else(|_| BigInt::from_signed_bytes_le(&value.to_le_bytes()), BigInt::from)
}

impl Recorder {
    pub fn new(input_count: usize, characteristic: &BigUint) -> Self {
        let p = UBig::from_le_bytes(&characteristic.to_bytes_le());
        Self {
            builder: Builder::new(input_count),
            modulus: (!p.is_zero()).then(|| (p.clone(), ConstDivisor::new(p))),
            constant_bits: 0,
            statements: 0,
            divisors: Vec::new(),
        }
    }

    pub fn inputs(&self) -> Vec<Node> {
        self.builder.inputs()
    }

    pub fn tape(&self, outputs: &[Node]) -> Tape {
        self.builder.tape(outputs)
    }

    pub fn explain(&self, refusal: Refusal, span: Span) -> Fault {
        let limit = |what: &str, bound: u64, unit: &str| {
            Fault::limit(span, format!("{what} the limit of {bound} {unit}"))
        };
        match refusal {
            Refusal::ZeroDivisor if self.modulus.is_some() => {
                Fault::new(span, "this denominator is divisible by the characteristic")
            }
            Refusal::ZeroDivisor => Fault::new(span, "division by zero"),
            Refusal::LongConstant => {
                limit("this constant exceeds", limits::CONSTANT_BITS as u64, "bits")
            }
            Refusal::ManyConstants => {
                limit("the constants together exceed", limits::TOTAL_CONSTANT_BITS, "bits")
            }
            Refusal::ManyGates => limit("the circuit exceeds", limits::GATES as u64, "gates"),
        }
    }

    /// The exact value of a number token.
    pub fn literal(&mut self, text: &str) -> Result<Value, Refusal> {
        if let Ok(small) = text.parse::<u64>() {
            return self.constant(small.into());
        }
        if let Some(digits) = hexadecimal(text) {
            if digits.len() > limits::CONSTANT_BITS / 4 {
                return Err(Refusal::LongConstant);
            }
            let value = UBig::from_str_radix(digits, 16).expect("the lexer saw digits");
            self.charge(value.bit_len(), false)?;
            return self.constant(value.into());
        }
        let (mantissa, exponent) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
        let (whole, fraction) = mantissa.split_once('.').unwrap_or((mantissa, ""));
        let exponent: i32 =
            exponent.replace('−', "-").parse().map_err(|_| Refusal::LongConstant)?;
        let scale = i64::from(exponent) - fraction.len() as i64;
        let longest = limits::CONSTANT_BITS / 3;
        if mantissa.len() > longest || scale.unsigned_abs() > longest as u64 {
            return Err(Refusal::LongConstant);
        }
        let digits: UBig = [whole, fraction].concat().parse().expect("the lexer saw digits");
        let power = UBig::from(10u8).pow(scale.unsigned_abs() as usize);
        self.charge(digits.bit_len() + power.bit_len(), scale < 0)?;
        self.constant(if scale < 0 {
            RBig::from_parts(digits.into(), power)
        } else {
            (digits * power).into()
        })
    }

    pub fn value(&mut self, node: Node) -> Result<Value, Refusal> {
        if self.builder.gate_count() + self.statements + self.divisors.len() > limits::GATES {
            return Err(Refusal::ManyGates);
        }
        let Some(value) = self.builder.as_constant(node) else {
            return Ok(Value::Wire(node));
        };
        let import = |part: &BigInt| IBig::from_le_bytes(&part.to_signed_bytes_le());
        let length = value.numer().bits() + value.denom().bits();
        self.charge(length as usize, !value.is_integer())?;
        self.constant(RBig::from_parts_signed(import(value.numer()), import(value.denom())))
    }

    /// The node for a whole statement.
    pub fn statement(&mut self, value: Value) -> Result<Node, Refusal> {
        self.statements += 1;
        let node = self.node(value);
        self.value(node).map(|_| node)
    }

    pub fn negate(&self, value: Value) -> Value {
        match value {
            Value::Constant(x) => Value::Constant(-x),
            Value::Wire(node) => Value::Wire(self.builder.neg(&node)),
        }
    }

    pub fn apply(&mut self, operation: Operation, a: Value, b: Value) -> Result<Value, Refusal> {
        match (operation, a, b) {
            (Operation::Divide, _, Value::Constant(y)) if y.is_zero() => Err(Refusal::ZeroDivisor),
            (Operation::Divide, a, Value::Constant(y)) => {
                let inverse = Value::Constant(RBig::ONE / y);
                self.apply(Operation::Multiply, a, inverse)
            }
            (_, Value::Constant(x), Value::Constant(y)) => {
                self.charge(bits(&x) + bits(&y), !(x.is_int() && y.is_int()))?;
                self.constant(match operation {
                    Operation::Add => x + y,
                    Operation::Subtract => x - y,
                    Operation::Multiply | Operation::Divide => x * y,
                })
            }
            (_, a, b) => {
                let (a, b) = (self.node(a), self.node(b));
                let result = match operation {
                    Operation::Add => self.builder.add(&a, &b),
                    Operation::Subtract => self.builder.sub(&a, &b),
                    Operation::Multiply => self.builder.mul(&a, &b),
                    Operation::Divide => {
                        self.divisors.push(b);
                        self.builder.div(&a, &b).ok_or(Refusal::ZeroDivisor)?
                    }
                };
                self.value(result)
            }
        }
    }

    pub fn power(&mut self, base: Value, exponent: u64) -> Result<Value, Refusal> {
        let x = match base {
            Value::Wire(node) => return self.value(self.builder.pow(&node, exponent)),
            Value::Constant(x) => x,
        };
        let shortest = (bits(&x) as u64 - 1) * exponent;
        match &self.modulus {
            Some((p, ring)) if shortest > p.bit_len() as u64 => {
                let power = |part: IBig| ring.reduce(part).pow(&exponent.into()).residue();
                let (numerator, denominator) = x.into_parts();
                self.constant(RBig::from_parts(power(numerator).into(), power(denominator.into())))
            }
            _ if shortest > limits::CONSTANT_BITS as u64 => Err(Refusal::LongConstant),
            _ => self.constant(x.pow(exponent as _)),
        }
    }

    pub fn select(&mut self, [test, if_zero, otherwise]: [Value; 3]) -> Result<Value, Refusal> {
        let [test, if_zero, otherwise] = [test, if_zero, otherwise].map(|value| self.node(value));
        self.value(self.builder.select(&test, &if_zero, &otherwise))
    }

    fn node(&self, value: Value) -> Node {
        match value {
            Value::Wire(node) => node,
            Value::Constant(x) => {
                let (numerator, denominator) = x.into_parts();
                let fraction =
                    BigRational::new_raw(export(&numerator), export(&denominator.into()));
                self.builder.constant(fraction)
            }
        }
    }

    fn constant(&mut self, mut value: RBig) -> Result<Value, Refusal> {
        if bits(&value) > limits::CONSTANT_BITS {
            return Err(Refusal::LongConstant);
        }
        self.charge(bits(&value), false)?;
        if let Some((p, ring)) = &self.modulus
            && (value.numerator().unsigned_abs() >= *p || value.denominator() >= p)
        {
            let (numerator, denominator) = value.into_parts();
            let inverse = ring.reduce(denominator).inv().ok_or(Refusal::ZeroDivisor)?;
            value = (ring.reduce(numerator) * inverse).residue().into();
        }
        Ok(Value::Constant(value))
    }

    /// Counts work on constants. A fraction needs a gcd, whose cost is quadratic.
    fn charge(&mut self, bits: usize, is_fraction: bool) -> Result<(), Refusal> {
        let bits = bits as u64;
        self.constant_bits += bits + if is_fraction { (bits / 256).pow(2) } else { 0 };
        if self.constant_bits > limits::TOTAL_CONSTANT_BITS {
            return Err(Refusal::ManyConstants);
        }
        Ok(())
    }
}
