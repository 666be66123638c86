//! One pass over a file's packets, each with its place among the recording's samples.

use crate::layout::{Kind, Layout};
use crate::mp3::Frames;
use crate::mp4::Track;
use crate::source::{Allowance, File, Source};
use crate::{Error, MAX_JUNK_BYTES, decode};
use std::ops::Range;
use symphonia::core::codecs::audio::well_known::CODEC_ID_MP3;
use symphonia::core::codecs::audio::{AudioCodecParameters, AudioDecoder};
use symphonia::core::errors::Error as Fault;
use symphonia::core::formats::{FormatReader, SeekMode, SeekTo};
use symphonia::core::io::MediaSourceStream;
use symphonia::core::packet::Packet;
use symphonia::default::formats::{AdtsReader, AiffReader, FlacReader, OggReader, WavReader};

/// Far beyond any recording, and far from overflow.
const FARTHEST: i64 = 1 << 48;

/// Its tags may hold pictures, and cannot be passed over unread as those of other formats are.
const MAX_OGG_HEADER_BYTES: u64 = 64 << 20;

/// The first two are placed by counting packets: an MP3 has no time stamps, and a phone's jitter.
enum Reader<'a> {
    Mp3(Frames<'a>),
    Mp4(Source<'a>, &'a Track),
    Stamped { demuxer: Box<dyn FormatReader + 'a>, track: u32, allowance: Allowance },
}

pub struct Packets<'a> {
    reader: Reader<'a>,
    kind: Kind,
    count: i64,
    /// The place of the recording's first sample, as the file counts. `None` until the first packet tells.
    origin: Option<i64>,
    /// The length that the file's header gives, which may be wrong.
    pub claimed_length: i64,
    pub rate: u32,
    pub decoder: Box<dyn AudioDecoder>,
}

impl<'a> Packets<'a> {
    pub fn open(file: &'a mut dyn File, layout: &'a Layout) -> Result<Self, Error> {
        let source = Source::new(file, layout.view.clone());
        let (reader, format, claimed_length) = if let Some(track) = &layout.track {
            let length = track.packets.len() as u64 * u64::from(track.samples_per_packet);
            (Reader::Mp4(source, track), track.format.clone(), length)
        } else if layout.kind == Kind::Mp3 {
            let (frames, mut format) = (Frames::new(source)?, AudioCodecParameters::new());
            format.for_codec(CODEC_ID_MP3).with_sample_rate(frames.stream.rate);
            (Reader::Mp3(frames), format, 0)
        } else {
            let allowance = source.allowance.clone();
            allowance.set(if layout.kind == Kind::Ogg { MAX_OGG_HEADER_BYTES } else { MAX_JUNK_BYTES });
            let demuxer = demuxer(layout.kind, source).map_err(Error::of_fault)?;
            let sound = demuxer.tracks().iter().find_map(|track| {
                Some((track.id, track.codec_params.as_ref()?.audio()?.clone(), track.num_frames.unwrap_or(0)))
            });
            let (track, format, length) =
                sound.ok_or(Error::Unsupported("an Ogg file that is not Vorbis"))?;
            (Reader::Stamped { demuxer, track, allowance }, format, length)
        };
        let (decoder, rate) = decode::decoder(&format)?;
        let origin = match &reader {
            Reader::Mp3(frames) => Some(frames.delay as i64),
            Reader::Mp4(_, track) => Some(whole(track.edit.start * f64::from(rate))),
            Reader::Stamped { .. } => None,
        };
        let claimed_length = whole(claimed_length as f64);
        Ok(Self { reader, kind: layout.kind, count: 0, origin, claimed_length, rate, decoder })
    }

