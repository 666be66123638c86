//! Firmware and songs as one file, for any board.

use crate::{BankBuilder, Board, Error, EspImage, PicoImage};

/// The extension of a board's files, with no dot.
pub fn image_extension(board: Board) -> &'static str {
    if board.is_esp() { "bin" } else { "uf2" }
}

/// One file with the board's `firmware` from `firmware/images`. With no `bank`, a board keeps its songs.
pub fn image_file(board: Board, firmware: &[u8], bank: Option<&BankBuilder>) -> Result<Vec<u8>, Error> {
    let mut bank = bank.into_iter();
    Ok(match board.is_esp() {
        true => bank.try_fold(EspImage::new(firmware)?, EspImage::with_songs)?.to_bin(),
        false => bank.try_fold(PicoImage::new(firmware)?, PicoImage::with_songs)?.to_uf2(),
    })
}
