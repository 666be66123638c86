//! What kind of file this is, and where its sound begins.

use crate::source::{File, Source, View};
use crate::{Error, chunks, mp3, mp4, vorbis};

/// More tags in a row than any tagger leaves.
const MAX_TAGS: usize = 64;

#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    Wav,
    Aiff,
    Flac,
    Ogg,
    Mp4,
    Adts,
    Mp3,
}

pub struct Layout {
    pub kind: Kind,
    pub view: View,
    /// An MP4's.
    pub track: Option<mp4::Track>,
}

impl Layout {
    pub fn of(file: &mut dyn File) -> Result<Self, Error> {
        let mut source = Source::whole(file)?;
        if source.view.length == 0 {
            return Err(Error::Empty);
        }
        skip_id3_tags(&mut source)?;
        let kind = kind_of(source.peek(0, 64)?)?;
        let mut track = None;
        match kind {
            Kind::Wav => chunks::mend_wav(&mut source)?,
            Kind::Aiff => chunks::mend_aiff(&mut source)?,
            Kind::Flac => chunks::mend_flac(&mut source)?,
            Kind::Mp4 => track = Some(mp4::Track::read(&mut source)?),
            Kind::Mp3 => {
                let junk = mp3::find_frames(&mut source, 0, None)?.ok_or(Error::NotAudio)?;
                source.skip(junk);
            }
            Kind::Ogg => vorbis::check_codebooks(&mut source)?,
            Kind::Adts => {}
        }
        Ok(Self { kind, view: source.view, track })
    }
}

fn kind_of(head: &[u8]) -> Result<Kind, Error> {
    let has = |position: usize, mark: &[u8]| head.get(position..).is_some_and(|rest| rest.starts_with(mark));
    Ok(match head {
        _ if has(8, b"WAVE") && [b"RIFF", b"RF64", b"BW64"].iter().any(|mark| has(0, *mark)) => Kind::Wav,
        _ if has(0, b"FORM") && has(8, b"AIF") => Kind::Aiff,
        _ if has(0, b"fLaC") => Kind::Flac,
        _ if has(0, b"OggS") && has(28, b"OpusHead") => return Err(Error::Unsupported("Opus")),
        _ if has(0, b"OggS") => Kind::Ogg,
        _ if has(4, b"ftyp") => Kind::Mp4,
        _ if has(0, b"\x1a\x45\xdf\xa3") => return Err(Error::Unsupported("WebM or Matroska")),
        _ if has(0, b"\x30\x26\xb2\x75") => return Err(Error::Unsupported("Windows Media")),
        _ if has(0, b"caff") => return Err(Error::Unsupported("a Core Audio file")),
        _ if has(0, b"#!AMR") => return Err(Error::Unsupported("AMR")),
        _ if has(0, b"RIFX") => return Err(Error::Unsupported("a big-endian WAV")),
        [0xff, 0xf0 | 0xf1 | 0xf8 | 0xf9, ..] => Kind::Adts,
        // An MP3 has no mark of its own.
        _ => Kind::Mp3,
    })
}

/// Taggers put these before any format. A picture in one may look like frames, so it is not searched.
fn skip_id3_tags(source: &mut Source) -> Result<(), Error> {
    for _ in 0..MAX_TAGS {
        let Some([b'I', b'D', b'3', _, _, flags, size @ ..]) = source.array_at::<10>(0)? else { break };
        let footer = if flags & 0x10 == 0 { 0 } else { 10 };
        let length = 10 + size.iter().fold(0, |sum, &byte| sum << 7 | u64::from(byte & 0x7f)) + footer;
        if length >= source.view.length {
            break;
        }
        source.skip(length);
    }
    Ok(())
}
