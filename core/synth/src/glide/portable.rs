//! The hot loops for any processor. None is inlined, so that each has all the registers.

use super::{Glide, LEVEL_FRACTION_BITS, scaled};
use crate::sine::sine;

#[inline(never)]
pub(super) fn set_sine(glide: &mut Glide, out: &mut [i16]) {
    run(glide, out, |sample, wave, level| *sample = scaled(wave, level >> LEVEL_FRACTION_BITS) as i16);
}

#[inline(never)]
pub(super) fn add_sine(glide: &mut Glide, sums: &mut [i32]) {
    run(glide, sums, |sum, wave, level| *sum += scaled(wave, level >> LEVEL_FRACTION_BITS));
}

/// Adds the whole product of the sine and a level that stays as it is.
#[inline(never)]
pub(super) fn add_partial(glide: &mut Glide, sums: &mut [i32]) {
    let share = glide.level.value as i32;
    run(glide, sums, |sum, wave, _| *sum = sum.wrapping_add(wave.wrapping_mul(share)));
}

#[inline(always)]
fn run<T>(glide: &mut Glide, out: &mut [T], put: impl Fn(&mut T, i32, u32)) {
    let Glide { mut phase, mut increment, mut level } = *glide;
    for slot in out {
        put(slot, sine(phase), level.value);
        phase = phase.wrapping_add(increment.value);
        increment.advance(1);
        level.advance(1);
    }
    *glide = Glide { phase, increment, level };
}
