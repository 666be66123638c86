//! The `birdsmith` command.

mod args;
mod input;
mod output;

use anyhow::{Context, Result};
use args::{Board, Command, Job};
use birdsmith_flash::{BankBuilder, Settings, pico_uf2};
use birdsmith_song::{Song, compile, library, printable, write_wav};
use clap::Parser;
use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

const PICO_FIRMWARE: &[u8] = include_bytes!("../../firmware/images/pico.uf2");

fn main() -> ExitCode {
    let report = match Command::parse() {
        Command::List { json } => list(json),
        Command::Render { job, rate } => render(&job, rate),
        Command::Firmware { job, board: Board::Pico, output, autoplay } => {
            firmware(&job, Settings::new(output, autoplay))
        }
    };
    match report.and_then(|report| print(&report)) {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            _ = writeln!(io::stderr(), "error: {}", printable(&format!("{error:#}")));
            ExitCode::FAILURE
        }
    }
}

fn print(report: &str) -> Result<()> {
    match io::stdout().write_all(report.as_bytes()) {
        // A reader such as `head` has seen enough.
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(()),
        result => result.context("cannot write to standard output"),
    }
}

fn list(json: bool) -> Result<String> {
    #[derive(serde::Serialize)]
    struct Entry {
        name: &'static str,
        title: String,
        #[serde(skip_serializing_if = "Option::is_none")]
        species: Option<String>,
    }

    let mut entries = Vec::new();
    for name in library::names() {
        let song = library::song(name)?;
        entries.push(Entry {
            name,
            title: song.title().to_owned(),
            species: song.species().map(str::to_owned),
        });
    }
    if json {
        return Ok(serde_json::to_string_pretty(&entries)? + "\n");
    }
    let width = library::names().map(str::len).max().unwrap_or(0);
    Ok(entries.iter().map(|Entry { name, title, .. }| format!("{name:width$}  {title}\n")).collect())
}

fn render(job: &Job, rate: u32) -> Result<String> {
    output::require_extension(&job.file, "wav")?;
    let scores = for_each_song(job, |_, song| Ok(compile(song, rate, job.seed)?))?;
    output::write(&job.file, |file| write_wav(&scores, file))?;
    Ok(String::new())
}

fn firmware(job: &Job, settings: Settings) -> Result<String> {
    output::require_extension(&job.file, "uf2")?;
    let mut bank = BankBuilder::new(settings);
    let lines = for_each_song(job, |argument, song| {
        let name = input::name(argument);
        let size = bank.add(&name, song, job.seed)?;
        Ok(format!("{}: {size} bytes of score\n", printable(&name)))
    })?;
    let uf2 = pico_uf2(PICO_FIRMWARE, &bank)?;
    output::write(&job.file, |file| file.write_all(&uf2))?;
    Ok(lines.concat())
}

/// Any error says which song it is about.
fn for_each_song<T>(job: &Job, mut work: impl FnMut(&Path, &Song) -> Result<T>) -> Result<Vec<T>> {
    let results = job.songs.iter().map(|argument| {
        input::load(argument)
            .and_then(|song| work(argument, &song))
            .with_context(|| argument.display().to_string())
    });
    results.collect()
}
