//! The song's heading, and the controls for listening.

use super::Props;
use super::controls::{Field, switch};
use super::icon::Icon;
use crate::state::Action;
use birdsmith_song::Edit;
use yew::prelude::*;

#[component]
pub fn Transport(Props { store }: &Props) -> Html {
    let song = store.song();
    html! {
        <section class="transport" aria-label="Listen">
            <button class="play" onclick={store.on(Action::Play)}>{ Icon::Play.draw() }{ "Play" }</button>
            <button class="stop" aria-label="Stop" title="Stop" disabled={!store.is_sounding()} onclick={store.on(Action::Stop)}>
                { Icon::Stop.draw() }
            </button>
            <div class="heading">
                <Field
                    class="title"
                    label="Title"
                    placeholder="Untitled song"
                    value={song.title().to_owned()}
                    oncommit={store.with(|title| Action::Edit(Edit::Title(title)))}
                />
                <p class="notes">{ song.notes() }</p>
            </div>
            <div class="switches">
                { switch("Loop", store.looping, store.on(Action::SetLooping(!store.looping))) }
                { switch("Step alone", store.alone, store.on(Action::SetAlone(!store.alone))) }
                { switch("Play on change", store.play_on_change, store.on(Action::SetPlayOnChange(!store.play_on_change))) }
            </div>
        </section>
    }
}
