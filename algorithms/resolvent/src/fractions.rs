//! From the series of a resolution to its numerators and denominators.

use slp_core::{Ring, Tape};
use slp_division::{Jets, Scalars};
use slp_newton::Compression;
use slp_transform::{TransformError, check};

use crate::group::{Group, MAX_DENOMINATOR};

/// The circuit in the free variables for the points `y[j] = w[j](T) / (b[j] q'(T))` at the zeros of
/// `q`. It gives the coefficients of `q`, and then those of each `w[j]` followed by `b[j]`. There is
/// one group for `q`, and then one for each unknown.
///
/// With `n` unknowns, `δ` points, a degree of `D` in the free variables and equations of size `L`,
/// its size is `O((n L + n^4 + δ) δ^2 D^2)`. A denominator of degree `e` multiplies that by `e^2`.
/// If the scalars are told to stop, the result has no meaning.
pub fn resolvent(
    compression: &Compression,
    groups: &[Group],
    scalars: &Scalars,
) -> Result<Tape, TransformError> {
    for group in groups {
        let what = "the degree of a denominator in Newton compression";
        check::limit(what, MAX_DENOMINATOR, group.denominator_length as u64 - 1)?;
    }
    let series = Jets::new(scalars, groups.iter().map(Group::precision).fold(1, usize::max));
    let mut lifted = compression.series(series)?;
    // The denominator of `q` takes the place of its leading 1.
    lifted[0].pop();

    let mut outputs = Vec::new();
    let mut leading = None;
    for (mut rows, group) in lifted.into_iter().zip(groups) {
        if let Some(leading) = &leading {
            rows.iter_mut().for_each(|row| *row = series.mul(row, leading));
        }
        let denominator = group.denominator(series, &rows)?;
        let short = Jets { precision: group.numerator_length, ..series };
        outputs.extend(rows.iter().map(|row| short.total(&short.mul(row, &denominator))));
        outputs.push(series.total(&denominator));
        leading.get_or_insert(denominator);
    }
    Ok(scalars.tape(&outputs))
}

#[cfg(test)]
mod tests {
    use slp_core::rings::Rationals;
    use slp_core::{BigInt, Builder};
    use slp_division::Points;

    use super::*;

    /// The circuit for `u y^2 = 1`, from its points above `u = 1`.
    fn square_roots(denominator_length: usize) -> Result<Tape, TransformError> {
        let ring = Builder::new(2);
        let inputs = ring.inputs();
        let product = ring.mul(&inputs[0], &ring.pow(&inputs[1], 2));
        let one = [BigInt::from(1)];
        let group = |denominator_length| Group {
            numerator_length: 1,
            denominator_length,
            weights: vec![1.into(); 2],
        };
        let compression = Compression {
            equations: &ring.tape(&[ring.sub(&product, &ring.one())]),
            base: &one,
            fibre: Points {
                q: &[-1, 0, 1].map(BigInt::from),
                numerators: &[vec![2.into(), 0.into()]],
                denominators: &one,
            },
            form: &one,
        };
        let groups = [group(denominator_length), group(1)];
        Scalars::run(
            1,
            &0u8.into(),
            |usage| usage.check(),
            |scalars| resolvent(&compression, &groups, scalars),
        )?
    }

    #[test]
    fn one_fibre_gives_the_resolution_everywhere() {
        let values = square_roots(2).unwrap().eval(&Rationals, &[Rationals.small(7)]).unwrap();
        assert_eq!(values, [-1, 0, 7, 2, 0, 1].map(|c| Rationals.small(c)));
    }

    #[test]
    fn the_limits_are_named_and_are_those_of_the_determinants() {
        let message = square_roots(21).unwrap_err().to_string();
        assert!(message.ends_with("denominator in Newton compression exceeds the limit of 19"));
        let fits = |order: usize, runs| slp_berkowitz::check_order(order, runs).is_ok();
        let e = MAX_DENOMINATOR as usize;
        assert!(fits(e, e * e) && !fits(e + 1, (e + 1) * (e + 1)));
    }
}
