use crate::{amplitude, assert_says, file_of, lone, peak, read, render, tone};
use birdsmith_song::{Edit, Param, Song, compile};
use rand::{Rng, SeedableRng, rngs::SmallRng};
use serde_json::{Value, json};

fn with(mut syllable: Value, field: &str, value: Value) -> Value {
    syllable[field] = value;
    syllable
}

#[test]
fn harmonics_keep_their_proportions_and_peak_at_the_level() {
    let mut random = SmallRng::seed_from_u64(7);
    for count in 1..=16 {
        let strengths: Vec<f64> = (0..count).map(|_| random.random_range(1.0..100.0)).collect();
        let samples = render(&lone(with(tone(10.0, 100.0, 100.0), "harmonics", json!(strengths))), 48_000);
        let found: Vec<_> = (1..=count).map(|number| amplitude(&samples, 10.0 * number as f64)).collect();
        let scale = found.iter().sum::<f64>() / strengths.iter().sum::<f64>();
        assert!(
            found.iter().zip(&strengths).all(|(found, strength)| (found - scale * strength).abs() < 2e-4)
        );
        assert!(found.iter().copied().fold(peak(&samples), f64::max) > 0.99, "{strengths:?}");
    }
}

#[test]
fn a_harmonic_above_half_the_rate_is_left_out_and_not_folded_back() {
    let samples = render(&lone(with(tone(9000.0, 100.0, 100.0), "harmonics", json!([100, 50, 100]))), 48_000);
    assert!(amplitude(&samples, 48_000.0 - 27_000.0) < 1e-4);
    assert!((amplitude(&samples, 18_000.0) / amplitude(&samples, 9000.0) - 0.5).abs() < 1e-3);
    assert_eq!(peak(&render(&lone(with(tone(900.0, 10.0, 100.0), "harmonics", json!([0, 0]))), 48_000)), 0.0);
}

#[test]
fn roughness_spreads_a_tone_into_a_band_of_the_same_power() {
    let samples = render(&lone(with(tone(4000.0, 200.0, 50.0), "roughness_percent", json!(20))), 48_000);
    let power = |from: u32, to: u32| -> f64 {
        (from..to).step_by(5).map(|hz| amplitude(&samples, hz.into()).powi(2)).sum()
    };
    assert!(power(3950, 4050) < 0.25 * 0.25 && (power(2800, 5200) / 0.25 - 1.0).abs() < 0.03);
}

#[test]
fn harmonics_and_roughness_end_with_their_syllable() {
    let harsh =
        with(with(tone(500.0, 20.0, 50.0), "harmonics", json!([1, 100])), "roughness_percent", json!(50));
    let file = json!({ "version": 1, "syllables": { "a": harsh, "b": tone(1000.0, 20.0, 50.0) }, "sequence": [{ "play": "a" }, { "play": "b" }] });
    assert!((amplitude(&render(&read(&file).unwrap(), 48_000)[960..], 1000.0) - 0.5).abs() < 1e-3);
}

#[test]
fn timbres_replace_each_other_and_faults_are_named() {
    let edit = |song: &Song, edit| song.edit(&[0], edit).unwrap().0;
    let sine = lone(tone(440.0, 10.0, 50.0));
    let rich = edit(&edit(&sine, Edit::Pulse(true)), Edit::Harmonics(3));
    assert_eq!(
        (rich.syllable("a").unwrap().harmonics(), rich.highest_hz()),
        (vec![100.0, 50.0, 33.0], 1320.0)
    );
    assert!(rich.to_json().contains(r#""harmonics": [100, 50, 33],"#));
    assert_eq!(edit(&rich, Edit::Pulse(false)), sine);
    assert!(rich.edit(&[0], Edit::Set(Param::Harmonic(4), 1.0)).is_err());

    let refusal = |syllable| read(&file_of(syllable, json!([{ "play": "a" }])));
    let harmonics = |list| with(tone(440.0, 10.0, 50.0), "harmonics", list);
    assert_says(refusal(harmonics(json!([1, 101]))), &["syllables.a.harmonics[1]", "from 0 to 100"]);
    assert_says(refusal(harmonics(json!(vec![1; 17]))), &["syllables.a.harmonics", "limit is 16"]);
    assert_says(refusal(with(harmonics(json!([1])), "duty_percent", json!(50))), &["harmonics of its own"]);
    let rough = lone(with(tone(20_000.0, 10.0, 50.0), "roughness_percent", json!(50)));
    assert_says(compile(&rough, 48_000, 0), &["roughness_percent", "30000 Hz"]);
}
