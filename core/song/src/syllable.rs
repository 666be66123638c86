use crate::envelope::{DEFAULT_FADE_MS, DEFAULT_LEVEL_PERCENT, Envelope, is_default};
use crate::number::Number;
use crate::object::object;
use crate::{Curve, Param, Ramp};
use serde::{Deserialize, Serialize};

/// One sound: a pitch curve, a length and a loudness envelope.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Syllable {
    #[serde(default, skip_serializing_if = "is_default")]
    curve: Curve,
    start_hz: Number,
    /// Left out, the pitch is steady.
    #[serde(skip_serializing_if = "Option::is_none")]
    stop_hz: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    exponent: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pi_multiple: Option<Number>,
    length_ms: Number,
    #[serde(default, deserialize_with = "object", skip_serializing_if = "is_default")]
    pub(crate) envelope: Envelope,
}

impl Syllable {
    /// What "add a syllable" adds: a falling whistle.
    pub(crate) fn whistle() -> Self {
        Self {
            curve: Curve::AtanPi,
            start_hz: Number(4200.0),
            stop_hz: Some(Number(2400.0)),
            exponent: None,
            pi_multiple: None,
            length_ms: Number(160.0),
            envelope: Envelope {
                attack_ms: Some(Number(15.0)),
                release_ms: Some(Number(40.0)),
                ramp: Ramp::Smooth,
                ..Envelope::default()
            },
        }
    }

    /// The curve that its pitch follows.
    pub fn curve(&self) -> Curve {
        self.curve
    }

    /// The shape of its fades.
    pub fn ramp(&self) -> Ramp {
        self.envelope.ramp
    }

    /// How long it lasts.
    pub fn length_ms(&self) -> f64 {
        self.length_ms.0
    }

    /// Its pitch at `u`, from 0 at its start to 1 at its end.
    pub fn pitch_hz(&self, u: f64) -> f64 {
        self.curve.pitch(self.start_hz.0, self.stop_hz(), self.shape(), u)
    }

    /// Its loudness at `u`, where 1 is full scale.
    pub fn loudness(&self, u: f64) -> f64 {
        self.envelope.gain(self.length_ms.0, u)
    }

    /// One of its numbers. `None` if it has no such number.
    pub fn value(&self, param: Param) -> Option<f64> {
        Some(match param {
            Param::StartHz => self.start_hz.0,
            Param::StopHz => self.stop_hz(),
            Param::LengthMs => self.length_ms.0,
            Param::LevelPercent => Number::or(self.envelope.level_percent, DEFAULT_LEVEL_PERCENT),
            Param::AttackMs => Number::or(self.envelope.attack_ms, DEFAULT_FADE_MS),
            Param::ReleaseMs => Number::or(self.envelope.release_ms, DEFAULT_FADE_MS),
            Param::Exponent | Param::PiMultiple if self.is_shaped_by(param) => self.shape(),
            _ => return None,
        })
    }

    /// `None` if it has no such number.
    pub(crate) fn set(&mut self, param: Param, value: f64) -> Option<()> {
        self.value(param)?;
        let shape = Number::unless(self.curve.default_shape(), value);
        let envelope = &mut self.envelope;
        match param {
            Param::StartHz => {
                self.stop_hz = Number::unless(value, self.stop_hz());
                self.start_hz = Number(value);
            }
            Param::StopHz => self.stop_hz = Number::unless(self.start_hz.0, value),
            Param::Exponent => self.exponent = shape,
            Param::PiMultiple => self.pi_multiple = shape,
            Param::LengthMs => self.length_ms = Number(value),
            Param::LevelPercent => envelope.level_percent = Number::unless(DEFAULT_LEVEL_PERCENT, value),
            Param::AttackMs => envelope.attack_ms = Number::unless(DEFAULT_FADE_MS, value),
            Param::ReleaseMs => envelope.release_ms = Number::unless(DEFAULT_FADE_MS, value),
            Param::RestMs | Param::Repeat | Param::PauseMs => return None,
        }
        Some(())
    }

    pub(crate) fn set_curve(&mut self, curve: Curve) {
        self.curve = curve;
        self.exponent = self.exponent.filter(|_| self.is_shaped_by(Param::Exponent));
        self.pi_multiple = self.pi_multiple.filter(|_| self.is_shaped_by(Param::PiMultiple));
    }

    /// A number that the file gives and the curve would ignore.
    pub(crate) fn stray_param(&self) -> Option<Param> {
        [(Param::Exponent, self.exponent), (Param::PiMultiple, self.pi_multiple)]
            .into_iter()
            .find(|&(param, value)| value.is_some() && !self.is_shaped_by(param))
            .map(|(param, _)| param)
    }

    pub(crate) fn overshoot_hz(&self) -> Option<f64> {
        self.curve.overshoot(self.start_hz.0, self.stop_hz(), self.shape())
    }

    pub(crate) fn highest_hz(&self) -> f64 {
        self.start_hz.0.max(self.stop_hz()).max(self.overshoot_hz().unwrap_or(0.0))
    }

    fn stop_hz(&self) -> f64 {
        Number::or(self.stop_hz, self.start_hz.0)
    }

    fn is_shaped_by(&self, param: Param) -> bool {
        self.curve.shape_param().is_some_and(|(own, _)| own == param)
    }

    fn shape(&self) -> f64 {
        Number::or(self.exponent.or(self.pi_multiple), self.curve.default_shape())
    }
}