    /// The next packet, with the samples that it decodes to. Damage that cannot be passed is the end.
    pub fn next(&mut self) -> Result<Option<(Range<i64>, Packet)>, Error> {
        let counted = |bytes: Box<[u8]>, usual: u32, own: u32| {
            Packet::new(0, (self.count * i64::from(usual)).into(), own.into(), bytes)
        };
        let packet = match &mut self.reader {
            Reader::Mp3(frames) => {
                let samples = frames.stream.samples_per_frame;
                frames.next()?.map(|frame| counted(frame, samples, samples))
            }
            Reader::Mp4(source, track) => {
                let place = usize::try_from(self.count).ok().and_then(|index| track.packets.get(index));
                let bytes =
                    place.map(|&(position, size)| source.peek(position, size as usize)).transpose()?;
                bytes.map(|bytes| counted(bytes.into(), track.samples_per_packet, track.samples_in(bytes)))
            }
            Reader::Stamped { demuxer, track, allowance } => loop {
                allowance.set(MAX_JUNK_BYTES);
                match unless_damaged(demuxer.next_packet())?.flatten() {
                    Some(packet) if packet.track_id != *track => {}
                    packet => break packet,
                }
            },
        };
        self.count += i64::from(packet.is_some());
        Ok(packet.map(|packet| {
            let [start, unheard, heard] =
                [packet.pts.get() as f64, packet.trim_start.get() as f64, packet.dur.get() as f64].map(whole);
            // A stream that was cut from a longer one keeps that one's clock.
            let start = start - *self.origin.get_or_insert((start + unheard).max(0));
            (start..start + unheard + heard, packet)
        }))
    }

    /// Goes on to `place`, or to somewhere before it. False if that failed, and this pass is spoilt.
    pub fn approach(&mut self, place: i64) -> Result<bool, Error> {
        // These are small enough to skip through, which is exact where seeking in them is not.
        if place <= 0 || matches!(self.kind, Kind::Mp3 | Kind::Ogg | Kind::Adts) {
            return Ok(true);
        }
        self.next()?;
        match (&mut self.reader, self.origin) {
            (Reader::Mp4(_, track), Some(origin)) => {
                self.count = (origin + place) / i64::from(track.samples_per_packet);
                Ok(true)
            }
            (Reader::Stamped { demuxer, track, allowance }, Some(origin)) => {
                allowance.set(MAX_JUNK_BYTES);
                let to = SeekTo::Timestamp { ts: (origin + place).into(), track_id: *track };
                let reached = unless_damaged(demuxer.seek(SeekMode::Accurate, to))?;
                Ok(reached.is_some_and(|reached| reached.actual_ts <= reached.required_ts))
            }
            _ => Ok(false),
        }
    }

    /// The recording's length, once all packets are read and the last has ended at `end`.
    pub fn length(&self, end: i64) -> i64 {
        match &self.reader {
            // The padding of a file that was cut off or added to is not at its end.
            Reader::Mp3(Frames { padding: Some((count, padding)), .. }) if *count as i64 == self.count => {
                end - *padding as i64
            }
            Reader::Mp4(_, Track { edit, .. }) => {
                end.min(whole((edit.end - edit.start) * f64::from(self.rate)))
            }
            _ => end,
        }
    }
}

fn demuxer<'a>(kind: Kind, source: Source<'a>) -> Result<Box<dyn FormatReader + 'a>, Fault> {
    let (stream, options) =
        (MediaSourceStream::new(Box::new(source), Default::default()), Default::default());
    Ok(match kind {
        Kind::Wav => Box::new(WavReader::try_new(stream, options)?),
        Kind::Aiff => Box::new(AiffReader::try_new(stream, options)?),
        Kind::Flac => Box::new(FlacReader::try_new(stream, options)?),
        Kind::Ogg => Box::new(OggReader::try_new(stream, options)?),
        _ => Box::new(AdtsReader::try_new(stream, options)?),
    })
}

/// `None` if the file's content is at fault, and an error if it could not be read.
fn unless_damaged<T>(outcome: Result<T, Fault>) -> Result<Option<T>, Error> {
    match outcome.map_err(Error::of_fault) {
        Err(error @ Error::Unreadable(_)) => Err(error),
        outcome => Ok(outcome.ok()),
    }
}

fn whole(samples: f64) -> i64 {
    (samples.round() as i64).clamp(-FARTHEST, FARTHEST)
}
