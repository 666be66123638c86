use serde_json::{Value, json};
use std::fs;
use std::process::{Command, Output};
use tempfile::{TempDir, tempdir};

/// Arguments are split at spaces.
fn run(folder: &TempDir, arguments: &str) -> Output {
    Command::new(env!("CARGO_BIN_EXE_birdsmith"))
        .current_dir(folder)
        .args(arguments.split(' '))
        .output()
        .unwrap()
}

fn succeed(folder: &TempDir, arguments: &str) -> String {
    let output = run(folder, arguments);
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

fn save_song(folder: &TempDir, name: &str, hz: f64, ms: f64) {
    let syllables = json!({ "a": { "start_hz": hz, "length_ms": ms } });
    let song = json!({ "version": 1, "syllables": syllables, "sequence": [{ "play": "a" }] });
    fs::write(folder.path().join(name), song.to_string()).unwrap();
}

#[test]
fn list_gives_the_same_names_as_lines_and_as_json() {
    let folder = tempdir().unwrap();
    let lines = succeed(&folder, "list");
    let names: Vec<_> = lines.lines().filter_map(|line| line.split(' ').next()).collect();
    for required in ["cardinal-cornell", "cardinal-pico", "swoop", "chirp", "common-cuckoo"] {
        assert!(names.contains(&required), "{required}");
    }
    let entries: Vec<Value> = serde_json::from_str(&succeed(&folder, "list --json")).unwrap();
    assert_eq!(entries.iter().map(|entry| entry["name"].as_str().unwrap()).collect::<Vec<_>>(), names);
    assert!(entries.contains(&json!({ "name": "swoop", "title": "Swoop" })));
    assert!(
        entries.contains(
            &json!({ "name": "common-cuckoo", "title": "Common cuckoo", "species": "Common Cuckoo" })
        )
    );
}

#[test]
fn render_writes_exactly_the_songs_length() {
    let folder = tempdir().unwrap();
    save_song(&folder, "mésange.JSON", 3000.0, 20.0);
    for (songs, rate, samples) in [
        ("cardinal-cornell --rate 44000", 44_000, 171_600),
        ("swoop mésange.JSON chirp --seed 5", 48_000, 48 * 280),
    ] {
        succeed(&folder, &format!("render {songs} -o out.WAV"));
        let wav = hound::WavReader::open(folder.path().join("out.WAV")).unwrap();
        let spec = wav.spec();
        assert_eq!(
            (spec.channels, spec.bits_per_sample, spec.sample_rate, wav.len()),
            (1, 16, rate, samples)
        );
    }
}

#[test]
fn firmware_reports_each_score() {
    let folder = tempdir().unwrap();
    save_song(&folder, "beep.json", 1000.0, 100.0);
    let report = succeed(&folder, "firmware beep.json swoop --board pico --output pwm -o out.uf2");
    // A header, a start, three glides (two of them in loudness) and a rest.
    let beep = format!("beep: {} bytes of score\nswoop: ", 8 + 7 + (5 + 3 + 5) + 5);
    assert!(report.starts_with(&beep), "{report}");
    assert!(fs::read(folder.path().join("out.uf2")).unwrap().starts_with(b"UF2\n"));
}

#[test]
fn bad_input_is_explained_and_leaves_the_output_as_it_was() {
    let folder = tempdir().unwrap();
    save_song(&folder, "high.json", 24_000.0, 100.0);
    save_song(&folder, "negative.json", 1000.0, -1.0);
    let rests = vec![json!({ "rest_ms": 1.01 }); 90_000];
    for (name, text) in [
        ("big.json", json!({ "version": 1, "sequence": rests }).to_string().as_str()),
        ("newer.json", r#"{"version": 2}"#),
        ("cut.json", r#"{"version": 1, "sequence": ["#),
        ("old.wav", "old"),
        ("old.uf2", "old"),
    ] {
        fs::write(folder.path().join(name), text).unwrap();
    }
    let firmware = "firmware --board pico --output mcp4822 -o old.uf2";
    for (arguments, parts) in [
        ("render swoop high.json -o old.wav", ["high.json: syllables.a.start_hz", "below 24000 Hz"]),
        ("render negative.json -o old.wav", ["syllables.a.length_ms", "from 1 to 600000 ms"]),
        ("render newer.json -o old.wav", ["version 2", "up to version 1"]),
        ("render cut.json -o old.wav", ["cut.json", "ends too early"]),
        ("render chirp --rate 14000 -o old.wav", ["syllables.chirp.stop_hz", "below 7000 Hz"]),
        ("render chirp --rate 100 -o old.wav", ["--rate", "8000..=192000"]),
        ("render chirpp -o old.wav", ["no such file", "Did you mean `chirp`?"]),
        ("render \u{1b}[2J.json -o old.wav", ["\\u{1b}[2J.json", "cannot read"]),
        ("render chirp -o old.uf2", ["old.uf2", ".wav"]),
        ("render chirp -o nowhere/out.wav", ["nowhere/out.wav", "folder does not exist"]),
        (&format!("{firmware} high.json"), ["syllables.a.start_hz", "below 24000 Hz"]),
        (&format!("{firmware} swoop big.json"), ["up to 786432", "`big`"]),
        ("firmware swoop --board pico --output hdmi -o old.uf2", ["--output", "mcp4822, pwm"]),
    ] {
        let output = run(&folder, arguments);
        let message = String::from_utf8(output.stderr).unwrap();
        assert!(!output.status.success() && output.stdout.is_empty(), "{arguments}");
        assert!(parts.iter().all(|part| message.contains(part)), "{arguments}: {message}");
        for old in ["old.wav", "old.uf2"] {
            assert_eq!(fs::read(folder.path().join(old)).unwrap(), b"old");
        }
    }
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 7);
}
