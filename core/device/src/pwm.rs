//! Samples as pulse widths on one pin.

use crate::{Instrument, RATE};

/// The counts in one period of the carrier.
pub const PERIOD: u16 = 625;

/// The bias takes 1024 samples, 21 ms, to fall. It rises twice as fast, to be there for a key.
const RAMP_BITS: u32 = 10;
const RAMP_SAMPLES: u32 = 1 << RAMP_BITS;

/// The bias stays up through a silence this short, such as a recorded pause.
const SHORT_SILENCE: u32 = RATE / 4;

/// Turns an instrument's samples into pulse widths.
///
/// A carrier hisses, and pops when it starts or stops. So between performances the pin is parked
/// low, and the mean level is eased up to the middle before a song and back down after it.
#[derive(Clone, Copy, Debug, Default)]
pub struct Modulator {
    ramp: u32,
}

impl Modulator {
    /// Fills `widths`, one a sample, from 0 to [`PERIOD`].
    pub fn render(&mut self, instrument: &mut Instrument<'_>, widths: &mut [i16]) {
        let rising = instrument.sounds_within(SHORT_SILENCE);
        // A song waits for the bias. Silence passes whatever the bias does.
        if !rising || self.ramp == RAMP_SAMPLES {
            instrument.render(widths);
        }
        match (rising, self.ramp) {
            (true, RAMP_SAMPLES) => {
                widths.iter_mut().for_each(|sample| *sample = width((i32::from(*sample) + 0x8000) as u32));
            }
            (false, 0) => widths.fill(0),
            _ => widths.fill_with(|| {
                self.ramp =
                    if rising { RAMP_SAMPLES.min(self.ramp + 2) } else { self.ramp.saturating_sub(1) };
                // 3x² - 2x³, scaled from 2^30 to half of 2^16.
                width((self.ramp * self.ramp * (3 * RAMP_SAMPLES - 2 * self.ramp)) >> (3 * RAMP_BITS - 15))
            }),
        }
    }
}

/// `level` is in 2^-16 of the supply.
fn width(level: u32) -> i16 {
    ((level * u32::from(PERIOD)) >> 16) as i16
}
