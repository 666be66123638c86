//! The image for a Raspberry Pi Pico.

use crate::uf2::{ERASED, Image};
use crate::{BankBuilder, Error};
use birdsmith_device::pico::{FLASH_ADDRESS, SLOT_ADDRESSES, SLOT_BYTES};

/// One UF2 with the `firmware` (the UF2 from `firmware/images`) and the `bank`.
pub fn pico_uf2(firmware: &[u8], bank: &BankBuilder) -> Result<Vec<u8>, Error> {
    let [first_slot, second_slot] = SLOT_ADDRESSES;
    let mut image = Image::from_uf2(firmware)?;
    if !image.sector_addresses().all(|address| (FLASH_ADDRESS..first_slot).contains(&address)) {
        return Err(Error::Firmware("it reaches outside the flash that is set aside for it"));
    }
    image.write(first_slot, &bank.finish(SLOT_BYTES)?);
    // A bank left in the other slot could have a higher sequence number, and would win.
    image.write(second_slot, &[ERASED]);
    Ok(image.to_uf2())
}
