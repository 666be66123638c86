//! Measures the player on this computer, and prints rows of the benchmark's table.

mod length;
mod spur;
mod sweeps;

use anyhow::Result;
use birdsmith_song::{Song, library};
use clap::Parser;
use serde_json::Value;
use std::io::{self, Read};
use std::time::Instant;

const RATE: u32 = 48_000;

#[derive(Parser)]
enum Job {
    /// Print the host's rows
    Host,
    /// Print the worst spur, in dB, of the 16-bit samples on standard input
    Spur,
}

fn main() -> Result<()> {
    match Job::parse() {
        Job::Host => {
            for row in sweeps::rows()?.into_iter().chain(length::rows()?) {
                println!("| {} |", row.join(" | "));
            }
        }
        Job::Spur => {
            let mut bytes = Vec::new();
            io::stdin().read_to_end(&mut bytes)?;
            let samples = bytes.as_chunks().0.iter().map(|&pair| i16::from_le_bytes(pair).into());
            println!("{}", spur::worst_db(samples)?);
        }
    }
    Ok(())
}

/// What, the target, what was found, and the baseline.
type Row = [String; 4];

/// The Cornell cardinal's swoop and chirp, in another `sequence`.
fn cardinal(sequence: Value) -> Result<Song> {
    let mut song: Value = serde_json::from_str(&library::song("cardinal-cornell")?.to_json())?;
    song["sequence"] = sequence;
    Ok(Song::from_json(song.to_string().as_bytes())?)
}

/// The least seconds that each of two jobs takes. They take turns, so that both meet the same load.
fn race(mut jobs: [&mut dyn FnMut(); 2]) -> [f64; 2] {
    let mut least = [f64::INFINITY; 2];
    for _ in 0..15 {
        for (job, least) in jobs.iter_mut().zip(&mut least) {
            let start = Instant::now();
            job();
            *least = least.min(start.elapsed().as_secs_f64());
        }
    }
    least
}
