use crate::bench::{BOOT_SECONDS, BOTH, C3, CLASSIC, Folder, type_line};
use birdsmith_device::esp::{SLOT_BYTES, SLOT_OFFSETS};
use rig::{Chip, DevKit, Socket};

#[test]
fn each_mask_rom_starts_the_firmware_at_160_mhz_with_every_watchdog_off() {
    let folder = Folder::new();
    for (chip, banner) in [
        (Chip::Esp32 { revision: 1, crystal_mhz: 40 }, "ets Jun  8 2016"),
        (CLASSIC, "ets Jul 29 2019"),
        (C3, "ESP-ROM:esp32c3-api1"),
    ] {
        let mut kit = folder.board(chip, "swoop --output piezo");
        assert!(kit.run(0.08).watchdogs().contains(&"RTC"), "the boot loader has one running");
        let log = String::from_utf8_lossy(&kit.run(BOOT_SECONDS).take()).into_owned();
        assert!(log.contains(banner) && log.contains("Loaded app from partition"), "{log}");
        assert!(!log.contains("\nE (") && !log.contains("\nW ("), "{log}");
        for offset in SLOT_OFFSETS {
            assert!(
                log.contains(&format!("{offset:08x} {SLOT_BYTES:08x}")),
                "the partition table has each slot"
            );
        }
        assert_eq!((kit.watchdogs(), kit.cpu_hz()), (vec![], 160_000_000));
        assert!(type_line(&mut kit, "status").contains("on an ESP32"));
    }
}

#[test]
fn the_clock_keeps_time_and_the_alarm_rings() {
    for chip in BOTH {
        let mut kit =
            Folder::new().board(chip, "chirpmaker-cuckoo --output piezo --autoplay off --alarm 6:30");
        type_line(kit.run(BOOT_SECONDS), "time 6:29:58");
        assert!(kit.run(1.8).edges().is_empty());
        assert!(!kit.run(0.1).edges().is_empty());
        assert!(type_line(&mut kit, "status").contains("Mode: alarm"));
    }
}

#[test]
fn the_c3_answers_on_the_port_that_was_spoken_to_and_sings_on_while_nobody_reads() {
    let mut kit = Folder::new().board(C3, "phaser --output piezo --autoplay loop");
    for socket in [Socket::Usb, Socket::Uart, Socket::Usb] {
        kit.run(BOOT_SECONDS).socket = socket;
        assert!(type_line(&mut kit, "h").contains("A power cut loses the clock"), "{socket:?}");
    }
    kit.send(&b"h\r".repeat(20));
    kit.run(1.0).socket = Socket::Uart;
    let status = type_line(&mut kit, "") + &type_line(&mut kit, "") + &type_line(&mut kit, "status");
    assert!(status.contains("Mode: playing") && status.contains("Underruns: 0"), "{status}");
}

#[test]
fn a_script_that_is_piped_in_faster_than_it_is_answered_loses_no_line() {
    for chip in BOTH {
        let mut kit = Folder::new().board(chip, "swoop --output piezo --autoplay off");
        kit.run(BOOT_SECONDS).take();
        kit.send(&b"status\r".repeat(60));
        assert_eq!(String::from_utf8(kit.run(1.6).take()).unwrap().matches("Underruns: 0").count(), 60);
    }
}

#[test]
fn firmware_with_no_songs_says_so() {
    let mut kit = DevKit::new(CLASSIC, include_bytes!("../../firmware/images/esp32.bin"));
    assert!(type_line(kit.run(BOOT_SECONDS), "play").contains("There are no songs"));
    assert!(kit.edges().is_empty() && kit.pins_with(87).is_empty());
}
