//! Row operations on many polynomials at once, one in each place of a tile.

use super::lanes::Lanes;
use super::{Factor, TILE};

/// `data = own * data + Σ factor * row`, where each place of a tile has factors of its own.
///
/// All words lie in `0..p`, for an odd `p`. `radix` is the modulus's sum radix.
#[inline(always)]
pub(super) fn combine_across<L: Lanes>(
    lanes: L,
    data: &mut [u64],
    own: &[u64],
    terms: &[(&[u64], &[u64])],
    radix: Factor,
) {
    match *terms {
        [] => combine_few(lanes, data, own, [], radix),
        [a] => combine_few(lanes, data, own, [a], radix),
        [a, b] => combine_few(lanes, data, own, [a, b], radix),
        _ => unreachable!("a short sum has at most three products"),
    }
}

#[inline(always)]
fn combine_few<L: Lanes, const N: usize>(
    lanes: L,
    data: &mut [u64],
    own: &[u64],
    terms: [(&[u64], &[u64]); N],
    radix: Factor,
) {
    let (radix, zero) = (lanes.twiddle(radix), lanes.start_sum(lanes.splat(0)));
    for place in (0..TILE).step_by(L::WIDTH) {
        let own = lanes.mul(lanes.enter(lanes.load(&own[place..])), radix);
        let mut factors = [own; N];
        for (factor, term) in factors.iter_mut().zip(terms) {
            *factor = lanes.mul(lanes.enter(lanes.load(&term.1[place..])), radix);
        }
        for (index, tile) in data.chunks_exact_mut(TILE).enumerate() {
            let mut sum = lanes.add_product(zero, lanes.enter(lanes.load(&tile[place..])), own);
            for term in 0..N {
                let value = lanes.enter(lanes.load(&terms[term].0[index * TILE + place..]));
                sum = lanes.add_product(sum, value, factors[term]);
            }
            lanes.store(&mut tile[place..], lanes.leave(lanes.finish_short_sum(sum)));
        }
    }
}
