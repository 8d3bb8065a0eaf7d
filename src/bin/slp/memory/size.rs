//! Amounts of memory, as people write them.

/// Reads `500M`, `1.5 GB` or `4GiB`. A bare number is refused: it could be bytes or megabytes.
pub fn parse_size(text: &str) -> Result<u64, String> {
    let text = text.trim().to_ascii_lowercase();
    let (number, unit) = text.split_at(text.find(char::is_alphabetic).unwrap_or(text.len()));
    let (prefix, base) = match unit.strip_suffix("ib") {
        Some(prefix) => (prefix, 1024f64),
        None => (unit.strip_suffix('b').unwrap_or(unit), 1000.0),
    };
    let power = ["k", "m", "g", "t"].into_iter().position(|known| known == prefix);
    match (number.trim().parse::<f64>(), power) {
        (Ok(number), Some(power)) if number > 0.0 => {
            Ok((number * base.powi(power as i32 + 1)) as u64)
        }
        _ => Err("expected a positive number and a unit, such as 500M, 8G or 1.5GiB".into()),
    }
}
