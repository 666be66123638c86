//! How a syllable's loudness rises and falls.

use crate::number::Number;
use serde::{Deserialize, Serialize};
use std::f64::consts::PI;

pub(crate) const DEFAULT_LEVEL_PERCENT: f64 = 100.0;

/// Long enough that a syllable does not click.
pub(crate) const DEFAULT_FADE_MS: f64 = 5.0;

/// The shape of a syllable's fade in and fade out.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
#[non_exhaustive]
pub enum Ramp {
    /// A straight line.
    #[default]
    Linear,
    /// Half a cosine, with no corners.
    Smooth,
    /// A cube: loud only briefly, with a long quiet tail, like something struck.
    Steep,
}

impl Ramp {
    /// Every shape.
    pub const ALL: &[Self] = &[Self::Linear, Self::Smooth, Self::Steep];

    /// Its name for people.
    pub fn label(self) -> &'static str {
        match self {
            Self::Linear => "Linear",
            Self::Smooth => "Smooth",
            Self::Steep => "Steep",
        }
    }

    fn gain(self, x: f64) -> f64 {
        match self {
            Self::Linear => x,
            Self::Smooth => (1.0 - libm::cos(PI * x)) / 2.0,
            Self::Steep => x * x * x,
        }
    }
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Envelope {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) level_percent: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) attack_ms: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub(crate) release_ms: Option<Number>,
    #[serde(default, skip_serializing_if = "is_default")]
    pub(crate) ramp: Ramp,
}

impl Envelope {
    /// From 0 to 1.
    pub(crate) fn peak(&self) -> f64 {
        Number::or(self.level_percent, DEFAULT_LEVEL_PERCENT) / 100.0
    }

    /// The fade in and the fade out, as shares of the syllable. If they overlap, both shrink alike.
    pub(crate) fn fades(&self, length_ms: f64) -> (f64, f64) {
        let attack = Number::or(self.attack_ms, DEFAULT_FADE_MS);
        let release = Number::or(self.release_ms, DEFAULT_FADE_MS);
        let whole = length_ms.max(attack + release);
        (attack / whole, release / whole)
    }

    /// The loudness from 0 to 1, at `u` from 0 to 1.
    pub(crate) fn gain(&self, length_ms: f64, u: f64) -> f64 {
        let (attack, release) = self.fades(length_ms);
        let progress = |done: f64, fade: f64| if done < fade { done / fade } else { 1.0 };
        self.peak() * self.ramp.gain(progress(u, attack).min(progress(1.0 - u, release)))
    }
}

pub(crate) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}
