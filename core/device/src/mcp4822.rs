//! Samples as commands for an MCP4822 DAC.

/// Bit 13 chooses a gain of 1, for 2.048 V at full scale, and bit 12 keeps the output on.
const CHANNEL_A: u16 = 0x3000;
const CHANNEL_B: u16 = 0xb000;

/// The words that set channels A and B to the top 12 bits of `sample`. Silence is 2048.
#[inline]
pub fn words(sample: i16) -> [u16; 2] {
    let value = ((sample >> 4) + 2048) as u16;
    [CHANNEL_A | value, CHANNEL_B | value]
}
