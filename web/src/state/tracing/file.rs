//! Which files are recordings, and what their songs are called.

const EXTENSIONS: [&str; 11] =
    ["wav", "aif", "aiff", "aifc", "flac", "mp3", "ogg", "oga", "m4a", "mp4", "aac"];

/// How audio files begin, with those that the tracer can only name and refuse.
const MARKS: [&[u8]; 10] =
    [b"RIF", b"RF64", b"BW64", b"FORM", b"fLaC", b"OggS", b"ID3", b"caff", b"#!AMR", b"\x1a\x45\xdf\xa3"];

/// By how the file begins, or else by its name, since an MP3 may begin with anything.
pub fn is_audio(name: &str, bytes: &[u8]) -> bool {
    let extension = name.rsplit_once('.').unwrap_or_default().1;
    // 0xfe would be UTF-16's mark.
    matches!(bytes, [0xff, 0xe0..0xfe, ..] | [_, _, _, _, b'f', b't', b'y', b'p', ..])
        || MARKS.iter().any(|mark| bytes.starts_with(mark))
        || EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension))
}

pub fn stem(name: &str) -> &str {
    let is_extension = |tail: &str| tail.len() <= 4 && !tail.contains(' ');
    name.rsplit_once('.')
        .filter(|(stem, tail)| !stem.is_empty() && is_extension(tail))
        .map_or(name, |(stem, _)| stem)
}
