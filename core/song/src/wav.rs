//! Scores as a WAV file.

use birdsmith_synth::{Player, Score};
use std::io::{self, Seek, Write};

const BLOCK_SAMPLES: usize = 4096;

/// A WAV file counts its bytes, 44 of header among them, in 32 bits.
const MAX_SAMPLES: u64 = (u32::MAX as u64 - 44) / 2;

/// Writes the scores one after another as mono 16-bit PCM, in constant memory.
///
/// There must be at least one, and all must have the same rate.
pub fn write_wav<B: AsRef<[u8]>>(scores: &[Score<B>], out: impl Write + Seek) -> io::Result<()> {
    let refuse = |problem| io::Error::new(io::ErrorKind::InvalidInput, problem);
    let sample_rate = scores.first().ok_or_else(|| refuse("there is no song to write"))?.rate();
    if scores.iter().any(|score| score.rate() != sample_rate) {
        return Err(refuse("the scores have different rates. Compile them for one"));
    }
    if scores.iter().map(|score| u64::from(score.samples())).sum::<u64>() > MAX_SAMPLES {
        return Err(refuse("these songs need over 4 GB, the limit of a WAV file. Render fewer at a time"));
    }
    let spec = hound::WavSpec {
        channels: 1,
        sample_rate,
        bits_per_sample: 16,
        sample_format: hound::SampleFormat::Int,
    };
    write_samples(scores, spec, out).map_err(|error| match error {
        hound::Error::IoError(error) => error,
        other => io::Error::other(other),
    })
}

fn write_samples<B: AsRef<[u8]>>(
    scores: &[Score<B>],
    spec: hound::WavSpec,
    out: impl Write + Seek,
) -> hound::Result<()> {
    let mut wav = hound::WavWriter::new(out, spec)?;
    let mut block = [0; BLOCK_SAMPLES];
    for score in scores {
        let mut player = Player::new(score.by_ref());
        while let sung @ 1.. = player.render(&mut block) {
            let mut samples = wav.get_i16_writer(sung as u32);
            block[..sung].iter().for_each(|&sample| samples.write_sample(sample));
            samples.flush()?;
        }
    }
    wav.finalize()
}
