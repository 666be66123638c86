//! The rules that every song keeps, whether it was read or edited.

use crate::limits::{MAX_NAME_CHARS, MAX_NESTING, MAX_SONG_MS};
use crate::number::Number;
use crate::param::MIN_HZ;
use crate::text::suggest;
use crate::{Error, Param, Part, Song, Step, Syllable};

impl Song {
    pub(crate) fn checked(self) -> Result<Self, Error> {
        check_name("title", &self.title)?;
        check_name("species", &self.species)?;
        for (name, syllable) in &self.syllables {
            if name.trim().is_empty() {
                return Err(Error::at("syllables", "a syllable's name is blank. Give it one"));
            }
            let path = format!("syllables.{name}");
            check_name(&path, name)?;
            check_syllable(syllable, &path)?;
        }
        self.check_steps(&self.sequence, "sequence", 0)?;
        // The margin is for rounding in the sum, so that a song of exactly ten minutes passes.
        if self.length_ms() > MAX_SONG_MS + 1e-3 {
            let (seconds, limit) = (Number(self.length_ms() / 1000.0), MAX_SONG_MS / 1000.0);
            let problem = format!(
                "the song would last {seconds} s, and the limit is {limit} s (10 minutes). \
                 Shorten it, or repeat less"
            );
            return Err(Error::at("sequence", problem));
        }
        Ok(self)
    }

    /// Checks the pitches against a sample rate.
    pub(crate) fn check_pitches(&self, rate: u32) -> Result<(), Error> {
        let half = f64::from(rate) / 2.0;
        let allowed =
            format!("At {rate} samples a second, a pitch must be from {MIN_HZ} Hz to below {half} Hz");
        let mut too_high = None;
        self.visit_names(&mut |name| {
            too_high = too_high.or((self.syllables[name].highest_hz() >= half).then_some(name));
        });
        let Some(name) = too_high else { return Ok(()) };
        let (path, syllable) = (format!("syllables.{name}"), &self.syllables[name]);
        for param in [Param::StartHz, Param::StopHz] {
            if let Some(hz) = syllable.value(param).filter(|&hz| hz >= half) {
                let problem = format!("{} Hz is too high. {allowed}", Number(hz));
                return Err(Error::at(param.path(&path), problem));
            }
        }
        Err(overshoot_error(&path, syllable.highest_hz(), &allowed))
    }

    fn check_steps(&self, steps: &[Step], path: &str, depth: usize) -> Result<(), Error> {
        if depth > MAX_NESTING {
            return Err(Error::at(path, nested_too_deep()));
        }
        if steps.is_empty() {
            return Err(Error::at(path, "there must be at least one step here. Add a syllable or a rest"));
        }
        for (index, step) in steps.iter().enumerate() {
            let path = format!("{path}[{index}]");
            check_values(|param| step.value(param), &path)?;
            match &step.part {
                Part::Syllable(name) if !self.syllables.contains_key(name) => {
                    let way_out = match self.syllables.len() {
                        0 => "Define it under `syllables`".to_owned(),
                        _ => suggest(name, self.syllable_names()),
                    };
                    let problem = format!("there is no syllable `{name}`. {way_out}");
                    return Err(Error::at(format!("{path}.play"), problem));
                }
                Part::Phrase(steps) => self.check_steps(steps, &format!("{path}.phrase"), depth + 1)?,
                _ => {}
            }
        }
        Ok(())
    }
}

pub(crate) fn nested_too_deep() -> String {
    format!("phrases may be nested at most {MAX_NESTING} deep. Take some out of each other")
}

fn check_name(path: &str, name: &str) -> Result<(), Error> {
    match name.chars().count() {
        ..=MAX_NAME_CHARS => Ok(()),
        chars => {
            Err(Error::at(path, format!("this name has {chars} characters. Shorten it to {MAX_NAME_CHARS}")))
        }
    }
}

fn check_values(value: impl Fn(Param) -> Option<f64>, path: &str) -> Result<(), Error> {
    Param::ALL.iter().try_for_each(|&param| value(param).map_or(Ok(()), |value| param.check(value, path)))
}

fn check_syllable(syllable: &Syllable, path: &str) -> Result<(), Error> {
    if let Some(param) = syllable.stray_param() {
        let curve = syllable.curve().label();
        let problem = format!("the {curve} curve has no such number. Remove it, or change `curve`");
        return Err(Error::at(param.path(path), problem));
    }
    check_values(|param| syllable.value(param), path)?;
    match syllable.overshoot_hz() {
        // A steady sinc may land a rounding error below its own pitch.
        Some(hz) if hz < MIN_HZ - 1e-9 => {
            Err(overshoot_error(path, hz, &format!("A pitch must be {}", Param::StartHz.allowed())))
        }
        _ => Ok(()),
    }
}

fn overshoot_error(path: &str, hz: f64, allowed: &str) -> Error {
    let hz = Number((hz * 10.0).round() / 10.0);
    let problem = format!(
        "the sinc's ripple swings out to {hz} Hz. {allowed}. Bring start_hz and stop_hz closer together"
    );
    Error::at(format!("{path}.curve"), problem)
}
