//! Starts, stops, loops and swaps scores without a click.

mod track;

use crate::{Player, Score};
use core::ops::Range;
use track::{Track, admit, fit};

/// A fade lasts 256 samples: 5.3 ms at 48 kHz.
const FADE_BITS: u32 = 8;
const FADE_SAMPLES: usize = 1 << FADE_BITS;

const WHOLE: Range<u32> = 0..u32::MAX;

#[derive(Debug)]
#[allow(clippy::large_enum_variant, reason = "there is no heap")]
enum Change<B> {
    Play { score: Score<B>, stretch: Range<u32>, from: u32 },
    Swap(Track<B>),
    Stop,
}

/// Plays one score at a time, and fades every interruption.
///
/// A request that arrives during a fade waits for its end, and the latest one wins, so the deck
/// never holds more than three scores.
#[derive(Debug)]
pub struct Deck<B> {
    current: Option<Track<B>>,
    outgoing: Option<Track<B>>,
    fade_left: usize,
    waiting: Option<Change<B>>,
    looping: bool,
}

impl<B: AsRef<[u8]>> Default for Deck<B> {
    fn default() -> Self {
        Self::new()
    }
}

impl<B: AsRef<[u8]>> Deck<B> {
    /// An idle deck.
    pub const fn new() -> Self {
        Self { current: None, outgoing: None, fade_left: 0, waiting: None, looping: false }
    }

    /// Fades out whatever is playing, then plays `score`, bit for bit as a [`Player`] does.
    pub fn play(&mut self, score: Score<B>) {
        self.play_stretch(score, WHOLE, 0);
    }

    /// As `play`, but only a `stretch` of its samples, with a fade wherever that cuts into the score.
    /// The first time through begins at `from`, if the stretch has that sample.
    pub fn play_stretch(&mut self, score: Score<B>, stretch: Range<u32>, from: u32) {
        self.waiting = Some(Change::Play { stretch: fit(stretch, score.samples()), score, from });
    }

    /// Crossfades to the same sample of `score`, or to its start if it has no such sample or
    /// nothing is playing.
    pub fn swap(&mut self, score: Score<B>) {
        self.swap_in(Player::new(score));
    }

    /// As `swap`, with a player that has been brought near that sample, so that finding it costs little.
    pub fn swap_in(&mut self, player: Player<B>) {
        self.take_over(player, WHOLE);
    }

    /// As `swap`, to a `stretch` of its samples.
    pub fn swap_stretch(&mut self, score: Score<B>, stretch: Range<u32>) {
        self.take_over(Player::new(score), stretch);
    }

    /// Fades out.
    pub fn stop(&mut self) {
        self.waiting = Some(Change::Stop);
    }

    /// Whether a score, or its stretch, starts over at its end, with no gap.
    pub fn set_looping(&mut self, looping: bool) {
        self.looping = looping;
    }

    /// The sample that the playing score has reached. `None` once it has ended or been stopped.
    pub fn position(&self) -> Option<u32> {
        match &self.waiting {
            Some(Change::Stop) => None,
            Some(Change::Play { stretch, from, .. }) => Some(admit(stretch, *from)),
            Some(Change::Swap(track)) => Some(track.admit(self.current.as_ref().map_or(0, Track::position))),
            None => self.current.as_ref().map(Track::position),
        }
    }

    /// Whether nothing sounds, not even a fade, and nothing is about to.
    pub fn is_idle(&self) -> bool {
        self.position().is_none() && self.current.is_none() && self.fade_left == 0
    }

    /// Fills `out`, with zeros once the deck is idle. Returns how many samples came before that.
    pub fn render(&mut self, out: &mut [i16]) -> usize {
        let mut done = 0;
        while done < out.len() {
            if self.fade_left == 0
                && let Some(change) = self.waiting.take()
            {
                self.begin(change);
            }
            let rest = &mut out[done..];
            if self.fade_left == 0 {
                return done + render_on(&mut self.current, self.looping, rest);
            }
            let span = self.fade_left.min(rest.len());
            self.crossfade(&mut rest[..span]);
            done += span;
        }
        done
    }

    fn take_over(&mut self, player: Player<B>, stretch: Range<u32>) {
        match self.waiting {
            Some(Change::Play { from, .. }) => self.play_stretch(player.into_score(), stretch, from),
            Some(Change::Stop) => self.play_stretch(player.into_score(), stretch, 0),
            Some(Change::Swap(_)) | None => self.waiting = Some(Change::Swap(Track::new(player, stretch))),
        }
    }

    fn begin(&mut self, change: Change<B>) {
        self.outgoing = self.current.take();
        if self.outgoing.is_some() {
            self.fade_left = FADE_SAMPLES;
        }
        match (change, &self.outgoing) {
            (Change::Stop, _) => {}
            (Change::Play { score, stretch, from }, None) => {
                self.current.insert(Track::new(Player::new(score), stretch)).enter(from);
            }
            (Change::Swap(track), None) => self.current.insert(track).enter(0),
            (play @ Change::Play { .. }, Some(_)) => self.waiting = Some(play),
            (Change::Swap(track), Some(old)) => self.current.insert(track).join(old),
        }
    }

    fn crossfade(&mut self, out: &mut [i16]) {
        let mut old = [0; FADE_SAMPLES];
        let old = &mut old[..out.len()];
        render_on(&mut self.outgoing, self.looping, old);
        render_on(&mut self.current, self.looping, out);
        for (new, &old) in out.iter_mut().zip(old.iter()) {
            let difference = i32::from(old) - i32::from(*new);
            *new = (i32::from(*new) + ((difference * self.fade_left as i32) >> FADE_BITS)) as i16;
            self.fade_left -= 1;
        }
        if self.fade_left == 0 {
            self.outgoing = None;
        }
    }
}

/// Renders, and at the track's end either starts over or lets go of it.
fn render_on<B: AsRef<[u8]>>(slot: &mut Option<Track<B>>, looping: bool, out: &mut [i16]) -> usize {
    let mut done = 0;
    while let Some(track) = slot {
        done += track.render(&mut out[done..]);
        match track.is_over() {
            true if looping => track.enter(0),
            true => *slot = None,
            false => break,
        }
    }
    out[done..].fill(0);
    done
}
