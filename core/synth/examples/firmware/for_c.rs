//! One player that C can call, once this is part of a `staticlib`.

#![allow(unsafe_code, reason = "C hands over pointers")]

use birdsmith_synth::{Player, Score};
use core::slice;

static mut PLAYER: Option<Player<&[u8]>> = None;

/// `bool birdsmith_play(const uint8_t *score, size_t length);`
///
/// Starts a score. False, and silence, if the bytes are not one.
///
/// # Safety
///
/// `score` has `length` bytes, which stay as they are until the next call. Neither function may interrupt the other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn birdsmith_play(score: *const u8, length: usize) -> bool {
    // SAFETY: the caller vouches for the bytes.
    let score = Score::parse(unsafe { slice::from_raw_parts(score, length) });
    // SAFETY: and that nothing else is using the player.
    unsafe { PLAYER = score.ok().map(Player::new) };
    score.is_ok()
}

/// `size_t birdsmith_render(int16_t *samples, size_t count);`
///
/// Fills `samples`, with zeros once the score is over. Returns how many came from the score.
///
/// # Safety
///
/// `samples` has room for `count`. Neither function may interrupt the other.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn birdsmith_render(samples: *mut i16, count: usize) -> usize {
    let player = &raw mut PLAYER;
    // SAFETY: the caller vouches for the room, and that nothing else is using the player.
    let (samples, player) = unsafe {
        samples.write_bytes(0, count);
        (slice::from_raw_parts_mut(samples, count), &mut *player)
    };
    player.as_mut().map_or(0, |player| player.render(samples))
}
