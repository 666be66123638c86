//! Reads and writes UF2 files as the RP2040's boot ROM wants them.

use crate::Error;
use std::collections::BTreeMap;

const BLOCK_BYTES: usize = 512;
const HEADER_BYTES: usize = 32;
const PAGE_BYTES: usize = 256;
const SECTOR_BYTES: usize = 4096;

const MAGIC_START: [u32; 2] = [0x0a32_4655, 0x9e5d_5157];
const MAGIC_END: u32 = 0x0ab1_6f30;
const HAS_FAMILY: u32 = 0x2000;
const RP2040_FAMILY: u32 = 0xe48b_ff56;

pub(crate) const ERASED: u8 = 0xff;

/// What is to be in flash, by whole sectors.
///
/// Erratum RP2040-E14: the boot ROM takes every 16 blocks for one sector when it decides what to
/// erase, so each sector that is touched must be written in full.
#[derive(Default)]
pub(crate) struct Image {
    sectors: BTreeMap<u32, Vec<u8>>,
}

impl Image {
    pub(crate) fn from_uf2(uf2: &[u8]) -> Result<Self, Error> {
        let (blocks, rest) = uf2.as_chunks::<BLOCK_BYTES>();
        if blocks.is_empty() || !rest.is_empty() {
            return Err(Error::Firmware("it is not a whole UF2 file"));
        }
        let mut image = Self::default();
        for (number, block) in blocks.iter().enumerate() {
            let words = block.as_chunks().0;
            let address = u32::from_le_bytes(words[3]);
            let page = &block[HEADER_BYTES..][..PAGE_BYTES];
            let expected = encode(address, number, blocks.len(), page);
            if block[..HEADER_BYTES] != expected[..HEADER_BYTES]
                || words.last() != Some(&MAGIC_END.to_le_bytes())
            {
                return Err(Error::Firmware("it is cut off, or is not a UF2 for the RP2040"));
            }
            image.write(address, page);
        }
        Ok(image)
    }

    pub(crate) fn write(&mut self, address: u32, bytes: &[u8]) {
        for (offset, &byte) in bytes.iter().enumerate() {
            let address = address.wrapping_add(offset as u32);
            let within = address % SECTOR_BYTES as u32;
            let sector = self.sectors.entry(address - within).or_insert_with(|| vec![ERASED; SECTOR_BYTES]);
            sector[within as usize] = byte;
        }
    }

    pub(crate) fn sector_addresses(&self) -> impl Iterator<Item = u32> {
        self.sectors.keys().copied()
    }

    pub(crate) fn to_uf2(&self) -> Vec<u8> {
        let total = self.sectors.len() * SECTOR_BYTES / PAGE_BYTES;
        let pages = self.sectors.iter().flat_map(|(&start, sector)| {
            sector
                .chunks(PAGE_BYTES)
                .enumerate()
                .map(move |(index, page)| (start + (index * PAGE_BYTES) as u32, page))
        });
        pages.enumerate().flat_map(|(number, (address, page))| encode(address, number, total, page)).collect()
    }
}

fn encode(address: u32, number: usize, total: usize, page: &[u8]) -> [u8; BLOCK_BYTES] {
    let [magic_0, magic_1] = MAGIC_START;
    let header = [
        magic_0,
        magic_1,
        HAS_FAMILY,
        address,
        PAGE_BYTES as u32,
        number as u32,
        total as u32,
        RP2040_FAMILY,
    ];
    let mut block = [0; BLOCK_BYTES];
    block[..HEADER_BYTES].copy_from_slice(header.map(u32::to_le_bytes).as_flattened());
    block[HEADER_BYTES..][..PAGE_BYTES].copy_from_slice(page);
    block[BLOCK_BYTES - 4..].copy_from_slice(&MAGIC_END.to_le_bytes());
    block
}
