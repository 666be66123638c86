//! Keeps the microphone on for as long as the state wants it, through `microphone.js`.

use crate::app::Message;
use crate::browser::{describe, load_module};
use crate::state::{Action, Move};
use std::cell::Cell;
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::Blob;
use yew::Callback;

#[wasm_bindgen]
extern "C" {
    type Module;
    #[wasm_bindgen(method, catch)]
    async fn record(this: &Module, hear: &JsValue) -> Result<JsValue, JsValue>;
}

#[derive(Default)]
pub struct Microphone {
    is_wanted: Cell<bool>,
    is_on: Cell<bool>,
}

impl Microphone {
    pub fn follow(self: &Rc<Self>, is_wanted: bool, send: Callback<Message>) {
        self.is_wanted.set(is_wanted);
        if is_wanted && !self.is_on.replace(true) {
            let microphone = Rc::clone(self);
            wasm_bindgen_futures::spawn_local(async move {
                let recorded = microphone.record(send.clone()).await;
                microphone.is_on.set(false);
                send.emit(Message::Recorded(recorded));
            });
        }
    }

    async fn record(self: &Rc<Self>, send: Callback<Message>) -> Result<Blob, String> {
        let module: Module =
            load_module("microphone.js").await.map(JsCast::unchecked_into).map_err(|thrown| {
                format!(
                    "The recorder could not be loaded: {}. Check the connection and try again",
                    describe(&thrown)
                )
            })?;
        let microphone = Rc::clone(self);
        let hear = Closure::<dyn Fn(f64, f64) -> bool>::new(move |seconds, level| {
            send.emit(Message::Act(Action::Tracing(Move::Hearing([seconds, level]))));
            microphone.is_wanted.get()
        });
        module.record(hear.as_ref()).await.map(JsCast::unchecked_into).map_err(|thrown| describe(&thrown))
    }
}
