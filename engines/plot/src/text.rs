//! Words and numbers for a picture.

/// The most characters of a formula in a legend.
const LONGEST_FORMULA: usize = 56;

/// Text that stays text inside XML, whatever it holds.
pub(crate) fn escaped(text: &str) -> String {
    let mut safe = String::new();
    for c in text.chars() {
        match c {
            '<' | '>' | '&' | '"' | '\'' => safe += &format!("&#{};", u32::from(c)),
            '\u{fffe}' | '\u{ffff}' => safe.push('\u{fffd}'),
            _ if c.is_control() => safe.push('\u{fffd}'),
            _ => safe.push(c),
        }
    }
    safe
}

/// A polynomial as in print, as `3 x² y − 1` for `3*x^2*y - 1`, unless it is too long.
pub(crate) fn formula(plain: &str) -> Option<String> {
    const RAISED: [char; 10] = ['⁰', '¹', '²', '³', '⁴', '⁵', '⁶', '⁷', '⁸', '⁹'];
    let factor = |factor: &str| match factor.rsplit_once('^') {
        Some((name, power)) if power.bytes().all(|c| c.is_ascii_digit()) => {
            name.chars().chain(power.bytes().map(|c| RAISED[usize::from(c - b'0')])).collect()
        }
        _ => factor.to_owned(),
    };
    let term = |term: &str| Vec::from_iter(term.split('*').map(factor)).join("\u{2009}");
    let text = Vec::from_iter(plain.split(' ').map(term)).join(" ").replace('-', "−");
    (text.chars().count() <= LONGEST_FORMULA).then_some(text)
}

/// Round numbers between two ends, at most about `count` of them, with their labels.
pub(crate) fn ticks([lower, upper]: [f64; 2], count: f64) -> Vec<(f64, String)> {
    let rough = (upper - lower) / count;
    let exponent = rough.log10().floor() as i32;
    let (digit, exponent) = [(1, exponent), (2, exponent), (5, exponent)]
        .into_iter()
        .find(|&(digit, exponent)| f64::from(digit) * 10f64.powi(exponent) >= rough)
        .unwrap_or((1, exponent + 1));
    let step = f64::from(digit) * 10f64.powi(exponent);
    let size = lower.abs().max(upper.abs());
    let is_plain = size >= 1e-3 && (size < 1e6 || exponent < 4);
    let tick = |index: i64| {
        // Parsing gives the float that prints as this very decimal.
        let value: f64 = format!("{}e{exponent}", index * i64::from(digit)).parse().unwrap_or(0.0);
        let label = if is_plain || index == 0 { format!("{value}") } else { format!("{value:e}") };
        (value, label.replace('-', "−"))
    };
    ((lower / step).ceil() as i64..=(upper / step).floor() as i64).map(tick).collect()
}

/// A generous guess at the width of a text in pixels, for each pixel of its font's size.
pub(crate) fn width(text: &str) -> f64 {
    0.6 * text.chars().count() as f64
}
