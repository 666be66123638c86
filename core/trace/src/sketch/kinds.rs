//! Tells which sounds are the same syllable.

use super::sounds::Sound;

/// Two sounds are compared at so many places.
const PLACES: usize = 16;

/// Twice the length counts as so many semitones.
const SEMITONES_PER_DOUBLING: f32 = 2.5;

/// Of a kind's sounds, so many of the loudest are tried as its example.
const MOST_EXAMPLES: usize = 20;

struct Profile {
    /// Its pitch in semitones and its share of the level, at each place.
    places: [(f32, f32); PLACES],
    doublings: f32,
}

impl Profile {
    fn of(sound: &Sound) -> Self {
        let mut sums = [(0.0, 0.0); PLACES];
        for step in 0..4 * PLACES {
            let point =
                sound.note.at(sound.note.start() + sound.ms() * (step as f32 + 0.5) / (4 * PLACES) as f32);
            let (pitch, level) = &mut sums[step / 4];
            let weight = point.level + 1e-12;
            (*pitch, *level) = (*pitch + weight * 12.0 * point.hz.log2(), *level + weight);
        }
        let total: f32 = sums.iter().map(|(_, level)| level).sum();
        Self {
            places: sums.map(|(pitch, level)| (pitch / level, level / total)),
            doublings: sound.ms().log2(),
        }
    }

    /// In semitones.
    fn distance(&self, other: &Self) -> f32 {
        let pairs = self.places.iter().zip(other.places);
        let apart: f32 = pairs.map(|(one, other)| (one.0 - other.0).abs() * (one.1 + other.1) / 2.0).sum();
        apart.hypot(SEMITONES_PER_DOUBLING * (self.doublings - other.doublings))
    }
}

/// The most typical sound of each kind, in the order that the kinds are first sung, and the kind of each sound.
pub(super) fn sort(sounds: &[Sound], care: f32) -> (Vec<usize>, Vec<usize>) {
    let profiles: Vec<_> = sounds.iter().map(Profile::of).collect();
    let worths: Vec<_> = sounds.iter().map(|sound| sound.note.worth()).collect();
    let mut order: Vec<_> = (0..sounds.len()).collect();
    order.sort_by(|&a, &b| worths[b].total_cmp(&worths[a]));
    let distance = |one: usize, other: usize| profiles[one].distance(&profiles[other]);

    let (most, mut alike) = (8 + (22.0 * care) as usize, 1.6 - care);
    let mut kinds: Vec<Vec<usize>> = Vec::new();
    let mut waiting = order.iter();
    while let Some(&sound) = waiting.next() {
        let nearest =
            kinds.iter().map(|kind| distance(kind[0], sound)).enumerate().min_by(|a, b| a.1.total_cmp(&b.1));
        match nearest {
            Some((kind, apart)) if apart < alike => kinds[kind].push(sound),
            _ if kinds.len() < most => kinds.push(vec![sound]),
            _ => (kinds, waiting, alike) = (Vec::new(), order.iter(), 1.2 * alike),
        }
    }
    kinds.sort_by_key(|kind| kind.iter().min().copied());

    let mut kind_of = vec![0; sounds.len()];
    kinds.iter().enumerate().for_each(|(index, kind)| kind.iter().for_each(|&sound| kind_of[sound] = index));
    let example = |kind: &Vec<usize>| {
        let strangeness =
            |one: usize| kind.iter().map(|&other| worths[other] * distance(one, other)).sum::<f32>();
        kind.iter().copied().take(MOST_EXAMPLES).min_by(|&a, &b| strangeness(a).total_cmp(&strangeness(b)))
    };
    (kinds.iter().filter_map(example).collect(), kind_of)
}
