//! From bytes to text.

use std::borrow::Cow;

use crate::error::{Fault, ParseError, Span};
use crate::limits;

/// Decodes UTF-8, UTF-16 or UTF-32. Whatever is invalid becomes U+FFFD, which only a comment
/// may hold, so no code page is ever guessed.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, ParseError> {
    if bytes.len() > limits::FILE_BYTES {
        let message = format!("the file is longer than {} MiB", limits::FILE_BYTES >> 20);
        return Err(Fault::limit(Span::default(), message).locate(""));
    }
    // A line end or an ASCII character comes early in any file, and shows a wide encoding by
    // the place of its zero byte.
    let first_zero = bytes.iter().take(256).position(|&byte| byte == 0);
    let is_wide = bytes.len().is_multiple_of(2)
        && bytes.iter().take(256).filter(|&&byte| byte == 0).count() * 4 > bytes.len().min(256);
    Ok(match bytes {
        [0xEF, 0xBB, 0xBF, rest @ ..] => String::from_utf8_lossy(rest),
        [0xFF, 0xFE, 0, 0, rest @ ..] => utf32(rest, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, rest @ ..] => utf32(rest, u32::from_be_bytes),
        [0xFF, 0xFE, rest @ ..] => utf16(rest, u16::from_le_bytes),
        [0xFE, 0xFF, rest @ ..] => utf16(rest, u16::from_be_bytes),
        _ => match first_zero {
            Some(index) if is_wide && index % 2 == 1 => utf16(bytes, u16::from_le_bytes),
            Some(_) if is_wide => utf16(bytes, u16::from_be_bytes),
            _ => String::from_utf8_lossy(bytes),
        },
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'static, str> {
    let (units, rest) = bytes.as_chunks();
    collect(char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok), rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'static, str> {
    let (units, rest) = bytes.as_chunks();
    collect(units.iter().copied().map(unit).map(char::from_u32), rest)
}

fn collect(characters: impl Iterator<Item = Option<char>>, rest: &[u8]) -> Cow<'static, str> {
    let cut_short = (!rest.is_empty()).then_some(None);
    characters.chain(cut_short).map(|c| c.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}
