use crate::Param;
use crate::number::Number;
use crate::object::Object;
use serde::{Deserialize, Serialize};

/// One entry of a sequence: a part, played one or more times, each followed by a pause.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(try_from = "Object<Fields>", into = "Fields")]
pub struct Step {
    pub(crate) part: Part,
    pub(crate) repeat: f64,
    pub(crate) pause_ms: f64,
}

/// What a step plays.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Part {
    /// The syllable of this name.
    Syllable(String),
    /// Silence, for the step's [`Param::RestMs`].
    #[non_exhaustive]
    Rest {
        /// How long it lasts.
        ms: f64,
    },
    /// A sequence of its own.
    Phrase(Vec<Step>),
}

impl Step {
    pub(crate) fn once(part: Part) -> Self {
        Self { part, repeat: 1.0, pause_ms: 0.0 }
    }

    /// What it plays.
    pub fn part(&self) -> &Part {
        &self.part
    }

    /// One of its own numbers, not its syllable's. `None` if it has no such number.
    pub fn value(&self, param: Param) -> Option<f64> {
        match (param, &self.part) {
            (Param::RestMs, Part::Rest { ms }) => Some(*ms),
            (Param::Repeat, _) => Some(self.repeat),
            (Param::PauseMs, _) => Some(self.pause_ms),
            _ => None,
        }
    }

    pub(crate) fn value_mut(&mut self, param: Param) -> Option<&mut f64> {
        match (param, &mut self.part) {
            (Param::RestMs, Part::Rest { ms }) => Some(ms),
            (Param::Repeat, _) => Some(&mut self.repeat),
            (Param::PauseMs, _) => Some(&mut self.pause_ms),
            _ => None,
        }
    }

    pub(crate) fn syllable_name(&self) -> Option<&str> {
        match &self.part {
            Part::Syllable(name) => Some(name),
            _ => None,
        }
    }

    /// The steps inside it: none unless it is a phrase.
    pub(crate) fn children(&self) -> &[Step] {
        match &self.part {
            Part::Phrase(steps) => steps,
            _ => &[],
        }
    }

    pub(crate) fn children_mut(&mut self) -> Option<&mut Vec<Step>> {
        match &mut self.part {
            Part::Phrase(steps) => Some(steps),
            _ => None,
        }
    }
}

/// A step as the file spells it.
#[derive(Default, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
struct Fields {
    #[serde(skip_serializing_if = "Option::is_none")]
    play: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    rest_ms: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    repeat: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pause_ms: Option<Number>,
    #[serde(skip_serializing_if = "Option::is_none")]
    phrase: Option<Vec<Step>>,
}

impl TryFrom<Object<Fields>> for Step {
    type Error = &'static str;

    fn try_from(Object(fields): Object<Fields>) -> Result<Self, Self::Error> {
        let part = match (fields.play, fields.rest_ms, fields.phrase) {
            (Some(name), None, None) => Part::Syllable(name),
            (None, Some(Number(ms)), None) => Part::Rest { ms },
            (None, None, Some(steps)) => Part::Phrase(steps),
            _ => return Err("a step needs exactly one of `play`, `rest_ms` and `phrase`"),
        };
        let (repeat, pause_ms) = (Number::or(fields.repeat, 1.0), Number::or(fields.pause_ms, 0.0));
        Ok(Self { part, repeat, pause_ms })
    }
}

impl From<Step> for Fields {
    fn from(step: Step) -> Self {
        let timing = Self {
            repeat: Number::unless(1.0, step.repeat),
            pause_ms: Number::unless(0.0, step.pause_ms),
            ..Self::default()
        };
        match step.part {
            Part::Syllable(name) => Self { play: Some(name), ..timing },
            Part::Rest { ms } => Self { rest_ms: Some(Number(ms)), ..timing },
            Part::Phrase(steps) => Self { phrase: Some(steps), ..timing },
        }
    }
}
