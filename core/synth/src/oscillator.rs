//! One sine whose pitch and loudness move in straight lines.

use crate::sine::sine;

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

/// The default is silent, at phase 0.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Oscillator {
    /// In 2^-32 of a turn.
    phase: u32,
    /// Phase advance per sample: 11 µHz steps at 48 kHz.
    increment: Ramp,
    level: Ramp,
}

impl Oscillator {
    pub(crate) fn start(&mut self, increment: u32, level: u16) {
        if level == 0 {
            self.phase = 0;
        }
        self.increment = Ramp::flat(increment);
        self.level = Ramp::flat(widen(level));
    }

    pub(crate) fn glide(&mut self, samples: u16, increment: Option<u32>, level: Option<u16>) {
        self.increment = self.increment.then(increment, samples);
        self.level = self.level.then(level.map(widen), samples);
    }

    /// Falls in step with `other`, so that a crossfade between the two does not cancel.
    pub(crate) fn follow(&mut self, other: &Self) {
        if !self.is_silent() && !other.is_silent() {
            self.phase = other.phase;
        }
    }

    pub(crate) fn render(&mut self, out: &mut [i16]) {
        if self.is_silent() {
            out.fill(0);
            return self.skip(out.len() as u32);
        }
        let Self { mut phase, mut increment, mut level } = *self;
        for sample in out {
            let gain = (level.value >> LEVEL_FRACTION_BITS) as i32;
            *sample = ((sine(phase) * gain + 0x8000) >> 16) as i16;
            phase = phase.wrapping_add(increment.value);
            increment.advance(1);
            level.advance(1);
        }
        *self = Self { phase, increment, level };
    }

    /// Leaves the same state as rendering `samples`, in constant time.
    pub(crate) fn skip(&mut self, samples: u32) {
        // 0 + 1 + ... + (samples - 1), halving the even factor first so that wrapping loses nothing.
        let slopes = (samples / 2).wrapping_mul(samples.wrapping_sub(1) | 1);
        self.phase = self
            .phase
            .wrapping_add(samples.wrapping_mul(self.increment.value))
            .wrapping_add(slopes.wrapping_mul(self.increment.slope as u32));
        self.increment.advance(samples);
        self.level.advance(samples);
    }

    fn is_silent(&self) -> bool {
        self.level.value == 0 && self.level.slope == 0
    }
}

fn widen(level: u16) -> u32 {
    u32::from(level) << LEVEL_FRACTION_BITS
}
