//! A wave made of whole multiples of one pitch.

use crate::sine::sine;

/// The highest multiple.
pub const MAX_HARMONICS: usize = 16;

/// Each harmonic's share of the level. With none, the wave is a plain sine.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Harmonics {
    shares: [u16; MAX_HARMONICS],
    count: u8,
}

impl Harmonics {
    pub(crate) const NONE: Self = Self { shares: [0; MAX_HARMONICS], count: 0 };

    pub(crate) fn is_on(&self) -> bool {
        self.count > 0
    }

    pub(crate) fn set(&mut self, number: u8, share: u16) {
        self.shares[usize::from(number - 1)] = share;
        self.count = self.count.max(number);
    }

    pub(crate) fn shares(&self) -> &[u16] {
        &self.shares[..usize::from(self.count).min(MAX_HARMONICS)]
    }

    #[inline(always)]
    pub(crate) fn wave(&self, phase: u32) -> i32 {
        let (mut sum, mut multiple) = (0i32, 0u32);
        for &share in self.shares() {
            multiple = multiple.wrapping_add(phase);
            sum = sum.wrapping_add(sine(multiple).wrapping_mul(share.into()));
        }
        normalise(sum)
    }
}

/// A sum of sines times shares, in the range of [`sine`]. If a damaged score's shares add up to too much, it wraps.
#[inline(always)]
pub(crate) fn normalise(sum: i32) -> i32 {
    sum.wrapping_add(1 << 14) >> 15
}
