//! The playground. `state` decides, `view` draws, and `audio`, `autosave`, `files`, `link`,
//! `microphone` and `workshop` talk to the browser.

mod app;
mod audio;
mod autosave;
mod browser;
mod dial;
mod export;
mod files;
mod link;
mod messages;
mod microphone;
mod pitch;
mod state;
mod typed;
mod view;
mod workshop;

fn main() {
    yew::Renderer::<app::App>::new().render();
}
