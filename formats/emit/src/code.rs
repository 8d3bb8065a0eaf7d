//! The circuit as one self-contained function in Rust or C.

use slp_core::{Gate, GateId};

use crate::numbers::{nearest_float, residue};
use crate::{Export, ExportError};

#[derive(Clone, Copy, PartialEq)]
enum Language {
    Rust,
    C,
}

const RESERVED_IN_RUST: &str = "Self abstract as async await become box break const continue \
    crate do dyn else enum extern false final fn for gen if impl in let loop macro match mod move \
    mut override priv pub ref return self static struct super trait true try type typeof unsafe \
    unsized use virtual where while yield None Some";

const RESERVED_IN_C: &str = "alignas alignof asm auto bool break case char const constexpr \
    continue default do double else enum extern false float for goto if inline int long main \
    nullptr register restrict return short signed sizeof static static_assert struct switch \
    thread_local true typedef typeof typeof_unqual union unsigned void volatile while uint64_t";

/// Residues are below the prime, which itself stands for an undefined value, much like a NaN.
/// Division is by Fermat's little theorem.
const RUST_RESIDUES: &str = "    const P: u64 = PRIME;
    let reduce = |a: u64, b: u64, r: u128| if a == P || b == P { P } else { (r % P as u128) as u64 };
    let add = |a: u64, b: u64| reduce(a, b, a as u128 + b as u128);
    let sub = |a: u64, b: u64| reduce(a, b, a as u128 + (P - b) as u128);
    let mul = |a: u64, b: u64| reduce(a, b, a as u128 * b as u128);
    let ifzero = |test: u64, a: u64, b: u64| if test == P { P } else if test == 0 { a } else { b };
    let div = |a: u64, mut b: u64| {
        let (mut quotient, mut e) = (ifzero(b, P, a), P - 2);
        while e > 0 {
            if e & 1 == 1 {
                quotient = mul(quotient, b);
            }
            (b, e) = (mul(b, b), e >> 1);
        }
        quotient
    };
";

const C_RESIDUES: &str = "#include <stdint.h>

static inline uint64_t NAME_sub(uint64_t a, uint64_t b) {
    if (a == PRIME || b == PRIME) return PRIME;
    return a >= b ? a - b : a + (PRIME - b);
}
static inline uint64_t NAME_add(uint64_t a, uint64_t b) {
    return NAME_sub(a, NAME_sub(0, b));
}
static inline uint64_t NAME_mul(uint64_t a, uint64_t b) {
    if (a == PRIME || b == PRIME) return PRIME;
    return (uint64_t)(__extension__ (unsigned __int128)a * b % PRIME);
}
static inline uint64_t NAME_ifzero(uint64_t test, uint64_t a, uint64_t b) {
    return test == PRIME ? PRIME : test == 0 ? a : b;
}
static inline uint64_t NAME_div(uint64_t a, uint64_t b) {
    uint64_t quotient = NAME_ifzero(b, PRIME, a);
    for (uint64_t e = PRIME - 2; e > 0; e >>= 1, b = NAME_mul(b, b))
        if (e & 1) quotient = NAME_mul(quotient, b);
    return quotient;
}

";

