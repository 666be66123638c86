//! The playground. `state` decides, `view` draws, and `audio`, `autosave`, `files` and `link` talk to the browser.

mod app;
mod audio;
mod autosave;
mod browser;
mod dial;
mod export;
mod files;
mod link;
mod messages;
mod pitch;
mod state;
mod typed;
mod view;

fn main() {
    yew::Renderer::<app::App>::new().render();
}
