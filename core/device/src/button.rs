//! Debouncing.

#[derive(Clone, Copy, Debug, Default)]
enum State {
    #[default]
    Up,
    MaybeDown,
    Down,
    MaybeUp,
}

/// A button that counts as pressed, or released, only when two readings in a row agree.
#[derive(Clone, Copy, Debug, Default)]
pub struct Button(State);

impl Button {
    /// Takes a reading, about every 5 ms. True once for each press.
    pub fn pressed(&mut self, down: bool) -> bool {
        let before = self.0;
        self.0 = match (before, down) {
            (State::Up, true) => State::MaybeDown,
            (_, true) => State::Down,
            (State::Down, false) => State::MaybeUp,
            (_, false) => State::Up,
        };
        matches!((before, self.0), (State::MaybeDown, State::Down))
    }
}
