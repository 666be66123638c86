//! Curves as SVG paths.

use std::fmt::Write;
use yew::prelude::*;

/// Adds a line through `points` + 1 places of `xy`, which is given values from 0 to 1.
pub fn trace(path: &mut String, points: u32, xy: impl Fn(f64) -> (f64, f64)) {
    for point in 0..=points {
        let (x, y) = xy(f64::from(point) / f64::from(points));
        _ = write!(path, "{}{x:.2} {y:.2}", if point == 0 { 'M' } else { 'L' });
    }
}

/// A small drawing of `height`, which runs from 0 at the bottom to 1 at the top.
pub fn sketch(height: impl Fn(f64) -> f64) -> Html {
    let mut path = String::new();
    trace(&mut path, 72, |u| (100.0 * u, 100.0 - 100.0 * height(u)));
    html! {
        <svg class="sketch" viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true"><path d={path} /></svg>
    }
}

/// A sketch of `value`, stretched to fill the drawing.
pub fn fitted_sketch(value: impl Fn(f64) -> f64) -> Html {
    let values = (0..=72).map(|point| value(f64::from(point) / 72.0));
    let (low, high) =
        values.fold((f64::MAX, f64::MIN), |(low, high), value| (low.min(value), high.max(value)));
    sketch(|u| if high - low > 1e-6 { (value(u) - low) / (high - low) } else { 0.5 })
}
