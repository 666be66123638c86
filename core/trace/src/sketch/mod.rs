//! A song as a birder would put it: a few syllables, and how they repeat.

mod curve;
mod kinds;
mod sequence;
mod sounds;
mod syllable;

use crate::Error;
use crate::manuscript::Manuscript;
use crate::note::Note;
use birdsmith_song::Song;

/// From the notes of one voice. `care` runs from 0, for the fewest syllables, to 1.
pub(crate) fn song(tune: &[Note], ms: f32, care: f32) -> Result<Song, Error> {
    let sounds = sounds::split(tune, care);
    let (kinds, kind_of) = kinds::sort(&sounds, care);
    let loudest =
        kinds.iter().map(|&kind| sounds[kind].note.peak()).reduce(f32::max).ok_or(Error::Nothing)?;
    let mut manuscript = Manuscript::default();
    let mut steps = Vec::new();
    for &kind in &kinds {
        let (word, syllable) = syllable::fit(&sounds[kind], 1.0 / loudest, care);
        steps.push((manuscript.add(word, &syllable), sounds[kind].ms()));
    }
    let events: Vec<_> = sounds.iter().zip(kind_of).map(|(sound, kind)| (kind, sound.note.start())).collect();
    Ok(manuscript.finish(sequence::write(&events, &steps, ms))?)
}
