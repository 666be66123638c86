//! The three files that a song can leave the page as.

use crate::browser::describe;
use crate::files;
use birdsmith_flash::{BankBuilder, RATE, Settings, pico_uf2};
use birdsmith_song::{Song, compile, write_wav};
use std::error::Error;
use std::io::Cursor;

const MAX_STEM_CHARS: usize = 48;

#[derive(Clone, Copy)]
pub enum Export {
    Song,
    Wav,
    Uf2(Settings),
}

pub async fn download(song: &Song, export: Export) -> Result<(), Box<dyn Error>> {
    let stem = file_stem(song.title());
    let (extension, bytes) = match export {
        Export::Song => ("json", song.to_json().into_bytes()),
        Export::Wav => {
            let mut wav = Cursor::new(Vec::new());
            write_wav(&[compile(song, RATE, 0)?], &mut wav)?;
            ("wav", wav.into_inner())
        }
        Export::Uf2(settings) => {
            let mut bank = BankBuilder::new(settings);
            bank.add(&stem, song, 0)?;
            let firmware = files::fetch("pico.uf2").await.map_err(|thrown| {
                format!(
                    "The firmware could not be loaded: {}. Check the connection and try again",
                    describe(&thrown)
                )
            })?;
            ("uf2", pico_uf2(&firmware, &bank)?)
        }
    };
    files::download(&format!("{stem}.{extension}"), &bytes).map_err(|thrown| describe(&thrown).into())
}

/// The title's letters and digits, with hyphens between its words.
fn file_stem(title: &str) -> String {
    let title: String = title.to_lowercase().chars().take(MAX_STEM_CHARS).collect();
    let words: Vec<_> = title.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty()).collect();
    if words.is_empty() { "song".to_owned() } else { words.join("-") }
}

#[cfg(test)]
mod tests {
    use super::file_stem;

    #[test]
    fn a_title_becomes_a_harmless_file_name() {
        assert_eq!(file_stem("Mésange à 5 h"), "mésange-à-5-h");
        assert_eq!(file_stem("../<script>\u{1b}x.exe"), "script-x-exe");
        assert_eq!(file_stem(" / "), "song");
    }
}
