//! The link to the song on show.

use super::controls::icon_button;
use super::icon::Icon;
use super::{Props, sentence};
use crate::browser;
use crate::state::Action;
use birdsmith_song::share;
use std::rc::Rc;
use web_sys::HtmlTextAreaElement;
use yew::prelude::*;

/// The longest message of some chat programs.
const LONG_LINK_CHARS: usize = 2000;

#[component]
pub fn Share(Props { store }: &Props) -> Html {
    let area = use_node_ref();
    let link = use_memo((Rc::clone(store.song()), store.seed()), |(song, seed)| {
        share::fragment(song, *seed).map(|fragment| browser::address() + &fragment)
    });
    let copied = use_state(|| None);
    let copy = {
        let (area, copied, link) = (area.clone(), copied.clone(), Rc::clone(&link));
        move |_| {
            copied.set(
                area.cast::<HtmlTextAreaElement>().map(|area| (Rc::clone(&link), browser::copy_from(&area))),
            )
        }
    };
    let status = match (&*copied, &*link) {
        (Some((this, true)), _) if *this == link => "Copied.",
        (Some((this, false)), _) if *this == link => "It is selected: copy it with your keyboard.",
        (_, Ok(link)) if link.len() > LONG_LINK_CHARS => {
            "It is long, and some chats will cut it. A saved file is safer."
        }
        _ => "It holds the whole song, and no server sees it.",
    };
    html! {
        <section class="bar share" aria-label="Share">
            { match &*link {
                Ok(link) => html! {
                    <>
                        <textarea ref={area} aria-label="Link" rows="1" wrap="off" readonly=true value={link.clone()} />
                        <button onclick={copy}>{ "Copy the link" }</button>
                        <p role="status">{ status }</p>
                    </>
                },
                Err(error) => html! { <p role="alert">{ sentence(&format!("There is no link: {error}")) }</p> },
            } }
            { icon_button(Icon::Close, "Close the link", true, store.on(Action::ShowLink(false))) }
        </section>
    }
}
