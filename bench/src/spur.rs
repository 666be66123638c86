//! How pure a steady tone is.

use anyhow::Result;
use realfft::RealFftPlanner;
use std::f64::consts::PI;

pub const SAMPLES: usize = 16_384;

/// The window's leakage is below -150 dB from here on.
const SKIRT_BINS: usize = 24;

/// The strongest line away from the carrier, DC included, in dB relative to the carrier.
pub fn worst_db(samples: impl Iterator<Item = f64>) -> Result<f64> {
    let window = (0..SAMPLES).map(|n| (PI * n as f64 / SAMPLES as f64).sin().powi(6));
    let mut input: Vec<f64> = samples.zip(window).map(|(sample, weight)| sample * weight).collect();
    let fft = RealFftPlanner::new().plan_fft_forward(SAMPLES);
    let mut spectrum = fft.make_output_vec();
    fft.process(&mut input, &mut spectrum)?;
    let lines = spectrum.iter().map(|line| line.norm()).enumerate();
    let (carrier, height) = lines.clone().max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default();
    let others = lines.filter(|(bin, _)| bin.abs_diff(carrier) > SKIRT_BINS);
    Ok(20.0 * (others.map(|(_, height)| height).fold(0.0, f64::max) / height).log10())
}
