//! Moves bytes between the device and the serial port that was last spoken to. Nothing here waits.

use crate::{Device, chip};
use heapless::Deque;

/// A UART cannot hold its host off, so this takes a whole frame, or a script of commands.
const INBOX_BYTES: usize = 2048;

/// Another port is listened to once the present one has been quiet for this long.
const HANDOVER_US: u64 = 100_000;

pub trait Port {
    fn read(&mut self) -> Option<u8>;

    /// Returns how many it took.
    fn write(&mut self, bytes: &[u8]) -> usize;
}

pub struct Serial {
    ports: chip::Ports,
    present: usize,
    busy_us: u64,
    inbox: Deque<u8, INBOX_BYTES>,
}

impl Serial {
    pub fn new(ports: chip::Ports) -> Self {
        Self { ports, present: 0, busy_us: 0, inbox: Deque::new() }
    }

    pub fn exchange(&mut self, device: &mut Device) {
        let now_us = chip::now_us();
        for (index, port) in self.ports.each().into_iter().enumerate() {
            while (index == self.present || now_us > self.busy_us + HANDOVER_US)
                && !self.inbox.is_full()
                && let Some(byte) = port.read()
            {
                _ = self.inbox.push_back(byte);
                (self.present, self.busy_us) = (index, now_us);
            }
        }
        let taken = device.receive(self.inbox.as_slices().0);
        (0..taken).for_each(|_| _ = self.inbox.pop_front());

        let outgoing = device.outgoing();
        let sent = if outgoing.is_empty() { 0 } else { self.ports.each()[self.present].write(outgoing) };
        if sent > 0 {
            self.busy_us = now_us;
        }
        device.sent(sent);
    }
}
