//! Real points and plots as JSON.

use serde::{Serialize, Serializer};
use serde_json::{Value, json};

use super::{Plot, RealPoints, Window};
use crate::json::{Entry, Fields, Header, readable, saved};
use crate::solving::{Extent, Solutions, SolveError};

readable!(RealPoints);

impl Serialize for RealPoints {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.0.serialize_part(serializer, Extent::Blocks)
    }
}

impl RealPoints {
    fn read(root: &Entry) -> Result<Self, SolveError> {
        Solutions::read_part(root, Extent::Blocks).map(Self)
    }
}

saved!(Plot);

impl Fields for Plot {
    fn header(&self) -> Header<'_> {
        self.origin.header()
    }

    fn fields(&self) -> Value {
        let sides = self.window.map(|window| [window.x().into_inner(), window.y().into_inner()]);
        json!({"window": sides, "notes": self.notes, "svg": self.svg})
    }
}

impl Plot {
    fn read(root: &Entry) -> Result<Self, SolveError> {
        let end =
            |entry: &Entry| entry.value.as_f64().ok_or_else(|| entry.fault("is not a number"));
        let window = root.maybe("window", |entry| {
            let [[left, right], [bottom, top]] = entry.pair(|side| side.pair(end))?;
            Window::new(left..=right, bottom..=top)
        })?;
        let notes = root.get("notes")?.list(Entry::string)?;
        Ok(Self { origin: root.origin()?, svg: root.get("svg")?.string()?, window, notes })
    }
}
