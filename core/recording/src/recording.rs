use crate::decode::{self, RUN_UP, Receiver};
use crate::layout::Layout;
use crate::mix::{Survey, mix};
use crate::packets::Packets;
use crate::source::File;
use crate::{Error, MAX_RECORDING_SECONDS, MAX_STRETCH_SECONDS};
use std::io::{Read, Seek};
use std::ops::{ControlFlow, Range};

/// An encoder's padding must not put a recording of just an hour over the limit.
const SLACK_SECONDS: f64 = 1.0;

/// An audio file that is known to hold sound.
pub struct Recording<'a> {
    file: Box<dyn File + 'a>,
    layout: Layout,
    rate: u32,
    length: i64,
}

/// A part of a recording.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stretch {
    /// Mono and finite. Full scale is 1, which floats and lossy formats can exceed.
    pub samples: Vec<f32>,
    /// Samples a second.
    pub rate: u32,
    /// How many of the samples are silence in place of what was damaged, or was not a number.
    pub lost: usize,
}

impl<'a> Recording<'a> {
    /// Finds the format and the true length, and decodes nothing. A file that is cut off is as long as what is left.
    pub fn open(file: impl Read + Seek + Send + Sync + 'a) -> Result<Self, Error> {
        let mut file: Box<dyn File + 'a> = Box::new(file);
        let layout = Layout::of(&mut *file)?;
        let (rate, claimed) =
            Packets::open(&mut *file, &layout).map(|packets| (packets.rate, packets.claimed_length))?;
        let mut recording = Self { file, layout, rate, length: 0 };
        let near_end = claimed.min(recording.most_samples()) - RUN_UP;
        recording.length = match recording.measure(near_end)? {
            ..=0 if near_end > 0 => recording.measure(0)?,
            length => length,
        };
        if recording.length > 0 { Ok(recording) } else { Err(Error::NoSound) }
    }

    /// Samples a second.
    pub fn rate(&self) -> u32 {
        self.rate
    }

    /// Its length.
    pub fn seconds(&self) -> f64 {
        self.length as f64 / f64::from(self.rate)
    }

    /// The samples between two times, each rounded to a sample. An end past the recording's is that one.
    ///
    /// `progress` is told the share that is done, from 0 to 1, and cancels by breaking.
    pub fn stretch(
        &mut self,
        seconds: Range<f64>,
        mut progress: impl FnMut(f32) -> ControlFlow<()>,
    ) -> Result<Stretch, Error> {
        let wanted = self.samples_of(seconds)?;
        self.read_stretch(wanted, &mut progress)
    }

    /// Hands the whole recording to `receive` in short blocks of mono samples, each with the share that
    /// is then done. It cancels by breaking.
    ///
    /// The channels are mixed by what has been heard so far, so the samples can differ from a stretch's.
    pub fn stream(&mut self, mut receive: impl FnMut(&[f32], f32) -> ControlFlow<()>) -> Result<(), Error> {
        let (mut survey, mut before, mut mono) = (Survey::default(), Vec::new(), Vec::new());
        let (length, mut done) = (self.length as usize, 0);
        let lost = self.decode(0..self.length, &mut |channels| {
            survey.add(channels);
            let after = survey.weights();
            mono.clear();
            mix(channels, [&before, &after], &mut mono);
            (before, done) = (after, done + mono.len());
            go_on(receive(&mono, done as f32 / length as f32))
        })?;
        if lost < length { Ok(()) } else { Err(Error::Damaged("none of it can be decoded")) }
    }

    fn samples_of(&self, Range { start: from, end: to }: Range<f64>) -> Result<Range<i64>, Error> {
        let rate = f64::from(self.rate);
        let [start, end] = [from, to].map(|seconds| ((seconds * rate).round() as i64).min(self.length));
        if !(from >= 0.0 && start < end) {
            return Err(Error::NoSuchStretch { from, to, seconds: self.seconds() });
        }
        // The two ends may round apart.
        if (end - start - 1) as f64 > MAX_STRETCH_SECONDS * rate {
            return Err(Error::StretchTooLong((end - start) as f64 / rate));
        }
        Ok(start..end.min(start + (MAX_STRETCH_SECONDS * rate) as i64))
    }

    /// Several channels are decoded twice, to find their mix and to make it, and so are never all in memory.
    fn read_stretch(
        &mut self,
        wanted: Range<i64>,
        progress: &mut dyn FnMut(f32) -> ControlFlow<()>,
    ) -> Result<Stretch, Error> {
        let length = (wanted.end - wanted.start) as usize;
        let (mut survey, mut samples, mut passes) = (Survey::default(), Vec::with_capacity(length), 1.0);
        let mut told = 0.0;
        let mut tell = |share: f32| {
            told = share.max(told);
            go_on(progress(told))
        };
        let lost = self.decode(wanted.clone(), &mut |channels| {
            passes = if channels.len() > 1 { 2.0 } else { passes };
            survey.add(channels);
            mix(channels, [&[]; 2], &mut samples);
            tell(samples.len() as f32 / length as f32 / passes)
        })?;
        if lost == length {
            return Err(Error::StretchLost);
        }
        let weights = survey.weights();
        if weights.len() > 1 {
            samples.clear();
            self.decode(wanted, &mut |channels| {
                mix(channels, [&weights; 2], &mut samples);
                tell(0.5 + samples.len() as f32 / length as f32 / 2.0)
            })?;
        }
        Ok(Stretch { samples, rate: self.rate, lost })
    }

    fn decode(&mut self, wanted: Range<i64>, receive: Receiver) -> Result<usize, Error> {
        self.pass_from(wanted.start - RUN_UP, |packets| decode::run(packets, wanted, receive))
    }

    /// The length, by the packets from `place` on.
    fn measure(&mut self, place: i64) -> Result<i64, Error> {
        let most = self.most_samples();
        self.pass_from(place, |mut packets| {
            let mut end = 0;
            while let Some((place, _)) = packets.next()? {
                end = place.end.max(end);
                if end > most {
                    return Err(Error::TooLong);
                }
            }
            Ok(packets.length(end))
        })
    }

    fn most_samples(&self) -> i64 {
        ((MAX_RECORDING_SECONDS + SLACK_SECONDS) * f64::from(self.rate)) as i64
    }

    /// Each pass opens the file anew, so that none depends on how the one before ended.
    fn pass_from<T>(
        &mut self,
        place: i64,
        pass: impl FnOnce(Packets) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let mut packets = Packets::open(&mut *self.file, &self.layout)?;
        if packets.approach(place)? {
            return pass(packets);
        }
        drop(packets);
        pass(Packets::open(&mut *self.file, &self.layout)?)
    }
}

fn go_on(flow: ControlFlow<()>) -> Result<(), Error> {
    flow.continue_value().ok_or(Error::Cancelled)
}
