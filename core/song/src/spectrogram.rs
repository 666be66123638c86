//! A picture of what the player really puts out.

use birdsmith_synth::{Player, Score};
use realfft::RealFftPlanner;
use std::f64::consts::TAU;

/// The darkest ink is full scale, and blank paper is this far below it.
const RANGE_DB: f32 = 50.0;

/// The Gaussian window is cut off this many standard deviations out, below that range.
const WINDOW_SIGMAS: f64 = 3.5;

/// Loudness by time and pitch, one byte a pixel.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Spectrogram {
    ink: Vec<u8>,
}

impl Spectrogram {
    /// Draws the whole of `score` from 0 Hz up to `top_hz`.
    ///
    /// Only the samples under each column are rendered, so a long song costs little more than a short one.
    pub fn new<B: AsRef<[u8]>>(score: &Score<B>, width: usize, height: usize, top_hz: f64) -> Self {
        let rate = f64::from(score.rate());
        let samples_per_column = f64::from(score.samples()) / width as f64;
        let hz_per_row = top_hz / height as f64;
        // This window blurs by as many pixels sideways as upwards.
        let sigma = (samples_per_column * rate / (TAU * hz_per_row)).sqrt().min(rate * 0.012).max(16.0);
        let reach = (sigma * WINDOW_SIGMAS) as usize;
        let window: Vec<f32> = (0..=2 * reach)
            .map(|n| libm::exp(-0.5 * ((n as f64 - reach as f64) / sigma).powi(2)) as f32)
            .collect();
        let full_scale = f32::from(i16::MAX) * window.iter().sum::<f32>() / 2.0;

        let size = window.len().next_power_of_two();
        let fft = RealFftPlanner::<f32>::new().plan_fft_forward(size);
        let (mut input, mut spectrum) = (fft.make_input_vec(), fft.make_output_vec());
        let bins_per_row = (hz_per_row * size as f64 / rate) as f32;
        let shown_bins = ((bins_per_row * height as f32) as usize + 2).min(spectrum.len());

        let mut ink = vec![0; width * height];
        let mut samples = vec![0; window.len()];
        let mut player = Player::new(score.by_ref());
        for column in 0..width {
            let centre = ((column as f64 + 0.5) * samples_per_column) as usize;
            player.skip((centre.saturating_sub(reach) as u32).saturating_sub(player.position()));
            let (before_start, sung) = samples.split_at_mut(reach.saturating_sub(centre));
            before_start.fill(0);
            player.clone().render(sung);
            if samples.iter().all(|&sample| sample == 0) {
                continue;
            }
            input.fill(0.0);
            for ((slot, &sample), weight) in input.iter_mut().zip(&samples).zip(&window) {
                *slot = f32::from(sample) * weight / full_scale;
            }
            fft.process(&mut input, &mut spectrum).expect("the plan made both buffers");
            let decibels: Vec<f32> =
                spectrum[..shown_bins].iter().map(|bin| 10.0 * bin.norm_sqr().max(1e-10).log10()).collect();
            for row in 0..height {
                let db = interpolate(&decibels, (row as f32 + 0.5) * bins_per_row);
                ink[(height - 1 - row) * width + column] = ((1.0 + db / RANGE_DB) * 255.0) as u8;
            }
        }
        Self { ink }
    }

    /// The pixels, row by row from the highest pitch: 255 at full scale, and 0 from 50 dB below it.
    pub fn ink(&self) -> &[u8] {
        &self.ink
    }
}

fn interpolate(decibels: &[f32], bin: f32) -> f32 {
    match decibels.get(bin as usize..bin as usize + 2) {
        Some(&[below, above]) => below + (above - below) * bin.fract(),
        _ => -RANGE_DB,
    }
}
