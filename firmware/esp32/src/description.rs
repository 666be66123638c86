//! What Espressif's boot loader and tools expect at the start of a program.

use birdsmith_device::VERSION;

/// `esp_app_desc_t`, from ESP-IDF's `esp_app_desc.h`. The crate that has it does not build for the
/// classic without Espressif's compiler.
#[repr(C)]
struct Description {
    magic: u32,
    secure_version: [u32; 3],
    version: [u8; 32],
    project: [u8; 32],
    /// The time and date, ESP-IDF's version, and the ELF's hash, which espflash fills in.
    build: [u8; 96],
    /// The least and the most that it runs on.
    efuse_block_revisions: [u16; 2],
    page_size_log2: u8,
    reserved: [u8; 75],
}

#[used]
#[unsafe(export_name = "esp_app_desc")]
#[unsafe(link_section = ".flash.appdesc")]
static DESCRIPTION: Description = Description {
    magic: 0xabcd_5432,
    secure_version: [0; _],
    version: padded(VERSION),
    project: padded("birdsmith"),
    build: [0; _],
    efuse_block_revisions: [0, u16::MAX],
    page_size_log2: 16,
    reserved: [0; _],
};

const _: () = assert!(size_of::<Description>() == 256);

const fn padded(text: &str) -> [u8; 32] {
    let mut bytes = [0; 32];
    bytes.split_at_mut(text.len()).0.copy_from_slice(text.as_bytes());
    bytes
}
