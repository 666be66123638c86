//! Finds an MP3's frames among tags and junk. Symphonia's reader takes any two likely bytes for a
//! frame, and guesses the length. The header is that of ISO/IEC 11172-3, section 2.4.1.3.

use crate::source::Source;
use crate::{Error, MAX_JUNK_BYTES};

/// So many headers, each where the one before says, do not come about by chance.
const CHAIN: usize = 4;

const MAX_FRAME_BYTES: usize = 1441;

/// By which a decoder's output lags its input.
const DECODER_DELAY: u64 = 529;

const MPEG1_KBITS: [u32; 15] = [0, 32, 40, 48, 56, 64, 80, 96, 112, 128, 160, 192, 224, 256, 320];
const MPEG2_KBITS: [u32; 15] = [0, 8, 16, 24, 32, 40, 48, 56, 64, 80, 96, 112, 128, 144, 160];

/// What all frames of a file have in common.
#[derive(Clone, Copy, PartialEq)]
pub struct Stream {
    pub rate: u32,
    pub samples_per_frame: u32,
    is_mono: bool,
}

/// A frame's stream and its length in bytes.
fn header(bytes: &[u8]) -> Option<(Stream, usize)> {
    let &[0xff, kind, speed, mode, ..] = bytes else { return None };
    // The rest of the sync word, the version, and Layer III.
    let (kbits, samples_per_frame, divisor) = match kind & 0xfe {
        0xfa => (MPEG1_KBITS, 1152, 1),
        0xf2 => (MPEG2_KBITS, 576, 2),
        0xe2 => (MPEG2_KBITS, 576, 4),
        _ => return None,
    };
    let kbits = kbits.get(usize::from(speed >> 4)).filter(|&&kbits| kbits > 0)?;
    let rate = [44_100, 48_000, 32_000].get(usize::from(speed >> 2 & 3))? / divisor;
    let length = samples_per_frame * kbits * 125 / rate + u32::from(speed >> 1 & 1);
    Some((Stream { rate, samples_per_frame, is_mono: mode >> 6 == 3 }, length as usize))
}

/// The stream of a chain of frames at the start of `bytes`. Two will do if they end the file.
fn chain(mut bytes: &[u8]) -> Option<Stream> {
    let (stream, _) = header(bytes)?;
    for link in 1..=CHAIN {
        let (_, length) = header(bytes).filter(|(next, _)| *next == stream)?;
        bytes = bytes.get(length..)?;
        if bytes.is_empty() && link >= 2 {
            break;
        }
    }
    Some(stream)
}

/// Where the next chain begins: one of the `wanted` stream, or else of any.
pub fn find_frames(source: &mut Source, from: u64, wanted: Option<Stream>) -> Result<Option<u64>, Error> {
    for position in from..source.view.length.min(from + MAX_JUNK_BYTES) {
        let found = chain(source.peek(position, CHAIN * MAX_FRAME_BYTES)?);
        if found.is_some() && (wanted.is_none() || found == wanted) {
            return Ok(Some(position));
        }
    }
    Ok(None)
}

pub struct Frames<'a> {
    source: Source<'a>,
    position: u64,
    pub stream: Stream,
    /// Samples before the sound's start.
    pub delay: u64,
    /// How many frames the encoder wrote, and how many of their samples come after the sound's end.
    pub padding: Option<(u64, u64)>,
}

impl<'a> Frames<'a> {
    /// `source` begins with a frame.
    pub fn new(mut source: Source<'a>) -> Result<Self, Error> {
        let bytes = source.peek(0, MAX_FRAME_BYTES)?;
        let (stream, length) = header(bytes).ok_or(Error::NotAudio)?;
        let summary = bytes.get(..length).and_then(|frame| summary(frame, stream));
        let (position, trims) = (summary.map_or(0, |_| length as u64), summary.and_then(trims));
        let (delay, padding) = trims.map_or((0, None), |[count, delay, padding]| {
            (delay + DECODER_DELAY, Some((count, padding.saturating_sub(DECODER_DELAY))))
        });
        Ok(Self { source, position, stream, delay, padding })
    }

    pub fn next(&mut self) -> Result<Option<Box<[u8]>>, Error> {
        loop {
            let bytes = self.source.peek(self.position, MAX_FRAME_BYTES)?;
            let header = header(bytes).filter(|(stream, _)| *stream == self.stream);
            if let Some(frame) = header.and_then(|(_, length)| bytes.get(..length)) {
                self.position += frame.len() as u64;
                return Ok(Some(frame.into()));
            }
            match find_frames(&mut self.source, self.position + 1, Some(self.stream))? {
                Some(position) => self.position = position,
                None => return Ok(None),
            }
        }
    }
}

/// What a first frame holds in place of sound, if it is an encoder's summary of the file.
fn summary(frame: &[u8], stream: Stream) -> Option<&[u8]> {
    let side_information = match (stream.samples_per_frame, stream.is_mono) {
        (1152, false) => 32,
        (576, true) => 9,
        _ => 17,
    };
    let marked = |offset: usize, mark: &[u8]| frame.get(4 + offset..).filter(|rest| rest.starts_with(mark));
    marked(side_information, b"Xing").or(marked(side_information, b"Info")).or(marked(32, b"VBRI"))
}

/// The count of frames, the delay and the padding, from LAME's extension of a Xing summary.
fn trims(summary: &[u8]) -> Option<[u64; 3]> {
    let number = |bytes: &[u8]| bytes.iter().fold(0, |sum, &byte| sum << 8 | u64::from(byte));
    let flags = *summary.get(7).filter(|&flags| flags & 1 == 1 && summary[0] != b'V')?;
    let fields =
        [4, 4, 100, 4].into_iter().enumerate().map(|(bit, size)| size * usize::from(flags >> bit & 1));
    let extension = summary.get(8 + fields.sum::<usize>()..)?;
    let is_known = extension.starts_with(b"LAME") || extension.starts_with(b"Lav");
    let both = number(extension.get(21..24).filter(|_| is_known)?);
    Some([number(&summary[8..12]), both >> 12, both & 0xfff])
}
