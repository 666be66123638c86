//! One number, with a slider and a field that stay in step.

use super::Store;
use super::controls::Field;
use crate::dial;
use crate::state::Action;
use birdsmith_song::Param;
use web_sys::HtmlInputElement;
use yew::prelude::*;

/// Nothing, if the chosen step has no such number.
pub fn slider(store: &Store, param: Param, label: &'static str) -> Html {
    let Some(value) = store.song().value(store.place(), param) else {
        return Html::default();
    };
    let stops = dial::stops(param);
    let (stop, last) = (dial::nearest_stop(&stops, value), stops.len() - 1);
    let oninput = store.with(move |event: InputEvent| {
        let stop = event.target_unchecked_into::<HtmlInputElement>().value_as_number();
        Action::Slide(param, stops[(stop as usize).min(last)])
    });
    let oncommit = store.with(move |text| Action::Type(param, text));
    let (text, unit) = (dial::format(value), dial::unit(param));
    // Keyed, so that a slider is never reused for a number with another range.
    html! {
        <div class="slider">
            <label for={param.field()}>{ label }</label>
            <>
                <input
                    key={param.field()}
                    id={param.field()}
                    type="range"
                    max={last.to_string()}
                    value={stop.to_string()}
                    aria-valuetext={format!("{text} {unit}")}
                    style={format!("--filled: {:.3}", stop as f64 / last as f64)}
                    {oninput}
                    onchange={store.on(Action::Release)}
                    // A drag that ends where it began is no change, but it is over all the same.
                    onpointerup={store.on(Action::Release)}
                />
            </>
            <Field class="number" label={format!("{label}, typed")} value={text} inputmode="decimal" {oncommit} />
            <span class="unit">{ unit }</span>
        </div>
    }
}
