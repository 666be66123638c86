use crate::{Param, Step, Syllable};
use indexmap::IndexMap;

/// Named syllables, and a sequence that plays them.
///
/// A step is found by its *place*: its index in the sequence, then in each phrase on the way down.
#[derive(Clone, Debug, PartialEq)]
pub struct Song {
    pub(crate) title: String,
    pub(crate) species: String,
    pub(crate) notes: String,
    pub(crate) syllables: IndexMap<String, Syllable>,
    pub(crate) sequence: Vec<Step>,
}

impl Song {
    /// Its title, which may be empty.
    pub fn title(&self) -> &str {
        &self.title
    }

    /// The English name of the species, if it is the song of a real one.
    pub fn species(&self) -> Option<&str> {
        Some(self.species.as_str()).filter(|species| !species.is_empty())
    }

    /// A line or two about it, which may be empty.
    pub fn notes(&self) -> &str {
        &self.notes
    }

    /// Its steps: at least one.
    pub fn sequence(&self) -> &[Step] {
        &self.sequence
    }

    /// The names of its syllables, in the order of the file.
    pub fn syllable_names(&self) -> impl Iterator<Item = &str> + Clone {
        self.syllables.keys().map(String::as_str)
    }

    /// The syllable called `name`.
    pub fn syllable(&self, name: &str) -> Option<&Syllable> {
        self.syllables.get(name)
    }

    /// The step at `place`.
    pub fn step(&self, place: &[usize]) -> Option<&Step> {
        let (&index, parent) = place.split_last()?;
        self.steps_in(parent)?.get(index)
    }

    /// A number of the step at `place`, or of its syllable.
    pub fn value(&self, place: &[usize], param: Param) -> Option<f64> {
        let step = self.step(place)?;
        step.value(param).or_else(|| self.syllable(step.syllable_name()?)?.value(param))
    }

    /// The highest pitch of any syllable that it plays, or 0 if it only rests.
    pub fn highest_hz(&self) -> f64 {
        let mut highest = 0.0f64;
        self.visit_names(&mut |name| highest = highest.max(self.syllables[name].highest_hz()));
        highest
    }

    /// The steps of the phrase at `parent`, or of the song itself for an empty place.
    pub(crate) fn steps_in(&self, parent: &[usize]) -> Option<&[Step]> {
        parent.iter().try_fold(self.sequence(), |steps, &index| Some(steps.get(index)?.children()))
    }

    /// Calls `visit` for each step that plays a syllable.
    pub(crate) fn visit_names<'a>(&'a self, visit: &mut impl FnMut(&'a str)) {
        fn walk<'a>(steps: &'a [Step], visit: &mut impl FnMut(&'a str)) {
            for step in steps {
                step.syllable_name().into_iter().for_each(&mut *visit);
                walk(step.children(), visit);
            }
        }
        walk(&self.sequence, visit);
    }
}
