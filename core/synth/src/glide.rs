//! The hot loops: a wave whose pitch and loudness move in straight lines.
//!
//! The Pico's linker script finds this module by its name, and puts it in RAM.

#[cfg_attr(all(feature = "cortex-m0", target_arch = "arm"), path = "glide/cortex_m0.rs")]
#[cfg_attr(not(all(feature = "cortex-m0", target_arch = "arm")), path = "glide/portable.rs")]
mod loops;

use crate::harmonics::Harmonics;
use crate::ramp::Ramp;

/// Extra bits below a level, so that it can move by less than one step a sample.
pub(crate) const LEVEL_FRACTION_BITS: u32 = 16;

/// Where harmonics are summed. It is all zeros between uses.
pub(crate) type Scratch = [i32; 64];

/// Where a sample goes: in place of an `i16`, or on top of a sum in an `i32`.
pub(crate) trait Slot: Sized {
    fn take_sine(slots: &mut [Self], glide: &mut Glide);

    /// Takes the sums of some partials at a `level`, and leaves zeros in their place.
    fn take_harmonics(slots: &mut [Self], partials: &mut [i32], level: Ramp);
}

impl Slot for i16 {
    #[inline(always)]
    fn take_sine(slots: &mut [Self], glide: &mut Glide) {
        loops::set_sine(glide, slots);
    }

    #[inline(always)]
    fn take_harmonics(slots: &mut [Self], partials: &mut [i32], level: Ramp) {
        loops::set_harmonics(level, partials, slots);
    }
}

impl Slot for i32 {
    #[inline(always)]
    fn take_sine(slots: &mut [Self], glide: &mut Glide) {
        loops::add_sine(glide, slots);
    }

    #[inline(always)]
    fn take_harmonics(slots: &mut [Self], partials: &mut [i32], level: Ramp) {
        loops::add_harmonics(level, partials, slots);
    }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Glide {
    /// In 2^-32 of a turn.
    pub(crate) phase: u32,
    /// Phase advance per sample: 11 µHz steps at 48 kHz.
    pub(crate) increment: Ramp,
    pub(crate) level: Ramp,
}

impl Glide {
    pub(crate) const SILENT: Self = Self { phase: 0, increment: Ramp::flat(0), level: Ramp::flat(0) };

    /// Each harmonic is a glide of its own, at a multiple of the phase.
    #[inline(never)]
    pub(crate) fn harmonics<S: Slot>(&mut self, harmonics: &Harmonics, scratch: &mut Scratch, out: &mut [S]) {
        for out in out.chunks_mut(scratch.len()) {
            let sums = &mut scratch[..out.len()];
            let mut partial = Self::SILENT;
            for (number, &share) in (1..).zip(harmonics.shares()).filter(|&(_, &share)| share > 0) {
                partial.phase = self.phase.wrapping_mul(number);
                partial.increment.value = self.increment.value.wrapping_mul(number);
                partial.increment.slope = self.increment.slope.wrapping_mul(number as i32);
                partial.level.value = share.into();
                loops::add_partial(&mut partial, sums);
            }
            S::take_harmonics(out, sums, self.level);
            self.leap(out.len() as u32);
        }
    }

    /// Moves on as so many `samples` would, in constant time.
    #[inline(always)]
    pub(crate) fn leap(&mut self, samples: u32) {
        self.turn(samples);
        self.increment.advance(samples);
        self.level.advance(samples);
    }

    /// The same for the phase alone.
    #[inline(always)]
    pub(crate) fn turn(&mut self, samples: u32) {
        // 0 + 1 + ... + (samples - 1), halving the even factor first so that wrapping loses nothing.
        let slopes = (samples / 2).wrapping_mul(samples.wrapping_sub(1) | 1);
        self.phase = self
            .phase
            .wrapping_add(samples.wrapping_mul(self.increment.value))
            .wrapping_add(slopes.wrapping_mul(self.increment.slope as u32));
    }
}

/// Within ±32,767.
#[inline(always)]
pub(crate) fn scaled(wave: i32, level: u32) -> i32 {
    (wave * level as i32 + 0x8000) >> 16
}
