//! A wave made of whole multiples of one pitch.

use crate::sine::sine;

/// The highest multiple.
pub const MAX_HARMONICS: usize = 16;

/// Each harmonic's share of the level. With none, the wave is a plain sine.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Harmonics {
    shares: [u16; MAX_HARMONICS],
    count: u8,
}

impl Harmonics {
    pub(crate) fn is_on(&self) -> bool {
        self.count > 0
    }

    pub(crate) fn set(&mut self, number: u8, share: u16) {
        self.shares[usize::from(number - 1)] = share;
        self.count = self.count.max(number);
    }

    /// In the range of [`sine`], unless a damaged score's harmonics add up to too much. Then it wraps.
    #[inline(always)]
    pub(crate) fn wave(&self, phase: u32) -> i32 {
        let (mut sum, mut multiple) = (1i32 << 14, 0u32);
        for &share in self.shares.iter().take(self.count.into()) {
            multiple = multiple.wrapping_add(phase);
            sum = sum.wrapping_add(sine(multiple).wrapping_mul(share.into()));
        }
        sum >> 15
    }
}
