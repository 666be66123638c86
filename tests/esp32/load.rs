use crate::bench::{BOOT_SECONDS, C3, CLASSIC, Folder, assert_edges, type_line};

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

#[test]
fn a_stall_of_any_length_is_counted_and_the_next_song_is_whole() {
    let folder = Folder::new();
    let due = folder.edge_times("chirp");
    for (chip, output) in [(CLASSIC, "piezo"), (CLASSIC, "dac"), (C3, "piezo"), (C3, "i2s")] {
        // An odd or an even number of halves goes by.
        for stall_ms in [11, 15, 19] {
            let mut kit = folder.board(chip, &format!("chirp --output {output} --autoplay off"));
            kit.run(BOOT_SECONDS).stall(f64::from(stall_ms) / 1000.0).run(0.05);
            assert!(
                !type_line(&mut kit, "status").contains("Underruns: 0"),
                "{chip:?}, {output}, {stall_ms} ms"
            );
            type_line(&mut kit, "play");
            if output == "piezo" {
                assert_edges(kit.run(0.1).edges(), &due);
            }
        }
    }
}