impl Export<'_> {
    /// A Rust function with no dependencies: `fn(&[f64; N]) -> [f64; M]`, or after
    /// [`modulo`](Self::modulo) `fn(&[u64; N]) -> Option<[u64; M]>`, which is `None` where an
    /// output depends on a division by zero.
    pub fn rust(&self, function: &str) -> Result<String, ExportError> {
        check_function_name(function, RESERVED_IN_RUST)?;
        let outputs: Vec<String> = self.tape.outputs().iter().map(|&id| local(id)).collect();
        let (n, m, outputs) = (self.tape.input_count(), outputs.len(), outputs.join(", "));
        let body = self.statements(Language::Rust, function)?;
        let head = format!("#[allow(unused_variables, non_snake_case)]\npub fn {function}");
        Ok(match self.word_modulus()? {
            None => format!("{head}(x: &[f64; {n}]) -> [f64; {m}] {{\n{body}    [{outputs}]\n}}\n"),
            Some(prime) => format!(
                "{head}(x: &[u64; {n}]) -> Option<[u64; {m}]> {{\n{}{body}    \
                 let y = [{outputs}];\n    (!y.contains(&P)).then_some(y)\n}}\n",
                RUST_RESIDUES.replace("PRIME", &prime.to_string())
            ),
        })
    }

    /// A C99 function: `void (const double *x, double *y)`, or after [`modulo`](Self::modulo)
    /// `int (const uint64_t *x, uint64_t *y)`, which returns 0 where Rust's gives `None`,
    /// and needs the `__int128` of GCC or Clang.
    pub fn c(&self, function: &str) -> Result<String, ExportError> {
        check_function_name(function, RESERVED_IN_C)?;
        let mut body = self.statements(Language::C, function)?;
        for (position, &output) in self.tape.outputs().iter().enumerate() {
            body += &format!("    y[{position}] = {};\n", local(output));
        }
        let unused = "    (void)x, (void)y;\n";
        let (n, m) = (self.tape.input_count(), self.tape.outputs().len());
        let sizes = format!("// x has {n} entries, and y has {m}.\n");
        Ok(match self.word_modulus()? {
            None => {
                format!("{sizes}void {function}(const double *x, double *y) {{\n{unused}{body}}}\n")
            }
            Some(prime) => format!(
                "{}{sizes}int {function}(const uint64_t *x, uint64_t *y) {{\n{unused}{body}    \
                 for (long i = 0; i < {m}; i++)\n        \
                 if (y[i] == UINT64_C({prime})) return 0;\n    return 1;\n}}\n",
                C_RESIDUES
                    .replace("PRIME", &format!("UINT64_C({prime})"))
                    .replace("NAME", function),
            ),
        })
    }

    fn word_modulus(&self) -> Result<Option<u64>, ExportError> {
        let word = self.modulus.as_ref().map(u64::try_from).transpose();
        word.map_err(|_| ExportError::LargeModulus)
    }

    fn statements(&self, language: Language, function: &str) -> Result<String, ExportError> {
        let gates = self.tape.gates();
        let mut is_read = vec![false; gates.len()];
        let reads = gates.iter().flat_map(|gate| gate.operands());
        reads.chain(self.tape.outputs().iter().copied()).for_each(|id| is_read[id.index()] = true);
        let mut text = String::new();
        for (index, &gate) in gates.iter().enumerate().filter(|&(index, _)| is_read[index]) {
            let value = self.expression(gate, language, function)?;
            text += &match (language, &self.modulus) {
                (Language::Rust, None) => format!("    let t{index}: f64 = {value};"),
                (Language::Rust, Some(_)) => format!("    let t{index}: u64 = {value};"),
                (Language::C, None) => format!("    const double t{index} = {value};"),
                (Language::C, Some(_)) => format!("    const uint64_t t{index} = {value};"),
            };
            if let Gate::Input(input) = gate {
                // The closing quote keeps a final backslash from joining two lines of C.
                text += &format!(" // \"{}\"", self.names[input as usize].escape_debug());
            }
            text.push('\n');
        }
        Ok(text)
    }

    fn expression(
        &self,
        gate: Gate,
        language: Language,
        function: &str,
    ) -> Result<String, ExportError> {
        let call = |operation: &str, operands: &[String]| match language {
            Language::Rust => format!("{operation}({})", operands.join(", ")),
            Language::C => format!("{function}_{operation}({})", operands.join(", ")),
        };
        let binary = |symbol: &str, operation: &str, a: GateId, b: GateId| match self.modulus {
            None => format!("{} {symbol} {}", local(a), local(b)),
            Some(_) => call(operation, &[a, b].map(local)),
        };
        let unsigned = |value: u64| match language {
            Language::Rust => value.to_string(),
            Language::C => format!("UINT64_C({value})"),
        };
        Ok(match gate {
            Gate::Input(index) => match self.word_modulus()? {
                None => format!("x[{index}]"),
                Some(prime) => format!("x[{index}] % {}", unsigned(prime)),
            },
            Gate::Constant(id) => {
                let value = self.tape.constant(id);
                let literal = match self.word_modulus()? {
                    None => nearest_float(value).map(|float| format!("{float:?}")),
                    Some(prime) => residue(value, prime).map(unsigned),
                };
                literal.ok_or_else(|| ExportError::Constant(value.clone().into()))?
            }
            Gate::Add(a, b) => binary("+", "add", a, b),
            Gate::Sub(a, b) => binary("-", "sub", a, b),
            Gate::Neg(a) if self.modulus.is_none() => format!("-{}", local(a)),
            Gate::Neg(a) => call("sub", &["0".to_owned(), local(a)]),
            Gate::Mul(a, b) => binary("*", "mul", a, b),
            Gate::Div(a, b) => binary("/", "div", a, b),
            Gate::Select(test, a, b) if self.modulus.is_some() => {
                call("ifzero", &[test, a, b].map(local))
            }
            Gate::Select(test, a, b) => {
                let [test, a, b] = [test, a, b].map(local);
                match language {
                    Language::Rust => format!("if {test} == 0.0 {{ {a} }} else {{ {b} }}"),
                    Language::C => format!("{test} == 0.0 ? {a} : {b}"),
                }
            }
        })
    }
}

fn local(id: GateId) -> String {
    format!("t{}", id.index())
}

fn check_function_name(name: &str, reserved: &str) -> Result<(), ExportError> {
    let is_valid = name.starts_with(|c: char| c.is_ascii_alphabetic())
        && name.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
        && !reserved.split(' ').any(|word| word == name);
    if is_valid { Ok(()) } else { Err(ExportError::FunctionName(name.to_owned())) }
}
