//! RFC 9639, with verbatim subframes.

use super::bits::{Bits, crc, pack};
use super::quantise;

const BLOCK: usize = 1024;

/// Mono, 24 bits, and with a tag that claims to be longer than it is.
pub fn flac(samples: &[f32], rate: u32) -> Vec<u8> {
    let mut file = b"fLaC\0\0\0\x22".to_vec();
    let (block, length) = (BLOCK as i64, samples.len() as i64);
    file.extend(pack(&[(16, block), (16, block), (48, 0), (20, rate.into()), (3, 0), (5, 23), (36, length)]));
    file.extend([0; 16].iter().chain(b"\x84\0\0\x04\xff\xff\xff\xff"));
    for (number, block) in (0..).zip(samples.chunks(BLOCK)) {
        let mut frame = Bits::default();
        frame.put(&[(16, 0xfff8), (4, 7), (4, 0), (4, 0), (3, 6), (1, 0)]);
        for byte in char::from_u32(number).unwrap().to_string().bytes() {
            frame.put(&[(8, byte.into())]);
        }
        frame.put(&[(16, block.len() as i64 - 1)]);
        frame.put(&[(8, crc(&frame.bytes, 8, 0x07)), (8, 2)]);
        block.iter().for_each(|&sample| _ = frame.put(&[(24, quantise(sample, 24).into())]));
        frame.put(&[(16, crc(&frame.bytes, 16, 0x8005))]);
        file.extend(frame.bytes);
    }
    file
}
