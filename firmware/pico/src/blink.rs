//! The signal for "no songs": three short flashes every two seconds.

use crate::panel::Led;
use cortex_m::peripheral::{SYST, syst::SystClkSource};
use cortex_m_rt::exception;
use embedded_hal::digital::OutputPin;

const TICKS_PER_SECOND: u32 = 10;
const PATTERN: &[u8; 20] = b"#.#.#...............";

pub fn no_bank(mut led: Led, mut timer: SYST, system_hz: u32) -> ! {
    timer.set_clock_source(SystClkSource::Core);
    timer.set_reload(system_hz / TICKS_PER_SECOND - 1);
    timer.clear_current();
    timer.enable_interrupt();
    timer.enable_counter();
    loop {
        for &mark in PATTERN {
            let Ok(()) = led.set_state((mark == b'#').into());
            cortex_m::asm::wfi();
        }
    }
}

/// Only wakes the core.
#[exception]
fn SysTick() {}
