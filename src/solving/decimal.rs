//! Long integers in decimal. A large answer holds tens of thousands, all of about one length.

use dashu_int::UBig;
use num_traits::Signed;
use slp_core::{BigInt, BigRational};

/// Digits are found in groups of sixteen.
const BASE: u128 = 10u128.pow(16);
/// Up to this many products of a word and a group, with a carry, add up to less than 2^128.
const MAX_WORDS: usize = 1024;
/// Making a table costs about as much as this many conversions without one.
const MIN_COUNT: usize = 16;

/// Converts by a table of the powers of 2^64 in decimal, which replaces division by dot products.
/// The default has no table.
#[derive(Default)]
pub(super) struct Decimal {
    /// How many powers the table holds.
    words: usize,
    /// For each group of digits: the first power that reaches it, and that group of each from there.
    columns: Vec<(usize, Vec<u64>)>,
}

impl Decimal {
    /// With a table, if that pays for these integers.
    pub fn fit_for(values: &[BigInt]) -> Self {
        let lengths = values.iter().map(|value| value.iter_u64_digits().len());
        let mut lengths: Vec<_> = lengths.filter(|&words| words <= MAX_WORDS).collect();
        lengths.sort_unstable();
        match lengths[..] {
            [.., longest] if lengths.iter().rev().nth(MIN_COUNT) > Some(&(longest / 2)) => {
                Self::with_table(longest)
            }
            _ => Self::default(),
        }
    }

    fn with_table(words: usize) -> Self {
        let mut columns = Vec::new();
        let mut power = vec![1u64];
        for exponent in 0..words {
            columns.resize(power.len(), (exponent, Vec::new()));
            let mut carry = 0;
            for (group, (_, column)) in power.iter_mut().zip(&mut columns) {
                column.push(*group);
                carry += u128::from(*group) << 64;
                *group = take_group(&mut carry);
            }
            while carry > 0 {
                power.push(take_group(&mut carry));
            }
        }
        Self { words, columns }
    }

    pub fn text(&self, value: &BigInt) -> String {
        let sign = if value.is_negative() { "-" } else { "" };
        let words: Vec<u64> = value.iter_u64_digits().collect();
        if words.len() > self.words {
            // Unlike `num-bigint`, `dashu` converts in less than quadratic time.
            let bytes: Vec<u8> = words.into_iter().flat_map(u64::to_le_bytes).collect();
            return format!("{sign}{}", UBig::from_le_bytes(&bytes));
        }
        let groups = self.groups(&words);
        let digits: Vec<[u8; 16]> = groups.into_iter().rev().map(spell).collect();
        let digits = str::from_utf8(digits.as_flattened()).expect("digits are ASCII");
        let digits = digits.trim_start_matches('0');
        [sign, if digits.is_empty() { "0" } else { digits }].concat()
    }

    /// The groups of digits, lowest first.
    fn groups(&self, words: &[u64]) -> Vec<u64> {
        let mut groups = Vec::with_capacity(self.columns.len() + 2);
        let mut carry = 0;
        for (first, column) in self.columns.iter().take_while(|(first, _)| *first < words.len()) {
            carry += dot(&words[*first..], &column[..words.len() - first]);
            groups.push(take_group(&mut carry));
        }
        while carry > 0 {
            groups.push(take_group(&mut carry));
        }
        groups
    }
}

/// `-3` or `7/4`.
pub(super) fn fraction_text(value: &BigRational) -> String {
    let decimal = Decimal::default();
    let numerator = decimal.text(value.numer());
    if value.is_integer() { numerator } else { numerator + "/" + &decimal.text(value.denom()) }
}

/// Four sums, so that no product waits for the one before.
fn dot(a: &[u64], b: &[u64]) -> u128 {
    let product = |(&a, &b): (&u64, &u64)| u128::from(a) * u128::from(b);
    let (a, a_rest) = a.as_chunks::<4>();
    let (b, b_rest) = b.as_chunks::<4>();
    let mut sums = [0; 4];
    for (a, b) in a.iter().zip(b) {
        sums.iter_mut().zip(a.iter().zip(b)).for_each(|(sum, pair)| *sum += product(pair));
    }
    sums.into_iter().chain(a_rest.iter().zip(b_rest).map(product)).sum()
}

fn take_group(value: &mut u128) -> u64 {
    let quotient = *value / BASE;
    let group = *value - quotient * BASE;
    *value = quotient;
    group as u64
}

fn spell(group: u64) -> [u8; 16] {
    let mut digits = [0; 16];
    let halves = [group / 100_000_000, group % 100_000_000];
    for (digits, half) in digits.chunks_exact_mut(8).zip(halves) {
        // Each step halves every lane of one word: by 10^4, then by 100, then by 10.
        let fours = (half / 10_000) | (half % 10_000) << 32;
        let high = ((fours * 10_486) >> 20) & 0x7F_0000_007F;
        let twos = high | (fours - high * 100) << 16;
        let high = ((twos * 103) >> 10) & 0x000F_000F_000F_000F;
        let ones = high | (twos - high * 10) << 8;
        digits.copy_from_slice(&(ones | u64::from_le_bytes([b'0'; 8])).to_le_bytes());
    }
    digits
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_num_bigint() {
        let mut values = Vec::new();
        for base in [2, 3, 10].map(BigInt::from) {
            for exponent in (0..200).chain([4096, 13_001, 64 * MAX_WORDS as u32]) {
                let power = base.pow(exponent);
                values.extend([&power - 1, -&power, power + 1]);
            }
        }
        values.extend((0..10_000i64).map(|lane| BigInt::from(lane * 1_0001_0001_0001)));
        let short = Decimal::fit_for(&values[..600]);
        assert_eq!(short.words, 4);
        for decimal in [Decimal::default(), short, Decimal::with_table(MAX_WORDS)] {
            for value in &values {
                assert_eq!(decimal.text(value), value.to_string());
            }
        }
    }
}
