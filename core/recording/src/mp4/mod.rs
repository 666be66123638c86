//! An MP4's first sound track, by ISO/IEC 14496-12. Symphonia's reader passes over the edit list, reads
//! all of a video to get at its sound, and on 32 bits panics at an offset of 2 GB.

mod boxes;
mod index;

use crate::Error;
use crate::source::Source;
use boxes::{boxes, find, header, number, number_after_dates, rows};
use index::Index;
use std::ops::Range;
use symphonia::core::codecs::audio::AudioCodecParameters;
use symphonia::core::codecs::audio::well_known::{CODEC_ID_AAC, CODEC_ID_ALAC};

const AAC_PACKET_SAMPLES: u32 = 1024;

/// Of the movie's box. An hour of video takes a tenth of it.
const MAX_INDEX_BYTES: u64 = 64 << 20;

const BAD_INDEX: Error = Error::Damaged("its index makes no sense");

pub struct Track {
    pub format: AudioCodecParameters,
    pub samples_per_packet: u32,
    /// The position and the size of each.
    pub packets: Vec<(u64, u32)>,
    /// An AAC encoder adds samples at both ends. These are the seconds that are meant to be heard.
    pub edit: Range<f64>,
}

impl Track {
    pub fn read(source: &mut Source) -> Result<Self, Error> {
        // A phone writes it last, so one that stopped in mid-recording has none.
        let (movie, mut place) =
            next_box(source, 0, b"moov")?.ok_or(Error::Damaged("its index is missing"))?;
        let is_sound = |track: &&[u8]| {
            find(track, &[b"mdia", b"hdlr"]).and_then(|handler| handler.get(8..12)) == Some(b"soun")
        };
        let track = boxes(&movie).map(|(_, track)| track).find(is_sound).ok_or(Error::NoSound)?;
        let tables = find(track, &[b"mdia", b"minf", b"stbl"]).ok_or(BAD_INDEX)?;
        let (format, samples_per_packet) = format(tables)?;

        let mut index = Index::new(source.view.length);
        index.add_tables(tables);
        if let Some(defaults) = find(&movie, &[b"mvex"]) {
            let id = find(track, &[b"tkhd"]).and_then(number_after_dates).ok_or(BAD_INDEX)?;
            let ours = boxes(defaults).find(|(name, row)| name == b"trex" && number(row, 4, 4) == Some(id));
            let usual_size = ours.and_then(|(_, row)| number(row, 16, 4)).unwrap_or(0);
            while let Some((fragment, next)) = next_box(source, place.end, b"moof")? {
                index.add_fragment(&fragment, next.start, id, usual_size);
                place = next;
            }
        }
        let edit = edit(&movie, track).unwrap_or(0.0..f64::INFINITY);
        Ok(Self { format, samples_per_packet, packets: index.packets, edit })
    }

    /// An ALAC file's last packet is shorter, and says so after 19 bits.
    pub fn samples_in(&self, packet: &[u8]) -> u32 {
        let head =
            number(packet, 0, 7).filter(|head| self.format.codec == CODEC_ID_ALAC && head >> 36 & 1 == 1);
        head.map_or(u32::MAX, |head| (head >> 1) as u32).min(self.samples_per_packet)
    }
}

/// A box's content, and where the box is.
type Placed = (Vec<u8>, Range<u64>);

fn next_box(source: &mut Source, mut position: u64, wanted: &[u8; 4]) -> Result<Option<Placed>, Error> {
    while let Some((name, header, size)) = header(source.peek(position, 16)?) {
        let place = position..position + size.min(source.view.length - position);
        if name == *wanted {
            let bytes = source.peek(position, (place.end - position).min(MAX_INDEX_BYTES) as usize)?;
            return Ok(Some((bytes[header..].to_vec(), place)));
        }
        position = place.end;
    }
    Ok(None)
}

/// With the samples in a packet.
fn format(tables: &[u8]) -> Result<(AudioCodecParameters, u32), Error> {
    let first = find(tables, &[b"stsd"]).and_then(|entries| boxes(entries.get(8..)?).next());
    let (name, entry) = first.ok_or(BAD_INDEX)?;
    // QuickTime's later versions have more fields, and put the settings in a `wave` box.
    let fields = match number(entry, 8, 2) {
        Some(1) => 44,
        Some(2) => 64,
        _ => 28,
    };
    let parts = entry.get(fields..).unwrap_or_default();
    let settings = |name| find(parts, &[name]).or(find(parts, &[b"wave", name]))?.get(4..);
    let (codec, settings, samples) = match &name {
        b"mp4a" => {
            let config = aac_config(settings(b"esds").ok_or(BAD_INDEX)?);
            (
                CODEC_ID_AAC,
                config.ok_or(Error::Unsupported("an MP4 whose sound is not AAC"))?,
                AAC_PACKET_SAMPLES,
            )
        }
        b"alac" => {
            let cookie = settings(b"alac").ok_or(BAD_INDEX)?;
            (
                CODEC_ID_ALAC,
                cookie,
                number(cookie, 0, 4).filter(|&samples| samples > 0).ok_or(BAD_INDEX)? as u32,
            )
        }
        b"Opus" => return Err(Error::Unsupported("Opus")),
        b"samr" | b"sawb" => return Err(Error::Unsupported("AMR")),
        _ => return Err(Error::Unsupported("an MP4 whose sound is neither AAC nor ALAC")),
    };
    let mut format = AudioCodecParameters::new();
    format.for_codec(codec).with_extra_data(settings.into());
    Ok((format, samples))
}

/// The decoder's part of an elementary stream's descriptor: ISO/IEC 14496-1, section 7.2.6.
fn aac_config(bytes: &[u8]) -> Option<&[u8]> {
    fn content(bytes: &[u8], tag: u8) -> Option<&[u8]> {
        let bytes = bytes.strip_prefix(&[tag])?;
        let (size, rest) = bytes.split_at(1 + bytes.iter().take(4).position(|&byte| byte < 0x80)?);
        let size = size.iter().fold(0, |sum, &byte| sum << 7 | usize::from(byte & 0x7f));
        Some(&rest[..size.min(rest.len())])
    }
    let stream = content(bytes, 3)?;
    let ids = 2 * (stream.get(2)? & 0xa0).count_ones() as usize;
    let decoder = content(stream.get(3 + ids..)?, 4)?;
    content(decoder.get(13..).filter(|_| matches!(decoder[0], 0x40 | 0x67))?, 5)
}

fn edit(movie: &[u8], track: &[u8]) -> Option<Range<f64>> {
    let rate_of = |header| number_after_dates(header).filter(|&ticks| ticks > 0).map(|ticks| ticks as f64);
    let (movie_rate, own_rate) =
        (rate_of(find(movie, &[b"mvhd"])?)?, rate_of(find(track, &[b"mdia", b"mdhd"])?)?);
    let list = find(track, &[b"edts", b"elst"])?;
    let width = if *list.first()? == 1 { 8 } else { 4 };
    // A negative start marks a wait before the track begins.
    let mut edits = rows(list, 2 * width + 4).filter(|edit| edit[width] < 0x80);
    let first = edits.next()?;
    let (length, start) = (number(first, 0, width)?, number(first, width, width)? as f64 / own_rate);
    let has_end = length > 0 && edits.next().is_none();
    Some(start..if has_end { start + length as f64 / movie_rate } else { f64::INFINITY })
}
