//! One sine, sum of harmonics or pulse whose pitch and loudness move in straight lines.

use crate::Op;
use crate::duty::duty_for;
use crate::harmonics::Harmonics;
use crate::jitter::Jittering;
use crate::pulse::{Period, pulse};
use crate::sine::sine;
use crate::wobble::Wobbling;

/// The level at which a sine peaks at ±32,767.
pub const FULL_LEVEL: u16 = i16::MAX as u16;

/// Extra bits below a level, so that it can move by less than one step a sample.
const LEVEL_FRACTION_BITS: u32 = 16;

/// What a glide adds each sample on its way `from` one value `to` another, both below 2^31.
///
/// It rounds towards zero, so a glide never overshoots; the remainder is made up at its end.
pub fn glide_slope(from: u32, to: u32, samples: u16) -> i32 {
    let distance = to.wrapping_sub(from) as i32;
    distance.checked_div(i32::from(samples)).unwrap_or(0)
}

#[derive(Clone, Copy, Debug, Default)]
struct Ramp {
    value: u32,
    slope: i32,
    end: u32,
}

impl Ramp {
    fn flat(value: u32) -> Self {
        Self { value, slope: 0, end: value }
    }

    /// The next stretch, which begins exactly where this one was aimed.
    fn then(self, end: Option<u32>, samples: u16) -> Self {
        match end {
            Some(end) => Self { value: self.end, slope: glide_slope(self.end, end, samples), end },
            None => Self::flat(self.end),
        }
    }

    fn advance(&mut self, samples: u32) {
        self.value = self.value.wrapping_add(samples.wrapping_mul(self.slope as u32));
    }
}

/// What makes a sound more than a plain sine.
#[derive(Clone, Copy, Debug, Default)]
struct Colour {
    duty: Option<Ramp>,
    vibrato: Wobbling,
    tremolo: Wobbling,
    jitter: Jittering,
    harmonics: Harmonics,
}

/// The default is silent, at phase 0.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Oscillator {
    /// In 2^-32 of a turn.
    phase: u32,
    /// Phase advance per sample: 11 µHz steps at 48 kHz.
    increment: Ramp,
    level: Ramp,
    colour: Colour,
}

impl Oscillator {
    pub(crate) fn follow(&mut self, op: Op) {
        match op {
            Op::Rest { .. } => *self = Self::default(),
            Op::Start { increment, level } => {
                if level == 0 {
                    self.phase = 0;
                }
                self.increment = Ramp::flat(increment);
                self.level = Ramp::flat(widen(level));
            }
            Op::Glide { samples, increment, level } => {
                self.increment = self.increment.then(increment, samples);
                self.level = self.level.then(level.map(widen), samples);
            }
            Op::Carry { .. } | Op::Step { .. } => {
                self.increment = Ramp::flat(self.increment.end);
                self.level = Ramp::flat(self.level.end);
            }
            Op::Pulse { duty, slope } => self.colour.duty = Some(Ramp { slope, ..Ramp::flat(duty) }),
            Op::Vibrato(wobble) => self.colour.vibrato = Wobbling::new(wobble),
            Op::Tremolo(wobble) => self.colour.tremolo = Wobbling::new(wobble),
            Op::Harmonic { number, share } => self.colour.harmonics.set(number, share),
            Op::Jitter(jitter) => self.colour.jitter = Jittering::new(jitter),
            Op::Plain => self.colour = Colour::default(),
            Op::Repeat { .. } | Op::Again => {}
        }
    }

    /// Takes the pitch of a step that began `ago` / 2^32 of a sample before the next sample.
    pub(crate) fn begin_step(&mut self, period: u64, ago: i32) {
        let increment = (u64::MAX / period) as u32;
        self.increment = Ramp::flat(increment);
        self.phase = ((i64::from(ago) * i64::from(increment)) >> 32) as u32;
    }

    /// Falls in step with `other`, so that a crossfade between the two does not cancel.
    pub(crate) fn take_phase(&mut self, other: &Self) {
        if !self.is_silent() && !other.is_silent() {
            self.phase = other.phase;
        }
    }

    pub(crate) fn render(&mut self, out: &mut [i16], as_pin: bool) {
        let Colour { duty, vibrato, tremolo, jitter, .. } = &self.colour;
        if self.is_silent() {
            out.fill(0);
            self.skip(out.len() as u32);
        } else if as_pin || duty.is_some() || vibrato.is_on() || tremolo.is_on() {
            self.render_coloured(out, as_pin);
        } else if jitter.is_on() {
            self.render_rough(out);
        } else {
            self.render_straight(out);
        }
    }

