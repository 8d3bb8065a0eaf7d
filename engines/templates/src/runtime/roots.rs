//! The real roots of a polynomial. Where Sturm's sequence is in doubt, those of each derivative
//! separate those of the one before.

/// Laguerre's iteration triples the digits, so a step of this share of the room leaves 12 of them.
pub const LAST_STEP: f64 = 1e-4;
/// The roots of the higher derivatives only separate others.
const ROUGH_LAST_STEP: f64 = 1e-2;
const MOST_STEPS: usize = 100;
/// Two complex roots this near to the axis, for their size, may be real ones that rounding has moved.
const NEARLY_REAL: f64 = 1e-4;

/// The value, the slope and half of the second derivative.
pub fn expansion(polynomial: &[f64], x: f64) -> [f64; 3] {
    let horner = |[value, slope, bend]: [f64; 3], c: &f64| {
        [value * x + c, slope * x + value, bend * x + slope]
    };
    polynomial.iter().rfold([0.0; 3], horner)
}

/// The only root between two ends, through which the polynomial rises or falls.
pub fn root(polynomial: &[f64], ends: [f64; 2], rises: bool, mut x: f64, last_step: f64) -> f64 {
    let (degree, [mut low, mut high]) = ((polynomial.len() - 1) as f64, ends);
    for _ in 0..MOST_STEPS {
        let [value, slope, bend] = expansion(polynomial, x);
        if value == 0.0 {
            break;
        }
        *(if (value > 0.0) == rises { &mut high } else { &mut low }) = x;
        let square =
            (degree - 1.0) * ((degree - 1.0) * slope * slope - 2.0 * degree * value * bend);
        let step = match square > 0.0 {
            true => degree * value / (slope + if rises { square.sqrt() } else { -square.sqrt() }),
            false => value / slope,
        };
        let room = x.abs().min(x - ends[0]).min(ends[1] - x);
        if step.abs() <= last_step * room {
            return x - step;
        }
        x = if low < x - step && x - step < high { x - step } else { 0.5 * (low + high) };
        if x == low || x == high {
            break;
        }
    }
    x
}

/// Fujiwara's bound on the roots of a monic polynomial, rounded up.
fn bound(polynomial: &[f64]) -> f64 {
    let mut radius = 1.0_f64;
    for (c, exponent) in polynomial.iter().rev().zip(0..) {
        while c.abs() > radius.powi(exponent) {
            radius *= 2.0;
        }
    }
    2.0 * radius
}

/// The real roots of a monic polynomial, and true. Or those and the places where it nearly has a
/// double root, and false. `None` if it is not finite.
pub fn real_roots(polynomial: &[f64]) -> Option<(Vec<f64>, bool)> {
    if !polynomial.iter().all(|c| c.is_finite()) {
        return None;
    }
    let (degree, bound) = (polynomial.len() - 1, bound(polynomial));
    if let Some(roots) = super::sturm::quick_roots(polynomial, bound) {
        return Some((roots, true));
    }
    let mut derivatives = polynomial.repeat(degree + 1);
    for level in (1..degree).rev() {
        let (lower, upper) = derivatives[level * (degree + 1)..].split_at_mut(degree + 1);
        (0..=level).for_each(|k| lower[k] = upper[k + 1] * (k + 1) as f64 / (level + 1) as f64);
    }
    let (mut turns, mut roots) = (Vec::with_capacity(degree), Vec::with_capacity(degree));
    let mut is_clear = true;
    for level in 1..=degree {
        let polynomial = &derivatives[level * (degree + 1)..][..=level];
        let last_step = if level + 1 < degree { ROUGH_LAST_STEP } else { LAST_STEP };
        std::mem::swap(&mut turns, &mut roots);
        roots.clear();
        let (mut low, mut is_positive) = (-bound, level & 1 == 0);
        for index in 0..=turns.len() {
            let is_last = index == turns.len();
            let high = if is_last { bound } else { turns[index] };
            let [value, _, bend] =
                if is_last { [1.0, 0.0, 0.0] } else { expansion(polynomial, high) };
            if (value > 0.0) != is_positive {
                let start = match (index == 0, is_last) {
                    (true, false) => high,
                    (false, true) => low,
                    _ => 0.5 * (low + high),
                };
                roots.push(root(polynomial, [low, high], !is_positive, start, last_step));
            } else if level == degree && !is_last {
                let square = value / bend;
                if square >= 0.0 && square <= (NEARLY_REAL * high).powi(2) {
                    roots.push(high);
                    is_clear = false;
                }
            }
            (low, is_positive) = (high, value > 0.0);
        }
    }
    Some((roots, is_clear))
}
