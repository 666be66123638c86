use crate::{file_of, lone, read, render};
use birdsmith_song::{compile, library, spectrogram, write_wav};
use serde_json::json;
use std::io::Cursor;
use symphonia::core::audio::SampleBuffer;
use symphonia::core::formats::FormatReader;
use symphonia::core::io::MediaSourceStream;

#[test]
fn an_independent_decoder_reads_the_wav_back() {
    let songs = ["chirp", "common-cuckoo"].map(|name| library::song(name).unwrap());
    let mut wav = Cursor::new(Vec::new());
    write_wav(&songs.each_ref().map(|song| compile(song, 22_050, 0).unwrap()), &mut wav).unwrap();

    wav.set_position(0);
    let stream = MediaSourceStream::new(Box::new(wav), Default::default());
    let mut reader = symphonia::default::formats::WavReader::try_new(stream, &Default::default()).unwrap();
    let format = reader.tracks()[0].codec_params.clone();
    assert_eq!((format.sample_rate, format.bits_per_sample), (Some(22_050), Some(16)));
    let mut decoder = symphonia::default::get_codecs().make(&format, &Default::default()).unwrap();
    let mut samples: Vec<i16> = Vec::new();
    while let Ok(packet) = reader.next_packet() {
        let audio = decoder.decode(&packet).unwrap();
        let mut buffer = SampleBuffer::<i16>::new(audio.capacity() as u64, *audio.spec());
        buffer.copy_interleaved_ref(audio);
        samples.extend(buffer.samples());
    }
    assert_eq!(samples, songs.map(|song| render(&song, 22_050)).concat());
}

#[test]
fn more_than_a_wav_can_hold_is_refused_before_writing() {
    let long = compile(&lone(json!({ "start_hz": 440, "length_ms": 600_000 })), 192_000, 0).unwrap();
    let mut wav = Cursor::new(Vec::new());
    assert!(write_wav(&[long.by_ref(); 19], &mut wav).unwrap_err().to_string().contains("4 GB"));
    assert!(wav.get_ref().is_empty());
}

#[test]
fn the_spectrogram_shows_a_sweep_at_its_pitch_and_level() {
    let envelope = json!({ "level_percent": 10 });
    let sweep = lone(json!({ "start_hz": 1000, "stop_hz": 3000, "length_ms": 4000, "envelope": envelope }));
    let score = compile(&sweep, 48_000, 0).unwrap();
    for (column, pixels) in spectrogram(&score, 200, 400, 4000.0).enumerate().take(195).skip(5) {
        let ink = |row: usize| pixels[row];
        let darkest = (0..400).max_by_key(|&row| ink(row)).unwrap();
        // Rows are 10 Hz high, and the sweep climbs one a column. It is 20 of 50 dB down.
        assert!(darkest.abs_diff(100 + column) <= 1, "column {column}: row {darkest}");
        assert!(ink(darkest).abs_diff(153) <= 6, "column {column}: ink {}", ink(darkest));
        assert_eq!(ink(darkest + 20), 0);
    }
}

#[test]
fn the_spectrogram_of_a_long_song_shows_every_short_note() {
    let sequence = json!([{ "play": "a", "repeat": 40, "pause_ms": 2990 }]);
    let song = read(&file_of(json!({ "start_hz": 2000, "length_ms": 10 }), sequence)).unwrap();
    let score = compile(&song, 48_000, 0).unwrap();
    let inked: Vec<bool> = spectrogram(&score, 333, 100, 4000.0).map(|pixels| pixels[50] > 100).collect();
    assert_eq!(inked.split(|&inked| !inked).filter(|run| !run.is_empty()).count(), 40);
}
