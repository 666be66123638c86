//! Who takes part in the concert, how each behaves, and who is singing.

use super::icon::Icon;
use super::menu::Menu;
use super::settings::undo_buttons;
use super::{Props, Store};
use crate::state::{Action, Casting, Choice};
use birdsmith_device::{Answers, Calls, Output};
use yew::prelude::*;

const CALLS: [(Calls, &str); 4] = [
    (Calls::Often, "Often"),
    (Calls::Sometimes, "Sometimes"),
    (Calls::Rarely, "Rarely"),
    (Calls::Never, "In answer"),
];

/// So few birds show their habits unasked.
const MAX_UNFOLDED: usize = 6;

#[component]
pub fn Concert(Props { store }: &Props) -> Html {
    let birds = store.songs().map(|(place, history)| {
        let tick = store.on(Action::Cast(Casting::Tick(place, !history.in_concert)));
        html! {
            <label class={classes!("choice", store.is_singing(place).then_some("singing"))}>
                <input type="checkbox" checked={history.in_concert} onchange={tick} />
                <span>{ &history.label }</span>
            </label>
        }
    });
    let cast: Vec<_> = store.cast().map(|(place, _)| place).collect();
    let (icon, label, action) = match store.is_in_concert() {
        true => (Icon::Stop, "Stop the concert", Action::Stop),
        false => (Icon::Play, "Play the concert", Action::StartConcert),
    };
    let is_empty = cast.is_empty().to_string();
    let unfolded = use_state(|| None);
    let is_unfolded = unfolded.unwrap_or(cast.len() <= MAX_UNFOLDED);
    let fold = move |event: MouseEvent| {
        event.prevent_default();
        unfolded.set(Some(!is_unfolded));
    };
    html! {
        <section id="concert" class="concert" aria-labelledby="concert-heading">
            <div>
                <header>
                    <h2 id="concert-heading" class="display">{ "Concert" }</h2>
                    { undo_buttons(store) }
                </header>
                <p class="aside">
                    { "The birds you tick call and answer each other, just as they will on a board." }
                    if store.outfit.settings.output == Output::Piezo { { " On its piezo they take turns." } }
                </p>
                <div class="buttons">
                    <button aria-disabled={is_empty.clone()} onclick={store.on(action)}>{ icon.draw() }{ label }</button>
                    <a class="button" href="#board" onclick={store.on_choice(Choice::Chorus)}>{ "Put it on a board" }</a>
                </div>
            </div>
            <div>
                <div class="cast" role="group" aria-label="Songs in the concert">
                    { for birds }
                    <button class="quiet" aria-disabled={is_empty} onclick={store.on(Action::Cast(Casting::UntickAll))}>{ "Untick all" }</button>
                </div>
                if cast.len() > 1 {
                    <details class="chorus" open={is_unfolded}>
                        <summary onclick={fold}>{ "How often, and who answers whom" }</summary>
                        if is_unfolded { <ul>{ for cast.iter().map(|&place| habit(store, place, &cast)) }</ul> }
                    </details>
                }
            </div>
        </section>
    }
}

fn habit(store: &Store, place: usize, cast: &[usize]) -> Html {
    let (name, habit) = (&store.shelf[place].label, store.habit(place));
    let calls = CALLS.map(|(calls, face)| {
        let choose = store.on(Action::Cast(Casting::Calls(place, calls)));
        html! {
            <label class="choice">
                <input type="radio" name={format!("calls-{place}")} checked={calls == habit.calls} onchange={choose} />{ face }
            </label>
        }
    });
    let others = cast.iter().filter(|&&other| other != place);
    let others = others.map(|&other| (Answers::Song(other), store.shelf[other].label.as_str()));
    let whom = [(Answers::Anyone, "anyone"), (Answers::Nobody, "nobody")].into_iter().chain(others);
    let (whom, options): (Vec<_>, Vec<_>) =
        whom.map(|(whom, name)| (whom, format!("answers {name}"))).unzip();
    let chosen = whom.iter().position(|&whom| whom == habit.answers).unwrap_or(0);
    let onchoose = store.with(move |index: usize| Action::Cast(Casting::Answers(place, whom[index])));
    html! {
        <li key={place} class={classes!(store.is_singing(place).then_some("singing"))}>
            <span class="bird"><i />{ name }</span>
            <div class="segments" role="radiogroup" aria-label={format!("How often {name} sings")}>{ for calls }</div>
            <Menu label={format!("Whom {name} answers")} {options} {chosen} {onchoose} />
        </li>
    }
}
