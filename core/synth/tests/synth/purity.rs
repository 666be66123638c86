use crate::{render, tone};
use rand::{Rng, SeedableRng, rngs::SmallRng};
use realfft::RealFftPlanner;
use std::f64::consts::TAU;

const SIZE: usize = 16_384;

/// The strongest line away from the carrier, DC included, in dB relative to the carrier.
fn worst_spur_db(samples: &[i16]) -> f64 {
    // The sixth power of a sine: its leakage is below -150 dB from 24 bins out.
    let window = |n: usize| (TAU / 2.0 * n as f64 / SIZE as f64).sin().powi(6);
    let mut input: Vec<f64> = (0..SIZE).map(|n| f64::from(samples[n]) * window(n)).collect();
    let fft = RealFftPlanner::new().plan_fft_forward(SIZE);
    let mut spectrum = fft.make_output_vec();
    fft.process(&mut input, &mut spectrum).unwrap();
    let size = |bin: usize| spectrum[bin].norm();
    let carrier = (0..spectrum.len()).max_by(|&a, &b| size(a).total_cmp(&size(b))).unwrap();
    let others = (0..spectrum.len()).filter(|bin| bin.abs_diff(carrier) > 24);
    20.0 * (others.map(size).fold(0.0, f64::max) / size(carrier)).log10()
}

#[test]
fn a_steady_tone_has_no_spur_above_minus_90_db() {
    let mut random = SmallRng::seed_from_u64(1);
    // A period of a few whole samples puts all rounding error into a few lines: the hard case.
    let short_periods = (3..=64).map(|period| 48_000.0 / f64::from(period));
    let anywhere = (0..100).map(|_| random.random_range(100.0..23_000.0));
    let spurs = short_periods.chain(anywhere).map(|hz| (worst_spur_db(&render(&tone(hz, SIZE as u16))), hz));
    let (worst, hz) = spurs.max_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
    println!("worst spur: {worst:.1} dB, at {hz:.1} Hz");
    assert!(worst < -90.0);
}

#[test]
fn the_same_measure_finds_minus_48_db_in_a_plain_256_entry_table() {
    let step = crate::increment(1234.5);
    let entry = |n: u32| (TAU * f64::from(n.wrapping_mul(step) >> 24) / 256.0).sin();
    let samples: Vec<i16> = (0..SIZE as u32).map(|n| (entry(n) * 32_767.0) as i16).collect();
    let spur = worst_spur_db(&samples);
    println!("256-entry table: {spur:.1} dB");
    assert!((spur - 20.0 * (1.0f64 / 256.0).log10()).abs() < 1.0);
}

#[test]
fn a_full_level_sine_reaches_full_scale_both_ways() {
    assert_eq!(render(&tone(12_000.0, 4)), [0, 32_767, 0, -32_767]);
}
