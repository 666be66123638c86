//! Mends the view of a WAV, AIFF or FLAC file, so that no tag and no wrong length keeps its sound from us.

use crate::Error;
use crate::source::Source;

/// Past these, the demuxer is left to itself.
const MAX_CHUNKS: usize = 1024;

const FLAC_PADDING: u8 = 1;
const FLAC_LAST_BLOCK: u8 = 0x80;

struct Form {
    mark: [u8; 4],
    format: [u8; 4],
    sound: [u8; 4],
    read: fn([u8; 4]) -> u32,
    write: fn(u32) -> [u8; 4],
}

pub fn mend_wav(source: &mut Source) -> Result<(), Error> {
    let (read, write) = (u32::from_le_bytes, u32::to_le_bytes);
    mend(source, &Form { mark: *b"RIFF", format: *b"fmt ", sound: *b"data", read, write })
}

pub fn mend_aiff(source: &mut Source) -> Result<(), Error> {
    let (read, write) = (u32::from_be_bytes, u32::to_be_bytes);
    mend(source, &Form { mark: *b"FORM", format: *b"COMM", sound: *b"SSND", read, write })
}

fn mend(source: &mut Source, form: &Form) -> Result<(), Error> {
    let claimed_end = 8 + u64::from(source.array_at(4)?.map_or(0, form.read));
    let (mut position, mut has_format, mut has_sound) = (12, false, false);
    for _ in 0..MAX_CHUNKS {
        let (Some(name), Some(length)) = (source.array_at(position)?, source.array_at(position + 4)?) else {
            break;
        };
        let (body, mut length) = (position + 8, u64::from((form.read)(length)));
        if name == form.sound {
            // A recorder that loses power, or writes to a pipe, never fills in the lengths.
            let left = source.view.length.saturating_sub(body);
            if length > left || length == u32::MAX.into() || length <= 8 && claimed_end <= body + 8 {
                length = left;
            }
            if body + length > u32::MAX.into() {
                return Err(Error::Unsupported("a WAV or AIFF of over 4 GB"));
            }
            source.patch(position + 4, (form.write)(length as u32));
            has_sound = true;
        } else if name == form.format {
            has_format = true;
        } else {
            source.patch(position, *b"JUNK");
        }
        if has_format && has_sound {
            source.patch(0, form.mark);
            source.patch(4, (form.write)(u32::try_from(position + length).unwrap_or(u32::MAX)));
            return Ok(());
        }
        position = body + length + length % 2;
    }
    Err(if has_format { Error::NoSound } else { Error::Damaged("its format is missing") })
}

/// Turns all blocks but the first into padding.
pub fn mend_flac(source: &mut Source) -> Result<(), Error> {
    let mut position = 4;
    for index in 0..MAX_CHUNKS {
        let Some([kind, high, middle, low]) = source.array_at(position)? else { break };
        if index > 0 {
            source.patch(position, [kind & FLAC_LAST_BLOCK | FLAC_PADDING, high, middle, low]);
        }
        if kind & FLAC_LAST_BLOCK != 0 {
            return Ok(());
        }
        position += 4 + u64::from(u32::from_be_bytes([0, high, middle, low]));
    }
    Err(Error::Damaged("its header has no end"))
}
