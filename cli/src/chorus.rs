//! The flags that say how often each bird calls in a concert, and whom it answers.

use crate::setup::song_named;
use anyhow::{Context, Result, ensure};
use birdsmith_device::{Answers, Calls, Habit};
use clap::Args;

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Chorus")]
pub struct Chorus {
    /// How often a song calls in a concert, as in swoop=often: often, sometimes, rarely or never
    #[arg(long, value_name = "SONG=HOW", value_parser = calls)]
    calls: Vec<(String, Calls)>,
    /// Whom a song answers in a concert, as in chirp=swoop: a song's name or number, anyone or nobody
    #[arg(long, value_name = "SONG=WHOM", value_parser = answers)]
    answers: Vec<(String, String)>,
}

impl Chorus {
    /// A habit for each of `songs`. What no flag gives, a song keeps from its namesake among the `old`.
    pub fn habits(&self, old: &[(String, Habit)], songs: &[String]) -> Result<Vec<Habit>> {
        let moved = |song: u8| {
            let (name, _) = old.get(usize::from(song))?;
            songs.iter().position(|new| new == name).map(|place| place as u8)
        };
        let kept = |song| old.iter().find(|(name, _)| name == song).map(|(_, habit)| habit.follow(moved));
        let mut habits: Vec<_> = songs.iter().map(|song| kept(song).unwrap_or_default()).collect();
        let find = |text: &str, flag: &str, others: &str| {
            song_named(text, songs).with_context(|| {
                format!(
                    "{flag}: `{text}` is not one of these songs. Choose from: {}{others}",
                    songs.join(", ")
                )
            })
        };
        for (song, calls) in &self.calls {
            habits[find(song, "--calls", "")?].calls = *calls;
        }
        for (song, whom) in &self.answers {
            let place = find(song, "--answers", "")?;
            habits[place].answers = match whom.as_str() {
                "anyone" => Answers::Anyone,
                "nobody" => Answers::Nobody,
                _ => {
                    let other = find(whom, "--answers", ", anyone, nobody")?;
                    ensure!(other != place, "--answers: `{song}` cannot answer itself. Name another song");
                    Answers::Song(other as u8)
                }
            };
        }
        Ok(habits)
    }
}

/// The flags that give `songs` these `habits`, ready for a shell. Empty if all are the usual one.
pub fn as_flags(songs: &[String], habits: &[Habit]) -> String {
    let mut flags = String::new();
    let mut add = |flag: &str, song: &str, value: &str| {
        let quote = if song.contains(' ') || value.contains(' ') { "\"" } else { "" };
        flags += &format!(" --{flag} {quote}{song}={value}{quote}");
    };
    for (song, habit) in songs.iter().zip(habits) {
        let habit = habit.follow(|other| songs.get(usize::from(other)));
        if habit.calls != Calls::default() {
            add("calls", song, habit.calls.name());
        }
        match habit.answers {
            Answers::Anyone => {}
            Answers::Nobody => add("answers", song, "nobody"),
            Answers::Song(other) => add("answers", song, other),
        }
    }
    flags
}

fn calls(text: &str) -> Result<(String, Calls), &'static str> {
    let parsed = text
        .rsplit_once('=')
        .and_then(|(song, how)| Some((song.into(), *Calls::ALL.iter().find(|calls| calls.name() == how)?)));
    parsed.ok_or("give a song, then = and often, sometimes, rarely or never, as in swoop=often")
}

fn answers(text: &str) -> Result<(String, String), &'static str> {
    let parsed = text.split_once('=').map(|(song, whom)| (song.into(), whom.into()));
    parsed.ok_or("give a song, then = and another song, anyone or nobody, as in chirp=swoop")
}
