//! The instructions for each gate, over floats and modulo a word.

use cranelift_codegen::cursor::FuncCursor;
use cranelift_codegen::ir::condcodes::{FloatCC, IntCC};
use cranelift_codegen::ir::{AbiParam, InstBuilder, Signature, Type, Value, types};
use cranelift_codegen::isa::TargetFrontendConfig;
use slp_core::Word;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Arithmetic {
    Floats,
    /// Any number from 2 up. Operands and results are least residues.
    Modulo(u64),
}

use Arithmetic::{Floats, Modulo};

/// `1 / a` for a least residue, or 0 if there is none.
extern "C" fn inverse(a: u64, modulus: u64) -> u64 {
    Word::new(modulus).inverse(a).unwrap_or(0)
}

/// Appends to one function.
pub(super) struct Writer<'a> {
    pub cursor: FuncCursor<'a>,
    arithmetic: Arithmetic,
    target: TargetFrontendConfig,
    /// Whether a division so far has failed.
    has_failed: Option<Value>,
}

impl<'a> Writer<'a> {
    pub fn new(
        cursor: FuncCursor<'a>,
        arithmetic: Arithmetic,
        target: TargetFrontendConfig,
    ) -> Self {
        Self { cursor, arithmetic, target, has_failed: None }
    }

    pub fn finish(mut self) {
        let has_failed = self.has_failed.unwrap_or_else(|| self.cursor.ins().iconst(types::I8, 0));
        self.cursor.ins().return_(&[has_failed]);
    }

    pub fn element(&self) -> Type {
        if self.arithmetic == Floats { types::F64 } else { types::I64 }
    }

    pub fn add(&mut self, a: Value, b: Value) -> Value {
        match self.arithmetic {
            Floats => self.cursor.ins().fadd(a, b),
            Modulo(modulus) if modulus <= 1 << 63 => {
                let sum = self.cursor.ins().iadd(a, b);
                self.less_once(sum, modulus)
            }
            Modulo(modulus) => {
                let modulus = self.word(modulus);
                let complement = self.cursor.ins().isub(modulus, b);
                self.sub(a, complement)
            }
        }
    }

    /// Right too if `b` is the modulus.
    pub fn sub(&mut self, a: Value, b: Value) -> Value {
        let Modulo(modulus) = self.arithmetic else { return self.cursor.ins().fsub(a, b) };
        let difference = self.cursor.ins().isub(a, b);
        self.add_if_less(difference, modulus, a, b)
    }

    pub fn neg(&mut self, a: Value) -> Value {
        if self.arithmetic == Floats {
            return self.cursor.ins().fneg(a);
        }
        let zero = self.word(0);
        self.sub(zero, a)
    }

    pub fn mul(&mut self, a: Value, b: Value) -> Value {
        match self.arithmetic {
            Floats => self.cursor.ins().fmul(a, b),
            Modulo(modulus) if modulus <= 1 << 32 => {
                let product = self.cursor.ins().imul(a, b);
                self.reduce(product)
            }
            Modulo(modulus) => self.wide_product(a, b, modulus),
        }
    }

    /// Where it fails, that is noted, and the result is some element.
    pub fn div(&mut self, a: Value, b: Value) -> Value {
        let Modulo(modulus) = self.arithmetic else {
            self.fail_if_zero(b);
            return self.cursor.ins().fdiv(a, b);
        };
        let mut signature = Signature::new(self.target.default_call_conv);
        signature.params = vec![AbiParam::new(types::I64); 2];
        signature.returns = vec![AbiParam::new(types::I64)];
        let signature = self.cursor.func.import_signature(signature);
        let address = inverse as extern "C" fn(u64, u64) -> u64 as usize;
        let address = self.cursor.ins().iconst(self.target.pointer_type(), address as i64);
        let modulus = self.word(modulus);
        let call = self.cursor.ins().call_indirect(signature, address, &[b, modulus]);
        let reciprocal = self.cursor.func.dfg.first_result(call);
        self.fail_if_zero(reciprocal);
        self.mul(a, reciprocal)
    }

