//! Saving the state of a run, so that another can go on from it.
//!
//! The file holds mathematical state, not a log of steps, so it does not depend on the schedule or
//! on the number of threads. Each stage defines its own record; `docs/formats.md` lists them.

mod file;
mod fingerprint;

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::Path;

use serde::Serialize;
use serde::de::DeserializeOwned;
use slp_run::{Context, Error, Result};

use crate::encoding::{decode, encode};
use file::Stored;
pub(crate) use fingerprint::{Fingerprint, fingerprint};

/// The records of a checkpoint, with their tags in the file.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Stage {
    /// A modular solve under way. It lasts until any other stage is saved.
    Recursion = 1,
    Modular = 2,
    Multiple = 3,
    /// The digits of the coordinates, which only earlier releases save.
    Lifting = 4,
    /// It replaces all others but the engine.
    Answer = 5,
    /// What found the points modulo the first prime.
    Engine = 6,
    /// The budget of the Gröbner engine's last try, while a race is under way.
    Race = 7,
    /// The finished parts of a search by shape that is under way.
    Shape = 8,
    /// What the first prime took, if the shape solved it. That decides how the others are used.
    Outlay = 9,
    /// The solutions in the field, where only those were asked for.
    Rational = 10,
    /// Beside a search by shape, the recursion goes here. It is only that of a part of the system.
    PartRecursion = 11,
    /// The digits of the simple points.
    Numerators = 12,
    /// The blocks of the multiple points, where some were lifted.
    Deflated = 13,
}

/// The system, the position of the random stream, and each record's tag and length.
type Header = (Fingerprint, u128, Vec<(u8, usize)>);

/// The default keeps nothing.
#[derive(Default)]
pub(crate) struct Checkpoint {
    file: Option<Stored>,
    system: Fingerprint,
    /// Where the saved run's random stream stood. Drawing from the start again would repeat its
    /// choices, and a second opinion would not be one.
    pub(crate) position: u128,
    records: RefCell<BTreeMap<u8, Vec<u8>>>,
}

impl Checkpoint {
    pub(crate) fn open(folder: &Path, rank: usize, system: Fingerprint) -> Result<Self> {
        let file = Stored::claim(folder, rank).map_err(Error::Invalid)?;
        let (mut position, mut records) = (0, BTreeMap::new());
        if let Some(bytes) = file.read().map_err(Error::Invalid)? {
            let refusal = |cause| Error::Invalid(file.refusal(cause));
            let ((owner, saved_position, index), mut rest) =
                postcard::take_from_bytes::<Header>(&bytes).map_err(|_| refusal("is damaged"))?;
            if owner != system {
                return Err(refusal("belongs to another system"));
            }
            for (tag, length) in index {
                let record = rest.split_off(..length).ok_or_else(|| refusal("is damaged"))?;
                records.insert(tag, record.to_vec());
            }
            position = saved_position;
        }
        Ok(Self { file: Some(file), system, position, records: records.into() })
    }

    pub(crate) fn is_on(&self) -> bool {
        self.file.is_some()
    }

    pub(crate) fn load<T: DeserializeOwned>(&self, stage: Stage) -> Result<Option<T>> {
        let records = self.records.borrow();
        records
            .get(&self.tag(stage))
            .map(|bytes| decode(bytes).ok_or_else(|| self.damage()))
            .transpose()
    }

    pub(crate) fn has(&self, stage: Stage) -> bool {
        self.records.borrow().contains_key(&(stage as u8))
    }

    fn tag(&self, stage: Stage) -> u8 {
        let is_part = stage == Stage::Recursion && self.has(Stage::Shape);
        (if is_part { Stage::PartRecursion } else { stage }) as u8
    }

    /// For a record that passed the checksum and yet makes no sense.
    pub(crate) fn damage(&self) -> Error {
        Error::Other(self.file.iter().map(|file| file.refusal("is damaged")).collect())
    }

    /// Drops a record from all later saves.
    pub(crate) fn forget(&self, stage: Stage) {
        let tag = self.tag(stage);
        self.records.borrow_mut().remove(&tag);
    }

    pub(crate) fn forget_all(&self) {
        self.records.borrow_mut().clear();
    }

    /// Adds a record to all later saves.
    pub(crate) fn note(&self, stage: Stage, record: impl Serialize) {
        if self.is_on() {
            self.records.borrow_mut().insert(stage as u8, encode(&record));
        }
    }

    pub(crate) fn save<T: Serialize>(
        &self,
        stage: Stage,
        record: impl FnOnce() -> T,
        context: &Context,
    ) -> Result<()> {
        let Some(file) = &self.file else { return Ok(()) };
        self.forget(Stage::Recursion);
        let (tag, mut records) = (self.tag(stage), self.records.borrow_mut());
        if stage == Stage::Answer {
            records.retain(|&tag, _| tag == Stage::Engine as u8);
        }
        records.insert(tag, encode(&record()));
        let index = records.iter().map(|(&tag, bytes)| (tag, bytes.len())).collect();
        let header = encode::<Header>(&(self.system, context.rng.get_word_pos(), index));
        let parts = [&header].into_iter().chain(records.values()).map(Vec::as_slice);
        file.replace(&Vec::from_iter(parts)).map_err(|error| {
            Error::Other(format!(
                "cannot save the checkpoint {}: {error}; the same call will resume from the last \
                 one that was saved",
                file.path.display()
            ))
        })
    }
}
