//! The handles on the chosen step. Each is dragged, or moved with the arrow keys.

use super::pointer::{Pointer, Target};
use crate::app::Message;
use crate::state::{Action, Frame, Gesture, Grip, LOUDNESS_HEIGHT, Scene};
use crate::view::Store;
use crate::view::inspector::pitch_labels;
use birdsmith_song::{Appearance, Curve, Param, Syllable};
use std::rc::Rc;
use yew::prelude::*;

/// What an arrow key moves a handle by, as a share of the picture. With Shift, ten times that.
const NUDGE: f64 = 0.005;

/// Points that are closer than this share of the picture get no handle for one between them.
const ROOM_FOR_A_POINT: f64 = 0.05;

struct Handle {
    grip: Grip,
    label: String,
    class: &'static str,
    /// A share of the step, and of the picture's height.
    at: (f64, f64),
}

pub fn shows_loudness(held: &Appearance, frame: &Frame) -> bool {
    held.ms.end - held.ms.start > 0.15 * frame.span_ms()
}

pub fn handles(store: &Store, Scene { frame, in_hand, .. }: &Scene, pointer: &Rc<Pointer>) -> Html {
    let Some((_, held)) = in_hand else { return Html::default() };
    let (left, width) = (frame.share(held.ms.start), (held.ms.end - held.ms.start) / frame.span_ms());
    // It keeps out of the way of the handle on the last pitch.
    let is_middle_taken =
        held.syllable.is_some_and(|syllable| (syllable.pitch_hz(1.0) / frame.top_hz - 0.5).abs() < 0.1);
    let height = if is_middle_taken { 0.7 } else { 0.5 };
    let mut all = vec![Handle {
        grip: Grip::Length,
        label: "Stretch the step".into(),
        class: "length",
        at: (1.0, height),
    }];
    if let Some(syllable) = held.syllable {
        all.extend(of_pitch(syllable, frame.top_hz, width));
        all.extend(of_loudness(syllable).into_iter().filter(|_| shows_loudness(held, frame)));
    }
    all.retain(|handle| (-0.001..=1.001).contains(&(left + width * handle.at.0)) && handle.at.1 <= 1.0);
    let button = |target: Target, key: String, label: &str, class: &'static str, style: String| {
        html! {
            <button
                {key}
                class={classes!("grip", class)}
                {style}
                aria-label={label.to_owned()}
                title={label.to_owned()}
                onpointerdown={pointer.aim(target)}
                onkeydown={keys(store, target)}
            />
        }
    };
    let body = held.syllable.filter(|_| left < 1.0 && left + width > 0.0).map(|syllable| {
        let ([low, high], [from, to]) =
            (pitch_span(syllable, frame), [0.0, 1.0].map(|edge| ((edge - left) / width).clamp(0.0, 1.0)));
        let style = format!(
            "inset: {} {} {} {}",
            percent(1.0 - high),
            percent(1.0 - to),
            percent(low),
            percent(from)
        );
        button(Target::Syllable, "body".into(), "Move the syllable", "body", style)
    });
    let dots = all.iter().map(|Handle { grip, label, class, at }| {
        let style = format!("left: {}; bottom: {}", percent(at.0), percent(at.1));
        button(Target::Grip(*grip), format!("{grip:?}"), label, class, style)
    });
    html! {
        <div class="handles" style={format!("left: {}; width: {}", percent(left), percent(width))}>
            { for body.into_iter().chain(dots) }
        </div>
    }
}

/// From a little below its lowest pitch to a little above its highest, in shares of the picture's height.
pub fn pitch_span(syllable: &Syllable, frame: &Frame) -> [f64; 2] {
    let heights = syllable.contour(48).into_iter().map(|(_, hz)| hz / frame.top_hz);
    let [low, high] = heights.fold([1.0, 0.0], |[low, high]: [f64; 2], y| [low.min(y), high.max(y)]);
    [(low - 0.05).max(0.0), (high + 0.05).min(1.0)]
}

/// The direction of an arrow key, rightwards and upwards. The page does not scroll for it.
pub fn arrow(event: &KeyboardEvent) -> Option<[f64; 2]> {
    let direction = match event.key().as_str() {
        _ if event.alt_key() || event.meta_key() => return None,
        "ArrowLeft" => [-1.0, 0.0],
        "ArrowRight" => [1.0, 0.0],
        "ArrowUp" => [0.0, 1.0],
        "ArrowDown" => [0.0, -1.0],
        _ => return None,
    };
    event.prevent_default();
    Some(direction)
}

fn keys(store: &Store, target: Target) -> Callback<KeyboardEvent> {
    store.maybe(move |event: KeyboardEvent| {
        let gesture = match (target, event.key().as_str()) {
            (Target::Grip(Grip::Point(index)), "Delete" | "Backspace") => Gesture::RemovePoint(index),
            (Target::Grip(grip @ Grip::NewPoint(_)), "Enter" | " ") => Gesture::Nudge(grip, [0.0; 2]),
            _ => {
                let by = arrow(&event)?.map(|way| way * NUDGE * if event.shift_key() { 10.0 } else { 1.0 });
                Gesture::Nudge(target.grip(by)?, by)
            }
        };
        Some(Message::Act(Action::Gesture(gesture)))
    })
}

fn of_pitch(syllable: &Syllable, top_hz: f64, width: f64) -> Vec<Handle> {
    let on_curve =
        |grip, label, class, u| Handle { grip, label, class, at: (u, syllable.pitch_hz(u) / top_hz) };
    if syllable.curve() != Curve::Drawn {
        let (start, stop) = pitch_labels(syllable.curve());
        let handle = |(param, name, pitch): (Param, &str, f64)| {
            let off = |step: &u8| {
                ((syllable.curve().sketch(1.0, 2.0, f64::from(*step) / 4.0) - pitch).abs() * 1e6) as u32
            };
            let u = f64::from((0..=4).min_by_key(off).unwrap_or(0)) / 4.0;
            on_curve(Grip::Pitch(param), format!("Pull the {}", name.to_lowercase()), "pitch", u)
        };
        return [(Param::StartHz, start, 1.0), (Param::StopHz, stop, 2.0)].map(handle).into();
    }
    let points = syllable.points();
    let mut handles = Vec::new();
    for (index, &(u, _)) in points.iter().enumerate() {
        handles.push(on_curve(Grip::Point(index), format!("Point {}", index + 1), "pitch", u));
        let next = points.get(index + 1).filter(|(next, _)| (next - u) * width > ROOM_FOR_A_POINT);
        let label = format!("Add a point after point {}", index + 1);
        handles.extend(
            next.map(|&(next, _)| on_curve(Grip::NewPoint(index), label, "new", f64::midpoint(u, next))),
        );
    }
    handles
}

fn of_loudness(syllable: &Syllable) -> [Handle; 2] {
    let [attack, release, level] = [Param::AttackMs, Param::ReleaseMs, Param::LevelPercent]
        .map(|param| syllable.value(param).unwrap_or(0.0));
    let whole = syllable.length_ms().max(attack + release);
    [
        (Grip::Attack, "Shape the attack", attack / whole),
        (Grip::Release, "Shape the release", 1.0 - release / whole),
    ]
    .map(|(grip, label, u)| Handle {
        grip,
        label: label.into(),
        class: "level",
        at: (u, LOUDNESS_HEIGHT * level / 100.0),
    })
}

pub fn percent(share: f64) -> String {
    format!("{:.3}%", 100.0 * share)
}
