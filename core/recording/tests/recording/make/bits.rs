/// Fields of any width, the most significant bit first.
#[derive(Default)]
pub struct Bits {
    pub bytes: Vec<u8>,
    count: usize,
}

impl Bits {
    /// Each field is a width and a value.
    pub fn put(&mut self, fields: &[(u32, i64)]) -> &mut Self {
        for bit in
            fields.iter().flat_map(|&(width, value)| (0..width).rev().map(move |place| value >> place & 1))
        {
            self.bytes.resize(self.count / 8 + 1, 0);
            self.bytes[self.count / 8] |= (bit as u8) << (7 - self.count % 8);
            self.count += 1;
        }
        self
    }
}

pub fn pack(fields: &[(u32, i64)]) -> Vec<u8> {
    Bits::default().put(fields).bytes.clone()
}

pub fn crc(bytes: &[u8], width: u32, polynomial: i64) -> i64 {
    let shift = |sum: i64, _| (sum << 1 ^ (polynomial * (sum >> (width - 1)))) & ((1 << width) - 1);
    bytes.iter().fold(0, |sum, &byte| (0..8).fold(sum ^ i64::from(byte) << (width - 8), shift))
}
