//! The ESP32-C3, through esp-hal.

pub mod flash;
mod gpio;
mod i2s;
mod ports;
mod rmt;

use birdsmith_device::Board;
use esp_hal::clock::CpuClock;
use esp_hal::peripherals::SYSTEM;
use esp_hal::rng::Rng;
use esp_hal::time::Instant;
pub use gpio::Bit;
pub use i2s::Dma;
pub use ports::Ports;
pub use rmt::Rmt;

pub const BOARD: Board = Board::Esp32c3;

#[esp_hal::main]
fn main() -> ! {
    // This also stops all four watchdogs: the RTC's, the super watchdog, and both timer groups'.
    let chip = esp_hal::init(esp_hal::Config::default().with_cpu_clock(CpuClock::_160MHz));
    crate::sing(Ports::start(chip))
}

pub fn now_us() -> u64 {
    Instant::now().duration_since_epoch().as_micros()
}

/// The boot loader has stirred the generator with noise from the ADC (`bootloader_random_enable`).
pub fn seed() -> u64 {
    let word = || u64::from(Rng::new().random());
    word() << 32 | word()
}

pub fn hold_outputs_in_reset() {
    SYSTEM::regs().perip_rst_en0().modify(|_, w| w.rmt_rst().set_bit().i2s0_rst().set_bit());
}
