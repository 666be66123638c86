//! Firmware for the Raspberry Pi Pico and Pico 2: drivers around `birdsmith-device`.

#![no_std]
#![no_main]

mod chip;
mod clocks;
mod entropy;
mod flash;
mod gpio;
mod output;
mod serial;
mod stream;

use birdsmith_device::{BUILD, Controls, Gpio, Settings};
use chip::{Timer, hal};
use clocks::Clocks;
use core::cell::RefCell;
use embedded_hal::delay::DelayNs;
use panic_halt as _;
use serial::Serial;
use stream::{Block, Stream};

type Device = birdsmith_device::Device<'static, flash::Slots>;

const LIVE_BYTES: usize = 16 * 1024;

#[hal::entry]
fn main() -> ! {
    static mut LIVE: [RefCell<[u8; LIVE_BYTES]>; 2] = [const { RefCell::new([0; LIVE_BYTES]) }; 2];

    let (mut clocks, timer, usb_clock) = Clocks::start();
    gpio::start();
    let seed = entropy::seed(&chip::peripherals().ROSC);
    let mut device = Device::new(chip::BOARD, BUILD, flash::Slots, [&LIVE[0], &LIVE[1]], seed);
    let mut serial = Serial::start(chip::usb_bus(usb_clock));
    loop {
        run(&mut device, &mut serial, &mut clocks, timer);
        gpio::release_all();
    }
}

/// Returns when a push has changed the wiring.
#[inline(never)]
fn run(device: &mut Device, serial: &mut Serial, clocks: &mut Clocks, mut timer: Timer) {
    let settings = device.settings();
    let controls = Controls::<gpio::Bit>::start(chip::BOARD, settings.as_ref());
    let (mut encoder, sink) = output::start(settings.as_ref(), clocks);
    let mut fill = |device: &mut Device, block: &Block, underruns| {
        let inputs = controls.read(|us| timer.delay_us(us));
        let now_us = timer.get_counter().ticks();
        device.begin_block(now_us, inputs, underruns);
        controls.timing.set(true);
        encoder.fill(block, device.instrument());
        controls.timing.set(false);
        controls.led.set(device.end_block(timer.get_counter_low().wrapping_sub(now_us as u32)));
    };

    let mut chip = chip::peripherals();
    let mut stream = Stream::start(chip.DMA, &sink, &mut chip.RESETS, |block| fill(device, block, 0));
    loop {
        stream.refill(|block, underruns| fill(device, block, underruns));
        serial.receive(device);
        if device.settings().map(Settings::wiring) != settings.map(Settings::wiring) {
            return;
        }
        serial.transmit(device);
        if device.wants_boot_loader() {
            chip::enter_boot_loader();
        }
        // Any interrupt since the last sleep has set the event flag, so none is missed.
        cortex_m::asm::wfe();
    }
}
