//! The conductor's cues as samples.

use super::catalogue::Bytes;
use super::conductor::{Conductor, DISTANCES, UNITY, Wait};
use birdsmith_synth::{Deck, Player, Score};

const VOICES: usize = DISTANCES.len();
const GAIN_BITS: u32 = UNITY.ilog2();
const CHUNK_SAMPLES: usize = 128;

/// The volume crosses its whole range in 1024 samples.
const VOLUME_STEP: i32 = UNITY / 1024;

#[derive(Debug)]
struct Voice<'a> {
    deck: Deck<Bytes<'a>>,
    song: Option<usize>,
    gain: i32,
}

#[derive(Debug)]
pub(super) struct Mixer<'a> {
    voices: [Voice<'a>; VOICES],
    wait: Wait,
    successor: Option<Player<Bytes<'a>>>,
    /// On its way to the volume that was asked for.
    pub(super) volume: i32,
    /// Whether it gives what a piezo's pin would, and so has one voice.
    pub(super) as_piezo: bool,
}

impl<'a> Mixer<'a> {
    pub(super) const fn new() -> Self {
        let voices = [const { Voice { deck: Deck::new(), song: None, gain: UNITY } }; VOICES];
        Self { voices, wait: Wait::Samples(0), successor: None, volume: UNITY, as_piezo: false }
    }

    pub(super) fn is_silent(&self) -> bool {
        self.voices.iter().all(|voice| voice.deck.is_idle())
    }

    pub(super) fn singers(&self) -> impl Iterator<Item = usize> {
        self.voices.iter().filter(|voice| !voice.deck.is_idle()).filter_map(|voice| voice.song)
    }

    /// Fades every voice out, and then asks for a cue.
    pub(super) fn interrupt(&mut self) {
        self.voices.iter_mut().for_each(|voice| voice.deck.stop());
        (self.wait, self.successor) = (Wait::Silence { pause: 0 }, None);
    }

    /// Gets `score` ready to take over at the same place. False if nothing is playing.
    pub(super) fn swap(&mut self, score: &Score<Bytes<'a>>) -> bool {
        self.successor = self.voices[0].deck.position().map(|_| Player::new(score.clone()));
        self.successor.is_some()
    }

    /// Brings that score some `instructions` nearer, and crossfades once it is there. True until then.
    pub(super) fn catch_up(&mut self, instructions: u32) -> bool {
        let deck = &mut self.voices[0].deck;
        match deck.position() {
            None => self.successor = None,
            Some(position) => {
                let ready = self.successor.take_if(|player| player.leap_towards(position, instructions));
                ready.into_iter().for_each(|player| deck.swap_in(player));
            }
        }
        self.successor.is_some()
    }

    /// Whether something sounds, or may within so many `samples`.
    pub(super) fn sounds_within(&mut self, conductor: &mut Conductor<'a>, samples: u32) -> bool {
        self.take_cue(conductor);
        !self.is_silent() || matches!(self.wait, Wait::Samples(left) if (1..=samples).contains(&left))
    }

    pub(super) fn render(&mut self, conductor: &mut Conductor<'a>, volume: i32, out: &mut [i16]) {
        let mut done = 0;
        while done < out.len() {
            self.take_cue(conductor);
            let rest = &mut out[done..];
            done += match self.wait {
                Wait::Samples(0) => self.mix(rest).max(rest.len()),
                Wait::Samples(left) => {
                    let span = rest.len().min(left as usize);
                    self.mix(&mut rest[..span]);
                    self.wait = Wait::Samples(left - span as u32);
                    span
                }
                Wait::Silence { .. } => self.mix(rest),
            };
        }
        if (self.volume, volume) != (UNITY, UNITY) {
            for sample in out {
                self.volume += (volume - self.volume).clamp(-VOLUME_STEP, VOLUME_STEP);
                *sample = scale(*sample, self.volume);
            }
        }
    }

    fn take_cue(&mut self, conductor: &mut Conductor<'a>) {
        loop {
            match self.wait {
                Wait::Silence { pause } if self.is_silent() => self.wait = Wait::Samples(pause),
                Wait::Samples(0) => {
                    let Some(cue) = conductor.cue(if self.as_piezo { 1 } else { VOICES }) else { return };
                    (self.wait, self.successor) = (cue.then, None);
                    let free = self.voices.iter_mut().find(|voice| voice.deck.is_idle());
                    if let Some((voice, score)) = free.zip(cue.score) {
                        (voice.song, voice.gain) = (cue.song, cue.gain);
                        voice.deck.play(if self.as_piezo { score.heard_as_pin() } else { score });
                    }
                }
                _ => return,
            }
        }
    }

    /// Fills `out`. Returns how many samples came before the last voice ended.
    fn mix(&mut self, out: &mut [i16]) -> usize {
        let [first, others @ ..] = &mut self.voices;
        let mut sung = first.deck.render(out);
        if first.gain != UNITY {
            out[..sung].iter_mut().for_each(|sample| *sample = scale(*sample, first.gain));
        }
        for voice in others.iter_mut().filter(|voice| !voice.deck.is_idle()) {
            let (mut samples, mut voice_sung) = ([0; CHUNK_SAMPLES], 0);
            for chunk in out.chunks_mut(CHUNK_SAMPLES) {
                voice_sung += voice.deck.render(&mut samples[..chunk.len()]);
                for (sum, &sample) in chunk.iter_mut().zip(&samples) {
                    *sum = sum.saturating_add(scale(sample, voice.gain));
                }
            }
            sung = sung.max(voice_sung);
        }
        sung
    }
}

fn scale(sample: i16, gain: i32) -> i16 {
    ((i32::from(sample) * gain + UNITY / 2) >> GAIN_BITS) as i16
}
