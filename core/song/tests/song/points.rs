//! Drawn curves.

use crate::{file_of, lone, read};
use birdsmith_song::{Curve, Edit, Param, Song, Syllable};
use serde_json::{Value, json};

fn drawn(points: Value) -> Value {
    json!({ "curve": "drawn", "start_hz": 1000, "stop_hz": 3000, "points": points, "length_ms": 200 })
}

fn only(song: &Song) -> &Syllable {
    song.syllable("a").unwrap()
}

#[test]
fn the_line_is_the_cubic_that_the_manual_gives() {
    // Chords of 2, 1/2 and -1, so slopes of 2, 4/5, 0 and -1. Midway, a cubic is at its mean plus
    // an eighth of its width times the difference of its slopes.
    let song = lone(drawn(json!([[0, 0], [40, 80], [80, 100], [100, 80]])));
    for (u, percent) in
        [(0.0, 0.0), (0.2, 46.0), (0.4, 80.0), (0.6, 94.0), (0.8, 100.0), (0.9, 92.5), (1.0, 80.0)]
    {
        assert!((only(&song).pitch_hz(u) - (1000.0 + 20.0 * percent)).abs() < 1e-9, "{u}");
    }
    assert_eq!(Song::from_json(song.to_json().as_bytes()), Ok(song));
}

#[test]
fn the_line_stays_between_each_two_points() {
    let song = lone(drawn(json!([[0, 10], [1, 90], [60, 91], [61, 20], [90, 20], [100, 50]])));
    for pair in only(&song).points().windows(2) {
        let [(u0, hz0), (u1, hz1)] = [pair[0], pair[1]];
        for step in 0..=100 {
            let hz = only(&song).pitch_hz(u0 + (u1 - u0) * f64::from(step) / 100.0);
            assert!((hz0.min(hz1) - 1e-6..hz0.max(hz1) + 1e-6).contains(&hz), "{hz} after {u0}");
        }
    }
}

#[test]
fn wrong_points_are_refused_with_the_way_out() {
    let mut stray = drawn(json!([[0, 0], [100, 100]]));
    stray["curve"] = json!("linear");
    let many: Vec<_> = (0..=1000).map(|index| [f64::from(index) / 10.0, 0.0]).collect();
    for (syllable, words) in [
        (drawn(Value::Null), "needs them"),
        (stray, "only a drawn curve"),
        (drawn(json!([])), "not 0"),
        (drawn(json!(many)), "not 1001"),
        (drawn(json!([[0, 0], [100, 3000]])), "point 2 is out of range"),
        (drawn(json!([[0, 0], [50, 1], [50, 2], [100, 0]])), "point 3 is not later"),
        (drawn(json!([[0, 0], [90, 1]])), "the last at 100"),
    ] {
        let error = read(&file_of(syllable, json!([{ "play": "a" }]))).unwrap_err().to_string();
        assert!(error.starts_with("syllables.a.points") && error.contains(words), "{error}");
    }
    let song = lone(drawn(json!([[0, 0], [100, 100]])));
    for points in
        [vec![], vec![(0.0, 500.0)], vec![(0.0, 500.0), (f64::NAN, 900.0)], vec![(0.0, -5.0), (1.0, 900.0)]]
    {
        assert!(song.edit(&[0], Edit::Points(points)).is_err());
    }
}

#[test]
fn points_in_hertz_set_the_two_pitches_and_carry_their_ranges_along() {
    let song = lone(json!({ "start_hz": { "from": 3900, "to": 4100 }, "stop_hz": 2000, "length_ms": 200 }));
    let points = vec![(0.0, 2000.0), (0.25, 5000.0), (1.0, 1000.0)];
    let (song, _) = song.edit(&[0], Edit::Points(points.clone())).unwrap();
    assert_eq!(only(&song).points(), points);
    assert_eq!(
        (song.value(&[0], Param::StartHz), song.range(&[0], Param::StopHz)),
        (Some(1000.0), Some([4900.0, 5100.0]))
    );
    let (song, _) = song.edit(&[0], Edit::Curve(Curve::Linear)).unwrap();
    assert_eq!((only(&song).points(), only(&song).pitch_hz(0.5)), (vec![], 3000.0));
}

#[test]
fn any_curve_becomes_points_that_lie_on_it() {
    for &curve in Curve::ALL {
        let song = lone(json!({ "curve": curve, "start_hz": 3000, "stop_hz": 2000, "length_ms": 200 }));
        let points = only(&song.edit(&[0], Edit::Curve(Curve::Drawn)).unwrap().0).points();
        assert!(
            points.len() >= 5 && points.iter().all(|&(u, hz)| (hz - only(&song).pitch_hz(u)).abs() < 1.0),
            "{curve:?}"
        );
    }
}

#[test]
fn a_single_step_keeps_its_length_when_it_is_drawn_on() {
    let (song, _) =
        lone(json!({ "start_hz": 2000, "periods": 200 })).edit(&[0], Edit::Curve(Curve::Drawn)).unwrap();
    assert_eq!(song.length_ms(), 100.0);
}

#[test]
fn straight_lines_and_drawn_loudness_take_one_short_glide_a_stretch() {
    let points = json!([[0, 0], [10.33, 100], [10.9, 20], [57.77, 90], [100, 50]]);
    let loudness =
        json!({ "level_percent": 80, "points": [[0, 0], [10.33, 50], [10.9, 100], [57.77, 10], [100, 0]] });
    let song = lone(
        json!({ "curve": "drawn", "straight": true, "start_hz": 2000, "stop_hz": 8000, "points": points, "length_ms": 100, "envelope": loudness }),
    );
    let (header, start, glide, rest) = (8, 7, 6, 5);
    assert_eq!(
        birdsmith_song::compile(&song, 48_000, 0).unwrap().bytes().len(),
        header + start + 4 * glide + rest
    );
    let syllable = song.syllable("a").unwrap();
    assert!(
        (syllable.pitch_hz(0.1033 / 4.0) - 3500.0).abs() < 1e-6
            && (syllable.loudness(0.1033 / 4.0) - 0.1).abs() < 1e-9
    );
    assert!(song.to_json().contains("        [10.33, 100],\n"));
}

#[test]
fn a_drawn_loudness_is_heard_in_a_smooth_and_in_a_stepped_syllable() {
    let smooth = lone(
        json!({ "start_hz": 12_000, "length_ms": 100, "envelope": { "level_percent": 50, "attack_ms": 40 } }),
    );
    let points = vec![(0.0, 0.2), (0.5, 0.2), (0.6, 0.9), (0.7, 0.2), (1.0, 0.2)];
    let (smooth, _) = smooth.edit(&[0], Edit::LoudnessPoints(points)).unwrap();
    for song in [smooth.edit(&[0], Edit::Stepped(true)).unwrap().0, smooth] {
        let samples = crate::render(&song, 48_000);
        for (n, crest) in samples.chunks_exact(4).map(crate::peak).enumerate() {
            let exact =
                0.2 + 0.7 * (1.0 - (4.0 * n as f64 / samples.len() as f64 - 0.6).abs() / 0.1).max(0.0);
            assert!((crest - exact).abs() < 0.009, "period {n}: {crest}, not {exact}");
        }
    }
}
