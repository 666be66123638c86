//! Keeps a Web Worker at the state's first errand, and loads its module when that is first needed.

use crate::browser::describe;
use crate::files;
use crate::state::{Action, Errand, Word};
use birdsmith_workshop::{Job, Report};
use js_sys::{Array, Uint8Array};
use std::cell::{Cell, RefCell};
use std::rc::Rc;
use wasm_bindgen::prelude::*;
use web_sys::{Blob, BlobPropertyBag, ErrorEvent, Event, MessageEvent, Url, Worker};
use yew::Callback;

/// Follows wasm-bindgen's glue. The first message is the module, whose `main` takes the later ones.
const START: &str = "\nonmessage = ({ data }) => wasm_bindgen.initSync({ module: data });";

const MODULES: [&str; 2] = ["workshop", "tracer"];

pub struct Workshop {
    send: Callback<Action>,
    /// The number of the errand in hand.
    wanted: Cell<Option<u32>>,
    busy: Cell<Option<Worker>>,
    /// One for each of [`MODULES`].
    idle: [Cell<Option<Worker>>; 2],
    /// Only handles: the browser reads a file when the worker asks for a slice of it.
    recordings: RefCell<Vec<Blob>>,
}

impl Workshop {
    pub fn new(send: Callback<Action>) -> Rc<Self> {
        let (wanted, busy, idle, recordings) = Default::default();
        Rc::new(Self { send, wanted, busy, idle, recordings })
    }

    /// Gives the number by which a job can name this file.
    pub fn keep(&self, recording: Blob) -> u32 {
        let mut recordings = self.recordings.borrow_mut();
        recordings.push(recording);
        recordings.len() as u32 - 1
    }

    /// Turns to `errand`, and gives up any other.
    pub fn follow(self: &Rc<Self>, errand: Option<&Errand>) {
        let number = errand.map(|errand| errand.number);
        if self.wanted.replace(number) == number {
            return;
        }
        // A busy worker reads no message, and a flag that it could poll would need special headers.
        self.busy.take().inspect(|worker| worker.terminate());
        let Some(errand) = errand.cloned() else { return };
        let workshop = Rc::clone(self);
        wasm_bindgen_futures::spawn_local(async move {
            if let Err(thrown) = workshop.begin(&errand).await {
                workshop.stall(errand.number, &describe(&thrown));
            }
        });
    }

    async fn begin(self: &Rc<Self>, errand: &Errand) -> Result<(), JsValue> {
        let (mut message, mut module) = (serde_wasm_bindgen::to_value(&*errand.job)?, 0);
        if let Job::Recording(file, _) = *errand.job {
            (message, module) = (Array::of2(&message, &self.recordings.borrow()[file as usize]).into(), 1);
        }
        let worker = match self.idle[module].take() {
            Some(worker) => worker,
            None => load(MODULES[module]).await?,
        };
        let number = errand.number;
        if self.wanted.get() != Some(number) {
            worker.terminate();
            return Ok(());
        }
        let workshop = Rc::clone(self);
        let hear =
            Closure::<dyn Fn(MessageEvent)>::new(move |message| workshop.hear(number, module, &message));
        worker.set_onmessage(Some(hear.into_js_value().unchecked_ref()));
        let workshop = Rc::clone(self);
        let fail = Closure::<dyn Fn(Event)>::new(move |event: Event| {
            event.prevent_default();
            let message = event.dyn_ref().map(ErrorEvent::message);
            workshop.stall(number, message.as_deref().unwrap_or("the browser allows no worker"));
        });
        worker.set_onerror(Some(fail.into_js_value().unchecked_ref()));
        self.busy.set(Some(worker.clone()));
        worker.post_message(&message)
    }

    fn hear(&self, number: u32, module: usize, message: &MessageEvent) {
        match serde_wasm_bindgen::from_value(message.data()) {
            Ok(report) => {
                if !matches!(report, Report::Progress(_)) && self.wanted.get() == Some(number) {
                    self.idle[module].set(self.busy.take());
                }
                self.send.emit(Action::Errand(Word::Report(number, report)));
            }
            Err(error) => self.stall(number, &describe(&error.into())),
        }
    }

    fn stall(&self, number: u32, reason: &str) {
        self.send.emit(Action::Errand(Word::Stalled(number, reason.trim_end_matches('.').to_owned())));
    }
}

/// The page fetches both files itself, because the service worker knows its release and not a worker's.
async fn load(name: &str) -> Result<Worker, JsValue> {
    let module = Uint8Array::from(&*files::fetch(&format!("{name}_bg.wasm")).await?);
    let glue = Uint8Array::from(&*files::fetch(&format!("{name}.js")).await?);
    let options = BlobPropertyBag::new();
    options.set_type("text/javascript");
    let script = Blob::new_with_u8_array_sequence_and_options(&Array::of2(&glue, &START.into()), &options)?;
    let worker = Worker::new(&Url::create_object_url_with_blob(&script)?)?;
    worker.post_message(&module)?;
    Ok(worker)
}