    pub fn select(&mut self, test: Value, if_zero: Value, otherwise: Value) -> Value {
        let is_zero = self.is_zero(test);
        self.cursor.ins().select(is_zero, if_zero, otherwise)
    }

    /// The least residue of any word `x`, by Barrett's method. With `r = ⌊2^64 / m⌋`, the estimate
    /// `⌊x r / 2^64⌋` is the quotient or one less, so what it leaves is below `2 m`, and at most `x`.
    pub fn reduce(&mut self, x: Value) -> Value {
        let Modulo(modulus) = self.arithmetic else { return x };
        let reciprocal = self.word(((1 << 64) / u128::from(modulus)) as u64);
        let quotient = self.cursor.ins().umulhi(x, reciprocal);
        let rest = self.less_multiple(x, quotient, modulus);
        self.less_once(rest, modulus)
    }

    /// The steps of `Word::div_rem`, on the product shifted as far left as the modulus can be.
    fn wide_product(&mut self, a: Value, b: Value, modulus: u64) -> Value {
        let shift = modulus.leading_zeros();
        let divisor = modulus << shift;
        let a = self.cursor.ins().ishl_imm(a, i64::from(shift));
        let product = self.double_product(a, b);
        let (low, high) = self.cursor.ins().isplit(product);

        let reciprocal = self.word((u128::MAX / u128::from(divisor)) as u64);
        let estimate = self.double_product(high, reciprocal);
        let estimate = self.cursor.ins().iadd(estimate, product);
        let (fraction, quotient) = self.cursor.ins().isplit(estimate);
        let quotient = self.cursor.ins().iadd_imm(quotient, 1);

        let rest = self.less_multiple(low, quotient, divisor);
        let rest = self.add_if_less(rest, divisor, fraction, rest);
        let rest = self.less_once(rest, divisor);
        self.cursor.ins().ushr_imm(rest, i64::from(shift))
    }

    fn double_product(&mut self, a: Value, b: Value) -> Value {
        let [a, b] = [a, b].map(|factor| self.cursor.ins().uextend(types::I128, factor));
        self.cursor.ins().imul(a, b)
    }

    fn less_multiple(&mut self, x: Value, quotient: Value, divisor: u64) -> Value {
        let divisor = self.word(divisor);
        let multiple = self.cursor.ins().imul(quotient, divisor);
        self.cursor.ins().isub(x, multiple)
    }

    /// `x - amount` unless that is negative, when it wraps around to more than `x`.
    fn less_once(&mut self, x: Value, amount: u64) -> Value {
        let amount = self.word(amount);
        let less = self.cursor.ins().isub(x, amount);
        self.cursor.ins().umin(x, less)
    }

    /// `x + amount` if `a < b`, else `x`.
    fn add_if_less(&mut self, x: Value, amount: u64, a: Value, b: Value) -> Value {
        let amount = self.word(amount);
        let more = self.cursor.ins().iadd(x, amount);
        let is_less = self.cursor.ins().icmp(IntCC::UnsignedLessThan, a, b);
        self.cursor.ins().select(is_less, more, x)
    }

    fn fail_if_zero(&mut self, x: Value) {
        let is_zero = self.is_zero(x);
        let before = self.has_failed;
        self.has_failed =
            Some(before.map_or(is_zero, |before| self.cursor.ins().bor(before, is_zero)));
    }

    fn is_zero(&mut self, x: Value) -> Value {
        if self.arithmetic == Floats {
            let zero = self.cursor.ins().f64const(0.0);
            self.cursor.ins().fcmp(FloatCC::Equal, x, zero)
        } else {
            self.cursor.ins().icmp_imm(IntCC::Equal, x, 0)
        }
    }

    fn word(&mut self, value: u64) -> Value {
        self.cursor.ins().iconst(types::I64, value as i64)
    }
}
