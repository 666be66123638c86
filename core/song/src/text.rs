//! Text that comes from people: reading it, and quoting it back safely.

use crate::Error;

const MAX_PRINTED_CHARS: usize = 600;

/// `text` on one line, with control characters spelled out and a very long middle left out.
pub fn printable(text: &str) -> String {
    let excess = text.chars().count().saturating_sub(MAX_PRINTED_CHARS);
    let left_out = MAX_PRINTED_CHARS / 2..MAX_PRINTED_CHARS / 2 + excess;
    let mut printed = String::new();
    for (index, c) in text.chars().enumerate() {
        if left_out.contains(&index) {
            printed.extend((index == left_out.start).then_some('…'));
        } else if c.is_control() || reorders_text(c) {
            printed.extend(c.escape_default());
        } else {
            printed.push(c);
        }
    }
    printed
}

fn reorders_text(c: char) -> bool {
    matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// Reads UTF-8 or UTF-16, with or without a byte-order mark.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, Error> {
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..0x80, 0, ..] => utf16(bytes, u16::from_le_bytes)?,
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => utf16(bytes, u16::from_be_bytes)?,
        _ => utf8(bytes)?.to_owned(),
    };
    Ok(text.trim_start_matches('\u{feff}').to_owned())
}

fn utf8(bytes: &[u8]) -> Result<&str, Error> {
    str::from_utf8(bytes).map_err(|error| {
        let line = bytes[..error.valid_up_to()].split(|&byte| byte == b'\n').count();
        Error::new(format_args!(
            "line {line} is not UTF-8 text. A song file is JSON: if this is one, save it as UTF-8"
        ))
    })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, Error> {
    let (pairs, odd_byte) = bytes.as_chunks();
    let units: Vec<u16> = pairs.iter().copied().map(unit).collect();
    String::from_utf16(&units).ok().filter(|_| odd_byte.is_empty()).ok_or_else(|| {
        Error::new("the file is not whole UTF-16 text. A song file is JSON: if this is one, save it as UTF-8")
    })
}

/// The way out of a wrong name: the nearest right one, or else a list of them.
pub(crate) fn suggest<'a>(wrong: &str, names: impl Iterator<Item = &'a str> + Clone) -> String {
    let wrong: String = wrong.chars().take(64).flat_map(char::to_lowercase).collect();
    let nearest = names
        .clone()
        .map(|name| (strsim::jaro_winkler(&wrong, name), name))
        .filter(|&(likeness, _)| likeness > 0.85)
        .max_by(|a, b| a.0.total_cmp(&b.0));
    match nearest {
        Some((_, name)) => format!("Did you mean `{name}`?"),
        None => format!("Choose from: {}", names.collect::<Vec<_>>().join(", ")),
    }
}
