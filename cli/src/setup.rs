//! The flags that become a bank's settings.

use crate::args::choice;
use crate::chorus::Chorus;
use anyhow::{Context, Result, bail};
use birdsmith_device::{Action, Autoplay, FULL_VOLUME, Key, Output, Pin, Role, Settings, TimeOfDay, Trigger};
use clap::Args;

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Settings")]
pub struct Setup {
    /// Where the sound comes out. Every board takes a piezo on pin 4. A Pico also has mcp4822, pwm and i2s, an ESP32 dac, and an ESP32-C3 i2s
    #[arg(long, value_parser = choice(Output::ALL, Output::name))]
    output: Option<Output>,
    /// What the board plays at power-up: on a new board, once
    #[arg(long, value_parser = choice(Autoplay::ALL, Autoplay::name))]
    autoplay: Option<Autoplay>,
    /// From 0 to 100, which a new board has
    #[arg(long, value_name = "PERCENT", value_parser = clap::value_parser!(u8).range(0..=i64::from(FULL_VOLUME)))]
    volume: Option<u8>,
    /// When a concert starts softly each day, or off. It needs the clock that a push sets and a power cut loses
    #[arg(long, value_name = "HH:MM", value_parser = alarm)]
    alarm: Option<Alarm>,
    /// What a key does, as in 7=swoop: a song's name or number, pause, record, replay, concert, stop, next or nothing
    #[arg(long = "key", value_name = "KEY=ACTION", value_parser = key)]
    keys: Vec<(Key, String)>,
    /// What is on the trigger pin, GP22 or an ESP32's BOOT: a button to ground, or a sensor that goes high
    #[arg(long, value_parser = choice(Trigger::ALL, Trigger::name))]
    trigger: Option<Trigger>,
    /// What the trigger does, as for --key: on a new board, next
    #[arg(long, value_name = "ACTION")]
    on_trigger: Option<String>,
    /// Move a pin, as in piezo=17, or free it, as in timing=off or keypad=off
    #[arg(long = "pin", value_name = "ROLE=GPIO", value_parser = pin)]
    pins: Vec<(Vec<Role>, Pin)>,
    #[command(flatten)]
    pub chorus: Chorus,
}

#[derive(Clone, Copy, PartialEq)]
struct Alarm(Option<TimeOfDay>);

impl Setup {
    /// What no flag gives comes from `base`, or else is the default. `songs` are the bank's names.
    pub fn settings(&self, base: Option<Settings>, songs: &[String]) -> Result<Settings> {
        let output = self.output.or(base.map(|base| base.output));
        let output =
            output.context("the board has no songs yet, and so no output. Give one with --output")?;
        let mut settings = base.unwrap_or(Settings::new(output, Autoplay::Once));
        settings.output = output;
        settings.autoplay = self.autoplay.unwrap_or(settings.autoplay);
        settings.volume = self.volume.unwrap_or(settings.volume);
        settings.alarm = self.alarm.map_or(settings.alarm, |Alarm(alarm)| alarm);
        settings.trigger = self.trigger.unwrap_or(settings.trigger);
        if let Some(text) = &self.on_trigger {
            settings.on_trigger = action(text, songs).context("--on-trigger")?;
        }
        for (key, text) in &self.keys {
            settings.keys[*key] = action(text, songs).with_context(|| format!("--key {}", key.label()))?;
        }
        for (roles, pin) in &self.pins {
            roles.iter().for_each(|&role| settings.pins[role] = *pin);
        }
        Ok(settings)
    }
}

/// Moves the keys that were given a song along with it, from the `old` names to the `new`. One whose
/// song is gone gets its default, and is named in the result.
pub fn follow_songs(settings: &mut Settings, old: &[String], new: &[String]) -> Vec<String> {
    let (defaults, mut orphans) = (Settings::new(settings.output, settings.autoplay), Vec::new());
    let mut follow = |action: &mut Action, default, label: String| {
        let Action::Song(song) = *action else { return };
        if *action != default {
            let place = new.iter().position(|name| Some(name) == old.get(usize::from(song)));
            *action = place.map_or(default, |place| Action::Song(place as u8));
            orphans.extend(place.is_none().then_some(label));
        }
    };
    Key::all()
        .for_each(|key| follow(&mut settings.keys[key], defaults.keys[key], format!("key {}", key.label())));
    follow(&mut settings.on_trigger, defaults.on_trigger, "the trigger".into());
    orphans
}

/// The place of the song that has this number, or else this name.
pub fn song_named(text: &str, songs: &[String]) -> Option<usize> {
    let numbered = text.parse().ok().filter(|number| (1..=songs.len()).contains(number));
    numbered.map(|number| number - 1).or_else(|| songs.iter().position(|name| name == text))
}

/// A song with an action's name is reached by its number.
fn action(text: &str, songs: &[String]) -> Result<Action> {
    if let Some(&(action, _)) = Action::NAMED.iter().find(|(_, name)| *name == text) {
        return Ok(action);
    }
    match song_named(text, songs) {
        Some(song) => Ok(Action::Song(song as u8)),
        None => {
            let names = songs.iter().map(String::as_str).chain(Action::NAMED.iter().map(|&(_, name)| name));
            bail!(
                "`{text}` is not one of these songs, nor an action. Choose from: {}",
                names.collect::<Vec<_>>().join(", ")
            )
        }
    }
}

fn alarm(text: &str) -> Result<Alarm, &'static str> {
    match TimeOfDay::parse(text).filter(|time| time.ms().is_multiple_of(60_000)) {
        None if text != "off" => Err("give a time from 0:00 to 23:59, or off"),
        time => Ok(Alarm(time)),
    }
}

fn key(text: &str) -> Result<(Key, String), &'static str> {
    let parsed = text
        .split_once('=')
        .and_then(|(key, action)| Some((Key::labelled(key.parse().ok()?)?, action.into())));
    parsed.ok_or("give a key from 0 to 9, * or #, then = and what it does, as in 7=swoop")
}

fn pin(text: &str) -> Result<(Vec<Role>, Pin), String> {
    let (name, number) =
        text.split_once('=').ok_or("give a role, then = and a GPIO number or off, as in piezo=17")?;
    let pin = match number.to_lowercase().trim_start_matches("gpio").trim_start_matches("gp") {
        "off" => Pin::Off,
        "default" => Pin::Usual,
        digits => Pin::Gpio(digits.parse().map_err(|_| "after = comes a GPIO number, off or default")?),
    };
    match (Role::ALL.iter().find(|role| role.name().eq_ignore_ascii_case(name)), pin) {
        (Some(&role), _) => Ok((vec![role], pin)),
        (None, Pin::Off | Pin::Usual) if name == "keypad" => {
            Ok(([&Role::ROWS[..], &Role::COLUMNS].concat(), pin))
        }
        (None, _) => {
            let names: Vec<_> = Role::ALL.iter().map(|role| role.name()).collect();
            Err(format!("the roles are {}; and keypad=off frees all of its pins", names.join(", ")))
        }
    }
}
