//! Single passes over rows of words. Rows in the lanes' own form hold whole vectors.

use super::Factor;
use super::lanes::Lanes;

/// From integers below `2^49` to the lanes' form; loose if the modulus exceeds `2^47`.
#[inline(always)]
pub(super) fn enter<L: Lanes>(lanes: L, data: &mut [u64]) {
    for x in data.chunks_exact_mut(L::WIDTH) {
        lanes.store(x, lanes.enter(lanes.load(x)));
    }
}

/// Readies loose values to be factors.
#[inline(always)]
pub(super) fn settle<L: Lanes>(lanes: L, data: &mut [u64]) {
    for x in data.chunks_exact_mut(L::WIDTH) {
        lanes.store(x, lanes.settle(lanes.load(x)));
    }
}

/// From loose values to scaled residues in `0..p`.
#[inline(always)]
pub(super) fn leave<L: Lanes>(lanes: L, data: &mut [u64], scale: Factor) {
    let scale = lanes.twiddle(scale);
    for x in data.chunks_exact_mut(L::WIDTH) {
        lanes.store(x, lanes.leave(lanes.mul(lanes.load(x), scale)));
    }
}

/// `data = own * data + theirs * other`, from loose to tight.
#[inline(always)]
pub(super) fn mix<L: Lanes>(
    lanes: L,
    data: &mut [u64],
    own: Factor,
    other: &[u64],
    theirs: Factor,
) {
    let (own, theirs) = (lanes.twiddle(own), lanes.twiddle(theirs));
    for (x, y) in data.chunks_exact_mut(L::WIDTH).zip(other.chunks_exact(L::WIDTH)) {
        let sum = lanes.add(lanes.mul(lanes.load(x), own), lanes.mul(lanes.load(y), theirs));
        lanes.store(x, lanes.doubled_to_tight(sum));
    }
}

/// `sum = a + b` or `a - b`, from tight to tight.
#[inline(always)]
pub(super) fn add_tight<L: Lanes>(lanes: L, sum: &mut [u64], a: &[u64], b: &[u64], subtract: bool) {
    let operands = a.chunks_exact(L::WIDTH).zip(b.chunks_exact(L::WIDTH));
    for (sum, (a, b)) in sum.chunks_exact_mut(L::WIDTH).zip(operands) {
        let (a, b) = (lanes.load(a), lanes.load(b));
        let value = if subtract { lanes.sub_tight(a, b) } else { lanes.add(a, b) };
        lanes.store(sum, lanes.doubled_to_tight(value));
    }
}

/// Multiplies loose values by settled ones, as sums of one product.
#[inline(always)]
pub(super) fn multiply<L: Lanes>(lanes: L, data: &mut [u64], by: &[u64]) {
    let zero = lanes.start_sum(lanes.splat(0));
    for (x, y) in data.chunks_exact_mut(L::WIDTH).zip(by.chunks_exact(L::WIDTH)) {
        let product = lanes.add_product(zero, lanes.settle(lanes.load(x)), lanes.load(y));
        lanes.store(x, lanes.finish_sum(product));
    }
}

/// Like [`multiply`], by the values themselves.
#[inline(always)]
pub(super) fn square<L: Lanes>(lanes: L, data: &mut [u64]) {
    let zero = lanes.start_sum(lanes.splat(0));
    for x in data.chunks_exact_mut(L::WIDTH) {
        let value = lanes.settle(lanes.load(x));
        lanes.store(x, lanes.finish_sum(lanes.add_product(zero, value, value)));
    }
}

/// `data = own * data + Σ factor * row + constant`, where no `own` means 1 and a reduced `data`.
///
/// The rows hold plain integers below `2^49`, of any length, and the results lie in `0..p`.
#[inline(always)]
pub(super) fn combine<L: Lanes>(
    lanes: L,
    data: &mut [u64],
    own: Option<Factor>,
    terms: &[(&[u64], Factor)],
    constant: u64,
) {
    match *terms {
        [] => combine_few(lanes, data, own, [], constant),
        [a] => combine_few(lanes, data, own, [a], constant),
        [a, b, ref rest @ ..] => {
            combine_few(lanes, data, own, [a, b], constant);
            for more in rest.chunks(2) {
                match *more {
                    [a, b] => combine_few(lanes, data, None, [a, b], 0),
                    _ => combine_few(lanes, data, None, [more[0]], 0),
                }
            }
        }
    }
}

