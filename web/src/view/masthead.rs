//! The name, the shelf of songs, and the file buttons.

use super::Props;
use crate::app::Message;
use crate::export::Export;
use crate::state::Action;
use web_sys::{Element, HtmlInputElement};
use yew::prelude::*;

#[component]
pub fn Masthead(Props { store }: &Props) -> Html {
    let (picker, tabs) = (use_node_ref(), use_node_ref());
    use_effect_with((tabs.clone(), store.picked), |(tabs, _)| _ = reveal_picked(tabs));
    let choose_file = {
        let picker = picker.clone();
        move |_| picker.cast::<HtmlInputElement>().iter().for_each(|input| input.click())
    };
    let open = store.maybe(|event: Event| {
        let input: HtmlInputElement = event.target_unchecked_into();
        let file = input.files()?.get(0)?;
        // Or choosing the same file again would not be a change.
        input.set_value("");
        Some(Message::Open(file))
    });
    let export = |export: Export| store.send.reform(move |_| Message::Export(export));
    let shelf = store.shelf.iter().enumerate().map(|(index, history)| {
        html! {
            <button
                class={classes!(history.can_undo().then_some("edited"))}
                aria-current={(index == store.picked).to_string()}
                onclick={store.on(Action::Pick(index))}
            >
                <span>{ &history.label }</span>
            </button>
        }
    });
    html! {
        <header class="masthead">
            <h1><img src="bird.svg" alt="" />{ "Birdsmith" }</h1>
            <nav ref={tabs} class="shelf" aria-label="Songs">{ for shelf }</nav>
            <div class="files">
                <input ref={picker} type="file" accept=".json,application/json" hidden=true onchange={open} />
                <button class="quiet" onclick={choose_file}>{ "Open" }</button>
                <button class="quiet" onclick={export(Export::Song)}>{ "Save" }</button>
                <button class="quiet" onclick={export(Export::Wav)}>{ "Download WAV" }</button>
                <a class="button" href="#board">{ "To a Pico" }</a>
            </div>
        </header>
    }
}

/// Scrolls the row of tabs, and not the page, until the picked one is in the middle.
fn reveal_picked(tabs: &NodeRef) -> Option<()> {
    let row: Element = tabs.cast()?;
    let tab = row.query_selector("[aria-current=true]").ok()??;
    let middle = |element: &Element| {
        element.get_bounding_client_rect().left() + f64::from(element.client_width()) / 2.0
    };
    row.scroll_by_with_x_and_y(middle(&tab) - middle(&row), 0.0);
    Some(())
}
