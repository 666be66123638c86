//! The signal for "no songs": three short flashes every two seconds.

use crate::panel::Led;
use embedded_hal::digital::OutputPin;
use rp2040_hal::fugit::MicrosDurationU32;
use rp2040_hal::pac::{Interrupt, NVIC, interrupt};
use rp2040_hal::timer::{Alarm, Timer};

const TICK: MicrosDurationU32 = MicrosDurationU32::millis(100);
const PATTERN: &[u8; 20] = b"#.#.#...............";

pub fn no_bank(mut led: Led, mut timer: Timer) -> ! {
    let mut alarm = timer.alarm_0().unwrap();
    alarm.enable_interrupt();
    loop {
        for &mark in PATTERN {
            let Ok(()) = led.set_state((mark == b'#').into());
            alarm.clear_interrupt();
            NVIC::unpend(Interrupt::TIMER_IRQ_0);
            alarm.schedule(TICK).unwrap();
            // SAFETY: the handler shares nothing.
            unsafe { NVIC::unmask(Interrupt::TIMER_IRQ_0) };
            while NVIC::is_enabled(Interrupt::TIMER_IRQ_0) {
                cortex_m::asm::wfe();
            }
        }
    }
}

/// Wakes the core, and says so by masking itself.
#[interrupt]
fn TIMER_IRQ_0() {
    NVIC::mask(Interrupt::TIMER_IRQ_0);
}
