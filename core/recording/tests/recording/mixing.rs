use crate::{assert_close, make, streamed, sweep, whole};

fn scaled(sound: &[f32], by: f32) -> Vec<f32> {
    sound.iter().map(|sample| by * sample).collect()
}

fn stereo(left: &[f32], right: &[f32]) -> Vec<u8> {
    make::wav(&[left, right], 16_000, 32)
}

#[test]
fn channels_that_agree_or_take_turns_are_averaged() {
    let sound = sweep(16_000, 8000);
    assert_close(&whole(&stereo(&sound, &scaled(&sound, 0.5))), &scaled(&sound, 0.75), 1e-6);
    let [early, late] = [[&sound[..], &[0.0; 8000]].concat(), [&[0.0; 8000], &sound[..]].concat()];
    assert_close(&whole(&stereo(&early, &late)), &scaled(&sound.repeat(2), 0.5), 1e-6);
}

#[test]
fn of_channels_in_opposite_phase_the_stronger_is_taken() {
    let sound = sweep(16_000, 8000);
    for file in [stereo(&sound, &scaled(&sound, -1.0)), stereo(&scaled(&sound, -0.8), &sound)] {
        assert_close(&whole(&file), &sound, 0.0);
        assert_close(&streamed(&file).unwrap(), &sound, 0.0);
    }
}

#[test]
fn microphones_that_stand_apart_leave_no_notch_in_a_sweep() {
    // 2.5 ms, or 86 cm: in phase at 800 Hz, and opposite at 600 and 1,000.
    let sound = sweep(16_000, 80_040);
    assert_close(&whole(&stereo(&sound[40..], &scaled(&sound[..80_000], 0.9))), &sound[40..], 0.0);
}

#[test]
fn dead_channels_and_one_of_hum_do_not_thin_the_bird() {
    let (sound, dead) = (sweep(16_000, 8000), [0.0; 8000]);
    let hum: Vec<_> =
        (0..8000).map(|index| 0.4 * (std::f32::consts::TAU * 50.0 * index as f32 / 16e3).sin()).collect();
    assert_close(&whole(&make::wav(&[&dead, &hum, &dead, &sound, &dead, &dead], 16_000, 32)), &sound, 0.0);
    assert_close(&whole(&stereo(&dead, &dead)), &dead, 0.0);
}
