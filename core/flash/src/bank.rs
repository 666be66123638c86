//! Gathers songs into a bank.

use crate::Error;
use birdsmith_device::bank::{self, HEADER_BYTES, MAX_SONGS, Record};
use birdsmith_device::{RATE, Settings};
use birdsmith_song::{Song, compile, printable};

const DEFLATE_LEVEL: u8 = 9;

/// A bank in the making.
#[derive(Clone, Debug)]
pub struct BankBuilder {
    body: Vec<u8>,
    /// Each song's size in the bank, and its name.
    songs: Vec<(usize, String)>,
}

impl BankBuilder {
    /// A bank with no songs yet.
    pub fn new(settings: Settings) -> Self {
        let mut body = Vec::new();
        Record::Settings(settings).write(&mut body);
        Self { body, songs: Vec::new() }
    }

    /// Compiles `song` for a board and adds it, with its file. Returns the size of its score.
    pub fn add(&mut self, name: &str, song: &Song, seed: u64) -> Result<usize, Error> {
        if self.songs.len() == MAX_SONGS {
            return Err(Error::TooManySongs);
        }
        let score = compile(song, RATE, seed)?;
        let source = miniz_oxide::deflate::compress_to_vec(song.to_json().as_bytes(), DEFLATE_LEVEL);
        let start = self.body.len();
        for record in [Record::Name(name), Record::Score(score.bytes()), Record::Source(&source)] {
            record.write(&mut self.body);
        }
        self.songs.push((self.body.len() - start, name.to_owned()));
        Ok(score.bytes().len())
    }

    /// The bytes for a slot of `room` bytes.
    pub(crate) fn finish(&self, room: usize) -> Result<Vec<u8>, Error> {
        let needed = HEADER_BYTES + self.body.len();
        if needed > room {
            let largest = self.songs.iter().max().map_or("", |(_, name)| name);
            return Err(Error::TooBig { needed, room, largest: printable(largest) });
        }
        Ok([&bank::header(1, &self.body), &self.body[..]].concat())
    }
}