    /// A jitter is straight lines too, so it only tilts the glide for a while.
    fn render_rough(&mut self, mut out: &mut [i16]) {
        while !out.is_empty() {
            let (stretch, mut glide) = (self.colour.jitter.stretch(), self.increment);
            let (now, later) = out.split_at_mut(stretch.samples.min(out.len()));
            self.increment.value = glide.value.wrapping_add_signed(stretch.offset);
            self.increment.slope = glide.slope.wrapping_add(stretch.slope);
            self.render_straight(now);
            glide.advance(now.len() as u32);
            self.colour.jitter.advance(now.len() as u32);
            (self.increment, out) = (glide, later);
        }
    }

    fn render_straight(&mut self, out: &mut [i16]) {
        if self.colour.harmonics.is_on() {
            let harmonics = self.colour.harmonics;
            self.render_wave(out, |phase| harmonics.wave(phase));
        } else {
            self.render_wave(out, sine);
        }
    }

    /// Kept apart, so that the hot loop has all the registers.
    #[inline(never)]
    fn render_wave(&mut self, out: &mut [i16], wave: impl Fn(u32) -> i32) {
        let Self { mut phase, mut increment, mut level, .. } = *self;
        for sample in out {
            *sample = scaled(wave(phase), level.value >> LEVEL_FRACTION_BITS);
            phase = phase.wrapping_add(increment.value);
            increment.advance(1);
            level.advance(1);
        }
        (self.phase, self.increment, self.level) = (phase, increment, level);
    }

    fn render_coloured(&mut self, out: &mut [i16], as_pin: bool) {
        let mut known = (0, Period::of(0));
        for sample in out {
            let increment = self.increment();
            let (duty, level) = match as_pin {
                true => self.pin_duty().map_or((None, 0), |duty| (Some(duty), FULL_LEVEL.into())),
                false => (self.colour.duty.map(|duty| duty.value), self.level()),
            };
            *sample = match duty {
                None if self.colour.harmonics.is_on() => {
                    scaled(self.colour.harmonics.wave(self.phase), level)
                }
                None => scaled(sine(self.phase), level),
                Some(duty) => {
                    if known.0 != increment {
                        known = (increment, Period::of(increment));
                    }
                    pulse(self.phase, duty, known.1, level)
                }
            };
            self.phase = self.phase.wrapping_add(increment);
            self.advance_controls(1);
        }
    }

    /// Leaves the same state as rendering `samples`: in constant time, unless there is a vibrato or a jitter.
    pub(crate) fn skip(&mut self, samples: u32) {
        if !self.colour.vibrato.is_on() && !self.colour.jitter.is_on() {
            return self.leap(samples);
        }
        for _ in 0..samples {
            self.phase = self.phase.wrapping_add(self.increment());
            self.advance_controls(1);
        }
    }

    /// As `skip`, always in constant time. The phase misses what those would have added.
    pub(crate) fn leap(&mut self, samples: u32) {
        // 0 + 1 + ... + (samples - 1), halving the even factor first so that wrapping loses nothing.
        let slopes = (samples / 2).wrapping_mul(samples.wrapping_sub(1) | 1);
        self.phase = self
            .phase
            .wrapping_add(samples.wrapping_mul(self.increment.value))
            .wrapping_add(slopes.wrapping_mul(self.increment.slope as u32));
        self.advance_controls(samples);
    }

    /// Moves on everything but the phase.
    #[inline(always)]
    pub(crate) fn advance_controls(&mut self, samples: u32) {
        self.increment.advance(samples);
        self.level.advance(samples);
        self.colour.vibrato.advance(samples);
        self.colour.tremolo.advance(samples);
        self.colour.jitter.advance(samples);
        if let Some(duty) = &mut self.colour.duty {
            duty.advance(samples);
        }
    }

    pub(crate) fn increment(&self) -> u32 {
        self.colour.jitter.shake(self.colour.vibrato.bend(self.increment.value))
    }

    /// The duty that a pin has now. `None` while the gate is shut.
    pub(crate) fn pin_duty(&self) -> Option<u32> {
        (!self.is_gated()).then(|| self.colour.duty.map_or_else(|| duty_for(self.level()), |duty| duty.value))
    }

    pub(crate) fn is_gated(&self) -> bool {
        self.is_silent() || self.colour.tremolo.dip(FULL_LEVEL.into()) == 0
    }

    fn level(&self) -> u32 {
        self.colour.tremolo.dip(self.level.value >> LEVEL_FRACTION_BITS)
    }

    pub(crate) fn is_silent(&self) -> bool {
        self.level.value == 0 && self.level.slope == 0
    }
}

#[inline(always)]
fn scaled(wave: i32, level: u32) -> i16 {
    ((wave * level as i32 + 0x8000) >> 16) as i16
}

fn widen(level: u16) -> u32 {
    u32::from(level) << LEVEL_FRACTION_BITS
}
