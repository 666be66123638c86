use crate::bench::{BOOT_SECONDS, C3, CLASSIC, Folder, type_line};

const CONCERT: &str = "chirpmaker-0 chirpmaker-4 chirpmaker-raven chirpmaker-chaffinch --autoplay concert";

#[test]
fn no_output_has_an_underrun_in_a_concert_or_at_the_limits_while_the_console_is_busy() {
    let folder = Folder::new();
    let hardest = folder.hardest_songs().map(|song| format!("{song} --autoplay loop"));
    for (chip, output) in [(CLASSIC, "piezo"), (CLASSIC, "dac"), (C3, "piezo"), (C3, "i2s")] {
        let load = |songs: &str, readings| {
            let mut kit = folder.board(chip, &format!("{songs} --output {output}"));
            kit.run(BOOT_SECONDS);
            let loads = (0..readings).map(|_| {
                let status = type_line(&mut kit, "status");
                assert!(
                    status.contains("Underruns: 0") && !status.contains("Mode: idle"),
                    "{chip:?}, {songs}: {status}"
                );
                status.split("Load: ").nth(1).unwrap().split(' ').next().unwrap().parse().unwrap()
            });
            loads.fold(0.0, f64::max)
        };
        let at_limits = hardest.iter().map(|song| load(song, 7)).fold(0.0, f64::max);
        println!(
            "{chip:?}, {output}: the load is {} % in a concert, and {at_limits} % at the limits",
            load(CONCERT, 40)
        );
    }
}
