//! Who takes part in the concert, and who is singing.

use super::icon::Icon;
use super::{Props, random_seed};
use crate::state::Action;
use yew::prelude::*;

#[component]
pub fn Concert(Props { store }: &Props) -> Html {
    let birds = store.songs().map(|(index, history)| {
        let singing = (store.is_in_concert() && index == store.picked).then_some("singing");
        html! {
            <label class={classes!("choice", singing)}>
                <input type="checkbox" checked={history.in_concert} onchange={store.on(Action::Cast(index, !history.in_concert))} />
                <span>{ &history.label }</span>
            </label>
        }
    });
    let (icon, label, onclick) = match store.is_in_concert() {
        true => (Icon::Stop, "Stop the concert", store.on(Action::Stop)),
        false => (Icon::Play, "Play the concert", store.with(|_| Action::StartConcert(random_seed()))),
    };
    html! {
        <section id="concert" class="concert" aria-labelledby="concert-heading">
            <div>
                <h2 id="concert-heading" class="display">{ "Concert" }</h2>
                <p class="aside">{ "The songs you tick take turns in random order, with pauses, each time in a new take." }</p>
                <button aria-disabled={store.cast().next().is_none().to_string()} {onclick}>{ icon.draw() }{ label }</button>
            </div>
            <div class="cast" role="group" aria-label="Songs in the concert">{ for birds }</div>
        </section>
    }
}
