//! The one thing to do next on the way to a board, in this browser.

use super::{Connection, State};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum NextStep {
    TickSongs,
    MendPins,
    Download,
    /// Puts the downloaded file on the board, in a browser that cannot reach one.
    Copy,
    Install,
    Connect,
    Update,
    Push,
}

impl State {
    pub fn next_step(&self) -> NextStep {
        let Connection { has_serial, has_firmware, board, update_due, .. } = &self.connection;
        match board {
            _ if self.carried().is_empty() => NextStep::TickSongs,
            _ if self.outfit.board.check(&self.outfit.settings).is_err() => NextStep::MendPins,
            // Older firmware would pass over what it does not know.
            Some(_) if update_due.is_some() => NextStep::Update,
            Some(_) => NextStep::Push,
            None if *has_firmware && *has_serial => NextStep::Connect,
            None if *has_firmware => NextStep::Copy,
            None if *has_serial && self.outfit.board.is_esp() => NextStep::Install,
            None => NextStep::Download,
        }
    }
}
