//! The UF2 files for the Pico and the Pico 2.

use super::{Chip, Family, image_path};
use crate::shell::{Shell, run};
use crate::tools;
use anyhow::Result;
use std::fs;
use std::path::PathBuf;

pub const RP2040: Chip = Chip { target: "thumbv6m-none-eabi", feature: "rp2040" };
pub const RP2350: Chip = Chip { target: "thumbv8m.main-none-eabihf", feature: "rp2350" };

/// Each with its UF2 family.
pub const IMAGES: [(&str, Chip, u32); 2] =
    [("pico.uf2", RP2040, 0xe48b_ff56), ("pico2.uf2", RP2350, 0xe48b_ff59)];

pub fn build(shell: &Shell) -> Result<()> {
    let shell = tools::with_elf2uf2(shell)?;
    for (image, chip, uf2_family) in IMAGES {
        run(shell.command("elf2uf2-rs").arg(Family::Pico.compile(&shell, &chip)?).arg(image_path(image)))?;
        // elf2uf2-rs writes the RP2040's family whatever the chip.
        let mut uf2 = fs::read(image_path(image))?;
        uf2.chunks_mut(512).for_each(|block| block[28..32].copy_from_slice(&uf2_family.to_le_bytes()));
        fs::write(image_path(image), uf2)?;
    }
    Ok(())
}

/// Builds the benchmark's own firmware, with the same flags, and returns its UF2 file.
pub fn pico_bench(shell: &Shell) -> Result<PathBuf> {
    let elf = Family::Pico.compile(shell, &RP2040)?.with_file_name("bench");
    let uf2 = elf.with_extension("uf2");
    run(tools::with_elf2uf2(shell)?.command("elf2uf2-rs").arg(elf).arg(&uf2))?;
    Ok(uf2)
}
