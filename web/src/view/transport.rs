//! The song's heading, and the controls for listening.

use super::Props;
use super::controls::{Field, icon_button, switch};
use super::icon::Icon;
use crate::state::Action;
use birdsmith_song::Edit;
use yew::prelude::*;

#[component]
pub fn Transport(Props { store }: &Props) -> Html {
    let (song, is_exploring) = (store.song(), store.exploring.is_open);
    html! {
        <section class="transport" aria-label="Listen">
            <button class="play" onclick={store.on(Action::Play)}>{ Icon::Play.draw() }{ "Play" }</button>
            { icon_button(Icon::Stop, "Stop", store.is_sounding(), store.on(Action::Stop)) }
            <div class="heading">
                <Field
                    class="title"
                    label="Title"
                    placeholder="Untitled song"
                    value={song.title().to_owned()}
                    oncommit={store.with(|title| Action::Edit(Edit::Title(title)))}
                />
                if let Some(species) = song.species() {
                    <label class="species">
                        { "Species" }
                        <Field
                            class="name"
                            label="Species"
                            value={species.to_owned()}
                            oncommit={store.with(|species| Action::Edit(Edit::Species(species)))}
                        />
                    </label>
                }
                <div class="notes">
                    <Field
                        class="line"
                        label="Notes"
                        placeholder="What to listen for"
                        value={song.notes().to_owned()}
                        oncommit={store.with(|notes| Action::Edit(Edit::Notes(notes)))}
                    />
                    <span aria-hidden="true">{ song.notes() }</span>
                </div>
            </div>
            <button class="quiet explorer" aria-expanded={is_exploring.to_string()} onclick={store.on(Action::ShowExploring(!is_exploring))}>
                { Icon::Spark.draw() }{ "Explore" }
            </button>
            if song.varies() {
                <div class="take">
                    <button onclick={store.on(Action::AnotherTake)}>{ Icon::Dice.draw() }{ "Another take" }</button>
                    <label>
                        { "Seed" }
                        <Field class="number" label="Seed" inputmode="numeric" value={store.seed().to_string()} oncommit={store.with(Action::TypeSeed)} />
                    </label>
                </div>
            }
            <div class="switches">
                { switch("Loop", store.loops(), store.on(Action::SetLooping(!store.loops()))) }
                { switch("Step alone", store.alone, store.on(Action::SetAlone(!store.alone))) }
                { switch("As a piezo", store.shown().as_piezo, store.on(Action::SetAsPiezo(!store.shown().as_piezo))) }
                { switch("Play on change", store.play_on_change, store.on(Action::SetPlayOnChange(!store.play_on_change))) }
                if store.connection.board.is_some() {
                    { switch("Live on the board", store.connection.is_live, store.on(Action::SetLive(!store.connection.is_live))) }
                }
            </div>
        </section>
    }
}
