use crate::{file_of, read, render};
use birdsmith_song::{compile, library};
use rand::{Rng, SeedableRng, rngs::SmallRng};
use serde_json::json;

#[test]
fn the_cornell_cardinal_lasts_3_9_seconds_at_any_rate() {
    let cardinal = library::song("cardinal-cornell").unwrap();
    assert_eq!(render(&cardinal, 44_000).len(), 171_600);
    for rate in [14_013, 16_000, 22_050, 44_100, 47_999, 48_000, 50_000, 192_000] {
        assert_eq!(render(&cardinal, rate).len() as u32, (39 * rate + 5) / 10, "at {rate}");
    }
}

#[test]
fn every_repeat_starts_on_the_nearest_sample_and_pauses_are_zero() {
    let mut random = SmallRng::seed_from_u64(5);
    for _ in 0..40 {
        let rate: u32 = random.random_range(8000..=192_000);
        let [length, pause, rest] = [(); 3].map(|()| random.random_range(1.0..9.0));
        // An 11 Hz tone with no fade in is above zero from its second sample to its last.
        let envelope = json!({ "attack_ms": 0, "release_ms": 0 });
        let syllable = json!({ "start_hz": 11, "length_ms": length, "envelope": envelope });
        let phrase = json!([{ "play": "a", "repeat": 7, "pause_ms": pause }, { "rest_ms": rest }]);
        let samples =
            render(&read(&file_of(syllable, json!([{ "repeat": 20, "phrase": phrase }]))).unwrap(), rate);

        let nearest = |ms: f64| (ms * f64::from(rate) / 1000.0).round() as usize;
        let phrase_ms = 7.0 * (length + pause) + rest;
        let mut sounding = vec![false; nearest(20.0 * phrase_ms)];
        for note in 0..140 {
            let start = f64::from(note / 7) * phrase_ms + f64::from(note % 7) * (length + pause);
            sounding[nearest(start) + 1..nearest(start + length)].fill(true);
        }
        assert!(samples.iter().map(|&sample| sample != 0).eq(sounding), "at {rate}");
    }
}

#[test]
fn a_repeat_costs_four_bytes_however_often_it_plays() {
    let size = |repeat: u32| {
        let file =
            file_of(json!({ "start_hz": 900, "length_ms": 5 }), json!([{ "play": "a", "repeat": repeat }]));
        compile(&read(&file).unwrap(), 48_000, 0).unwrap().bytes().len()
    };
    assert_eq!(size(60_000), size(1) + 4);
}

#[test]
fn the_deepest_and_longest_songs_compile() {
    let mut step = json!({ "play": "a", "repeat": 2, "pause_ms": 0.001 });
    for _ in 0..16 {
        step = json!({ "repeat": 2, "pause_ms": 0.001, "phrase": [step] });
    }
    let deep = read(&file_of(json!({ "start_hz": 900, "length_ms": 1.01 }), json!([step, step]))).unwrap();
    let ms = 2.0 * (131_072.0 * 1.01 + 262_142.0 * 0.001);
    assert_eq!(render(&deep, 8000).len(), f64::round(ms * 8.0) as usize);

    let sweep = json!({ "curve": "chromatic", "start_hz": 1, "stop_hz": 95_999, "length_ms": 600_000 });
    assert_eq!(compile(&crate::lone(sweep), 192_000, 0).unwrap().samples(), 600 * 192_000);
}

#[test]
fn the_timeline_writes_repeats_out() {
    let cardinal = library::song("cardinal-cornell").unwrap();
    let all = cardinal.appearances(100);
    assert_eq!((all.len(), cardinal.appearances(4).len()), (30, 4));
    assert_eq!((&all[4].place[..], all[4].ms.clone()), (&[0, 1][..], 520.0..650.0));
    assert_eq!(all[5].syllable, None);
    assert_eq!(cardinal.start_ms(&[0, 2]), Some(260.0));
    assert_eq!(cardinal.excerpt(&[0], 1..9, 40.0).unwrap().length_ms(), 300.0);
    assert_eq!(cardinal.excerpt(&[0], 3..4, 0.0), None);
}
