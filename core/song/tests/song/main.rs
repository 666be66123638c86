mod edit;
mod file;
mod output;
mod sound;
mod timing;

use birdsmith_song::{Error, Song, compile};
use birdsmith_synth::Player;
use serde_json::{Value, json};

fn read(file: &Value) -> Result<Song, Error> {
    Song::from_json(file.to_string().as_bytes())
}

/// A song file with one syllable, `a`.
fn file_of(syllable: Value, sequence: Value) -> Value {
    json!({ "version": 1, "syllables": { "a": syllable }, "sequence": sequence })
}

fn lone(syllable: Value) -> Song {
    read(&file_of(syllable, json!([{ "play": "a" }]))).unwrap()
}

fn render(song: &Song, rate: u32) -> Vec<i16> {
    let score = compile(song, rate, 0).unwrap();
    let mut samples = vec![1; score.samples() as usize];
    assert_eq!(Player::new(score).render(&mut samples), samples.len());
    samples
}
