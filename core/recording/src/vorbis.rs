//! Refuses the Vorbis codebooks on which symphonia would panic: Vorbis I, section 3.2.1, in RFC 3533's pages.

use crate::Error;
use crate::source::Source;
use std::io;
use symphonia::core::io::{BitReaderRtl, ReadBitsRtl};

/// The headers come first, and only a tag with pictures makes them long.
const MAX_HEADER_PAGES: usize = 4096;

const SETUP_MARK: &[u8] = b"\x05vorbis";

pub fn check_codebooks(source: &mut Source) -> Result<(), Error> {
    let Some(setup) = setup_packet(source)? else { return Ok(()) };
    let mut bits = BitReaderRtl::new(&setup[SETUP_MARK.len()..]);
    let count = bits.read_bits_leq32(8).unwrap_or(0) + 1;
    let are_sound = (0..count).all(|_| is_sound(&mut bits).unwrap_or(false));
    if are_sound { Ok(()) } else { Err(Error::Damaged("its codebooks make no sense")) }
}

/// `None` if the sound begins without one, as that of other codecs does.
fn setup_packet(source: &mut Source) -> Result<Option<Vec<u8>>, Error> {
    let (mut position, mut packet) = (0, Vec::new());
    for _ in 0..MAX_HEADER_PAGES {
        let Some([b'O', b'g', b'g', b'S', .., count]) = source.array_at::<27>(position)? else { break };
        let sizes = source.peek(position + 27, count.into())?.to_vec();
        position += 27 + u64::from(count);
        for size in sizes {
            if packet.is_empty() || packet.starts_with(SETUP_MARK) {
                packet.extend(source.peek(position, size.into())?);
            }
            position += u64::from(size);
            match size {
                255 => {}
                _ if packet.starts_with(SETUP_MARK) => return Ok(Some(packet)),
                _ => packet.clear(),
            }
        }
    }
    Ok(None)
}

/// Reads past one codebook.
fn is_sound(bits: &mut BitReaderRtl) -> io::Result<bool> {
    let mut read = |width| bits.read_bits_leq32(width);
    let (_, dimensions, entries) = (read(24)?, read(16)?, read(24)?);
    if !(1..32).contains(&dimensions) || !(1..=1 << 17).contains(&entries) {
        return Ok(false);
    }
    if read(1)? == 0 {
        let is_sparse = read(1)? == 1;
        for _ in 0..entries {
            if !is_sparse || read(1)? == 1 {
                read(5)?;
            }
        }
    } else {
        let (mut length, mut left) = (read(5)? + 1, entries);
        while left > 0 {
            match left.checked_sub(read(left.ilog2() + 1)?) {
                Some(fewer) if length <= 32 => (length, left) = (length + 1, fewer),
                _ => return Ok(false),
            }
        }
    }
    let values = match read(4)? {
        0 => return Ok(true),
        1 => {
            // Symphonia finds the root in floats, and asserts that it is right.
            let root = (entries as f32).powf(1.0 / dimensions as f32) as u32;
            let powers = root.checked_pow(dimensions).zip((root + 1).checked_pow(dimensions));
            if !powers.is_some_and(|(below, above)| (below..above).contains(&entries)) {
                return Ok(false);
            }
            root
        }
        _ => entries * dimensions,
    };
    let (_, _, width, _) = (read(32)?, read(32)?, read(4)? + 1, read(1)?);
    bits.ignore_bits(values * width).map(|()| true)
}
