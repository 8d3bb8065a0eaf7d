//! Long integers in decimal. A large answer holds tens of thousands, all of about one length.

use num_traits::Signed;
use slp_arith::{Places, to_dashu};
use slp_core::{BigInt, BigRational};

/// Digits are found in groups of fifteen, which is the most that fit in a limb of [`Places`].
const GROUP: usize = 15;
const BASE: u128 = 10u128.pow(GROUP as u32);
/// The longest table. It grows with the square of this, and then leaves the cache.
const MAX_BITS: u64 = 1 << 16;
/// Making a table costs about as much as this many conversions without one.
const MIN_COUNT: usize = 16;

/// Converts by a table of powers of two in decimal, which replaces division by dot products.
/// The default has no table.
#[derive(Default)]
pub(super) struct Decimal(Places);

impl Decimal {
    /// With a table, if that pays for these integers.
    pub fn fit_for<'a>(values: impl IntoIterator<Item = &'a BigInt>) -> Self {
        let lengths = values.into_iter().map(BigInt::bits);
        let mut lengths: Vec<_> = lengths.filter(|&bits| bits <= MAX_BITS).collect();
        lengths.sort_unstable();
        match lengths[..] {
            [.., longest] if lengths.iter().rev().nth(MIN_COUNT) > Some(&(longest / 2)) => {
                Self::with_table(longest)
            }
            _ => Self::default(),
        }
    }

    fn with_table(bits: u64) -> Self {
        let (mut places, mut power) = (Places::default(), vec![1]);
        for _ in 0..bits.div_ceil(Places::BITS.into()) {
            places.push(&power);
            power = carried(power.iter().map(|&group| u128::from(group) << Places::BITS));
        }
        Self(places)
    }

    /// The text of each of at most [`Places::BATCH`] integers.
    pub fn texts(&self, values: &[BigInt]) -> Vec<String> {
        let is_short =
            |value: &BigInt| value.bits() <= self.0.count() as u64 * u64::from(Places::BITS);
        let mut digits = Vec::new();
        for (index, value) in values.iter().enumerate().filter(|entry| is_short(entry.1)) {
            let own = Places::cut(value.magnitude());
            digits.resize(digits.len().max(own.len()), [0; Places::BATCH]);
            digits.iter_mut().zip(own).for_each(|(line, digit)| line[index] = digit);
        }
        let text = |(value, sums): (&BigInt, Vec<u128>)| {
            if !is_short(value) {
                return plain_text(value);
            }
            let mut digits = Vec::with_capacity(GROUP * (sums.len() + 2));
            for &group in carried(sums.into_iter()).iter().rev() {
                digits.extend_from_slice(&spell(group)[16 - GROUP..]);
            }
            let digits = str::from_utf8(&digits).expect("digits are ASCII").trim_start_matches('0');
            [sign(value), if digits.is_empty() { "0" } else { digits }].concat()
        };
        values.iter().zip(self.0.convert(&digits)).map(text).collect()
    }
}

fn sign(value: &BigInt) -> &'static str {
    if value.is_negative() { "-" } else { "" }
}

/// Unlike `num-bigint`, `dashu` converts in less than quadratic time.
fn plain_text(value: &BigInt) -> String {
    to_dashu(value).to_string()
}

/// `-3` or `7/4`.
pub(super) fn fraction_text(value: &BigRational) -> String {
    let numerator = plain_text(value.numer());
    if value.is_integer() { numerator } else { numerator + "/" + &plain_text(value.denom()) }
}

/// Groups of digits, the lowest first, from groups that may be too large.
fn carried(sums: impl ExactSizeIterator<Item = u128>) -> Vec<u64> {
    let (mut groups, mut carry) = (Vec::with_capacity(sums.len() + 2), 0);
    for sum in sums {
        carry += sum;
        groups.push(take_group(&mut carry));
    }
    while carry > 0 {
        groups.push(take_group(&mut carry));
    }
    groups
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
            for exponent in (0..200).chain([4096, 13_001, MAX_BITS as u32]) {
                let power = base.pow(exponent);
                values.extend([&power - 1, -&power, power + 1]);
            }
        }
        values.extend((0..10_000i64).map(|lane| BigInt::from(lane * 1_0001_0001_0001)));
        let short = Decimal::fit_for(&values[..600]);
        assert_eq!(short.0.count(), 4);
        for decimal in [Decimal::default(), short, Decimal::with_table(MAX_BITS)] {
            for batch in values.chunks(Places::BATCH) {
                assert_eq!(
                    decimal.texts(batch),
                    Vec::from_iter(batch.iter().map(BigInt::to_string))
                );
            }
        }
    }
}
