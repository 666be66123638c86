//! What a board is, and what it gets.

use super::connection::Connection;
use super::controls::choice;
use super::room::Room;
use super::settings::{Settings, alarm, pin_name, undo_buttons};
use super::wiring::Wiring;
use super::{Props, Store, counted};
use crate::state::{Cargo, Choice, Duty};
use birdsmith_device::{Action, Autoplay, Board as Kind, Key, Output, Role};
use yew::prelude::*;

/// Each `{role}` stands for its pin.
const OUTPUTS: [(Output, &str, &str); 5] = [
    (
        Output::Mcp4822,
        "MCP4822 DAC",
        "As in the Cornell lab: CS on {cs}, SCK on {sck}, SDI on {sdi}, LDAC on {ldac}.",
    ),
    (
        Output::Pwm,
        "PWM on one pin",
        "No DAC needed: {pwm} to an amplifier through 1\u{a0}kΩ, with 10\u{a0}nF to ground.",
    ),
    (
        Output::I2s,
        "I2S amplifier",
        "A MAX98357A and a speaker: BCLK on {bclk}, LRC on {lrclk}, DIN on {din}.",
    ),
    (Output::Dac, "Built-in DAC", "8 bits and no extra chip: {dac} to an amplifier through 1\u{a0}µF."),
    (Output::Piezo, "Piezo", "Bird Concert’s buzzer, between {piezo} and ground. No other part."),
];

const AUTOPLAYS: [(Autoplay, &str); 4] = [
    (Autoplay::Once, "Once"),
    (Autoplay::Loop, "In a loop"),
    (Autoplay::Concert, "A concert"),
    (Autoplay::Off, "When asked"),
];

#[component]
pub fn Board(Props { store }: &Props) -> Html {
    let outfit = &store.outfit;
    let option =
        |group, is_chosen, to: Choice, face: Html| choice(group, is_chosen, store.on_choice(to), face);
    let kinds = Kind::ALL
        .iter()
        .map(|&kind| option("board", kind == outfit.board, Choice::Board(kind), kind.title().into()));
    let outputs =
        outfit.board.outputs().iter().flat_map(|&output| OUTPUTS.into_iter().find(|known| known.0 == output));
    let outputs = outputs.map(|(output, name, text)| {
        let face = html! { <><b>{ name }</b><span>{ wiring(store, output, text) }</span></> };
        option("output", output == outfit.settings.output, Choice::Output(output), face)
    });
    let autoplays = AUTOPLAYS.map(|(autoplay, name)| {
        option("autoplay", autoplay == outfit.settings.autoplay, Choice::Autoplay(autoplay), name.into())
    });
    let cargoes =
        [Cargo::SongOnShow, Cargo::Concert].into_iter().chain(outfit.unpacked.clone()).map(|cargo| {
            let name = match &cargo {
                Cargo::SongOnShow => "This song".to_owned(),
                Cargo::Concert => format!("The {} ticked", store.cast().count()),
                Cargo::Unpacked(songs) => {
                    format!("As pulled or opened: {}", counted(songs.len(), "song", "songs"))
                }
            };
            option("cargo", cargo == outfit.cargo, Choice::Cargo(cargo), name.into())
        });
    let asker = if outfit.board.is_esp() { "Its BOOT button or a keypad" } else { "The keypad or a button" };
    html! {
        <section id="board" class="board" aria-labelledby="board-heading">
            <header>
                <h2 id="board-heading" class="display">{ "Put it on a board" }</h2>
                { undo_buttons(store) }
                <div class="segments" role="radiogroup" aria-label="Board">{ for kinds }</div>
            </header>
            <div class="outputs" role="radiogroup" aria-label="Output">{ for outputs }</div>
            <Wiring store={store.clone()} />
            <div class="repertoire">
                <div>
                    <h3 id="cargo-heading">{ "It gets" }</h3>
                    <div class="segments" role="radiogroup" aria-labelledby="cargo-heading">{ for cargoes }</div>
                    <p class="aside">{ carried(store) }</p>
                    <Room store={store.clone()} />
                </div>
                <div>
                    <h3>{ "On its keys" }<a href="#keypad">{ "Change" }</a></h3>
                    <ul class="on-keys" aria-label="Songs on keys">{ for Key::all().filter_map(|key| song_on(store, key)) }</ul>
                </div>
                <div>
                    <h3 id="autoplay-heading">{ "It sings" }</h3>
                    <div class="segments autoplays" role="radiogroup" aria-labelledby="autoplay-heading">{ for autoplays }</div>
                    <p class="aside">{ "That is at power-up. " }{ asker }{ " asks for a song at any time." }</p>
                </div>
                { alarm(store) }
            </div>
            <Settings store={store.clone()} />
            <Connection store={store.clone()} />
        </section>
    }
}

fn wiring(store: &Store, output: Output, text: &str) -> String {
    let mut settings = store.outfit.settings;
    settings.output = output;
    Role::ALL.iter().filter(|role| role.output() == Some(output)).fold(text.to_owned(), |text, &role| {
        let pin = store
            .outfit
            .board
            .pin(&settings, role)
            .map_or("ground".into(), |number| pin_name(store.outfit.board, number));
        text.replace(&format!("{{{}}}", role.name()), &pin)
    })
}

fn song_on(store: &Store, key: Key) -> Option<Html> {
    let place = match store.shown_duty(Some(key)) {
        Duty::Shelf(place) => place,
        Duty::Act(Action::Song(_)) => store.picked,
        Duty::Act(_) => return None,
    };
    Some(html! { <li><kbd>{ key.label() }</kbd>{ &store.shelf[place].label }</li> })
}

fn carried(store: &Store) -> String {
    let carried = store.carried();
    let names: Vec<_> = carried.iter().map(|&place| store.shelf[place].label.as_str()).collect();
    let varies = carried.iter().any(|&place| store.shelf[place].now.song.varies());
    let remark = match (carried.contains(&store.picked), varies) {
        (false, _) => " The song on show is not among them.",
        (true, true) => " A song that varies gets up to eight takes.",
        (true, false) => "",
    };
    match names[..] {
        [] => "No song is ticked under Concert.".to_owned(),
        [name] if carried == [store.picked] => format!("{name}, and any song that you put on a key.{remark}"),
        [_, _, _, _, _, ..] => format!("{} songs, with those on keys.{remark}", names.len()),
        _ => format!("{}.{remark}", names.join(", ")),
    }
}
