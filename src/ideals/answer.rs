//! A result, with how sure it is and what was asked.

use std::sync::Arc;

use slp_core::Tape;
use slp_run::EngineLog;

use super::{Ideal, Order};
use crate::Polynomial;
use crate::origin::Origin;
use crate::solving::{SolveError, System};

/// A result, and how sure it is.
#[derive(Clone, Debug)]
pub struct Answer<T> {
    pub(super) value: T,
    pub(super) is_proved: bool,
    /// It is filled in for the answers that have a JSON object.
    pub(super) question: Arc<(Origin, Question)>,
}

#[derive(Clone, Debug, Default)]
pub(super) enum Question {
    #[default]
    Certify,
    Member(Target),
    Radical(Target),
    ZeroDivisor(Target),
    Basis(Order),
}

/// The polynomial that a question is about.
#[derive(Clone, Debug)]
pub(super) enum Target {
    Circuit(Tape),
    /// As it was read from JSON.
    Text(Option<String>),
}

impl<T> Answer<T> {
    /// The result.
    pub fn value(&self) -> &T {
        &self.value
    }

    /// The result, owned.
    pub fn into_value(self) -> T {
        self.value
    }

    /// False if it rests on random primes or points, and so is only probably right.
    pub fn is_proved(&self) -> bool {
        self.is_proved
    }

    pub(super) fn new(value: T, is_proved: bool) -> Self {
        Self { value, is_proved, question: Arc::default() }
    }

    pub(super) fn probable(value: T) -> Self {
        Self::new(value, false)
    }

    pub(super) fn map<U>(self, change: impl FnOnce(T) -> U) -> Answer<U> {
        Answer::new(change(self.value), self.is_proved)
    }
}

impl Answer<Vec<Polynomial>> {
    /// The system whose equations are this basis, in the ideal's variables and over its field.
    pub fn system(&self) -> System {
        let Origin { variables, characteristic, .. } = &self.question.0;
        System::of_polynomials(&Vec::from_iter(&self.value), variables, characteristic)
    }
}

impl Ideal<'_> {
    /// Answers a question, and notes it and its engines in the answer.
    pub(super) fn noting<T>(
        &self,
        question: Question,
        ask: impl FnOnce(&Ideal) -> Result<Answer<T>, SolveError>,
    ) -> Result<Answer<T>, SolveError> {
        let engines = EngineLog::default();
        let answer = ask(&self.clone().with_options(&self.options.clone().engine_log(&engines)));
        self.options.log(&engines);
        Ok(Answer { question: Arc::new((self.system.origin_by(engines), question)), ..answer? })
    }
}
