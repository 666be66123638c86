//! The images for the ESP32 and the ESP32-C3: Espressif's boot loader, a partition table, and our program.

use super::{Chip, Family, image_path, xtensa};
use crate::shell::{Shell, run};
use crate::tools;
use anyhow::Result;

const RISC_V: &str = "riscv32imc-unknown-none-elf";

/// It has no assembly in its Rust, so any 32-bit target will do to lint it.
pub const CLASSIC: Chip = Chip { target: RISC_V, feature: "classic" };
pub const C3: Chip = Chip { target: RISC_V, feature: "c3" };

/// Each with what espflash chooses its boot loader by.
pub const IMAGES: [(&str, Chip, &str); 3] = [
    ("esp32.bin", CLASSIC, "--chip esp32 --xtal-freq 40mhz"),
    ("esp32-26mhz.bin", CLASSIC, "--chip esp32 --xtal-freq 26mhz"),
    ("esp32c3.bin", C3, "--chip esp32c3 --min-chip-rev 0.3"),
];

/// The least flash, and the slowest way to read it, that any module has. The boot loader looks for the
/// table at 0x8000, and espflash would put it just before the first partition.
const SAVE_IMAGE: &str = "espflash --skip-update-check save-image --merge --skip-padding --flash-size 2mb \
    --flash-mode dio --flash-freq 40mhz --partition-table firmware/esp32/partitions.csv \
    --partition-table-offset 0x8000";

pub fn build(shell: &Shell) -> Result<()> {
    let shell = tools::with_espflash(shell)?;
    let (classic, c3) = (xtensa::compile(&shell, CLASSIC.feature)?, Family::Esp32.compile(&shell, &C3)?);
    IMAGES.into_iter().try_for_each(|(image, chip, flags)| {
        let elf = if chip.feature == C3.feature { &c3 } else { &classic };
        run(shell.command(&format!("{SAVE_IMAGE} {flags}")).arg(elf).arg(image_path(image)))
    })
}