#[inline(always)]
fn combine_few<L: Lanes, const N: usize>(
    lanes: L,
    data: &mut [u64],
    own: Option<Factor>,
    terms: [(&[u64], Factor); N],
    constant: u64,
) {
    let length = data.len();
    if length.is_multiple_of(L::WIDTH) {
        return combine_vectors(lanes, data, own, terms, constant);
    }
    // The last vector overlaps the one before, or is padded. It is computed first, on a copy.
    let (start, mut last) = (length.saturating_sub(L::WIDTH), [0; 8]);
    if length > L::WIDTH {
        lanes.store(&mut last, lanes.load(&data[start..]));
        let tails = terms.map(|(row, factor)| (&row[start..], factor));
        combine_vectors(lanes, &mut last[..L::WIDTH], own, tails, constant);
        combine_vectors(lanes, data, own, terms, constant);
        lanes.store(&mut data[start..], lanes.load(&last));
    } else {
        let mut rows = [[0; 8]; N];
        last[..length].copy_from_slice(data);
        rows.iter_mut()
            .zip(terms)
            .for_each(|(row, term)| row[..length].copy_from_slice(&term.0[..length]));
        let padded = std::array::from_fn::<_, N, _>(|term| (&rows[term][..], terms[term].1));
        combine_vectors(lanes, &mut last[..L::WIDTH], own, padded, constant);
        data.copy_from_slice(&last[..length]);
    }
}

// At most four tight values are added, so the sum is loose.
#[inline(always)]
fn combine_vectors<L: Lanes, const N: usize>(
    lanes: L,
    data: &mut [u64],
    own: Option<Factor>,
    terms: [(&[u64], Factor); N],
    constant: u64,
) {
    let constant = lanes.enter(lanes.splat(constant));
    let scale = lanes.twiddle(own.unwrap_or_default());
    let mut twiddles = [scale; N];
    for (twiddle, (_, factor)) in twiddles.iter_mut().zip(terms) {
        *twiddle = lanes.twiddle(factor);
    }
    for (index, x) in data.chunks_exact_mut(L::WIDTH).enumerate() {
        let value = lanes.enter(lanes.load(x));
        let mut sum =
            lanes.add(constant, if own.is_some() { lanes.mul(value, scale) } else { value });
        for term in 0..N {
            let value = lanes.enter(lanes.load(&terms[term].0[index * L::WIDTH..]));
            sum = lanes.add(sum, lanes.mul(value, twiddles[term]));
        }
        lanes.store(x, lanes.leave(lanes.loose_to_tight(sum)));
    }
}

/// A number congruent to the dot product of two equally long rows of residues.
#[inline(always)]
pub(super) fn dot<L: Lanes>(lanes: L, a: &[u64], b: &[u64]) -> u128 {
    let width = 4 * L::WIDTH;
    let whole = a.len() / width * width;
    let tail = a[whole..].iter().zip(&b[whole..]);
    let mut total: u128 = tail.map(|(&x, &y)| u128::from(x) * u128::from(y)).sum();
    let run = width * L::SUM_CAPACITY;
    for (a, b) in a[..whole].chunks(run).zip(b.chunks(run)) {
        let mut sums = [lanes.start_sum(lanes.splat(0)); 4];
        for (a, b) in a.chunks_exact(width).zip(b.chunks_exact(width)) {
            for (part, sum) in sums.iter_mut().enumerate() {
                let x = lanes.enter(lanes.load(&a[part * L::WIDTH..]));
                let y = lanes.enter(lanes.load(&b[part * L::WIDTH..]));
                *sum = lanes.add_product(*sum, x, y);
            }
        }
        for sum in sums {
            total += lanes.total(sum);
        }
    }
    total
}
