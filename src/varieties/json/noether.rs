//! A Noether position as JSON.

use serde_json::{Value, json};
use slp_varieties::Position;

use super::split;
use crate::json::{Entry, Fields, Header, saved};
use crate::origin::lacks_system;
use crate::solving::{SolveError, SolveOptions, System};
use crate::varieties::NoetherPosition;

saved!(NoetherPosition<'_>);

impl Fields for NoetherPosition<'_> {
    fn header(&self) -> Header<'_> {
        self.origin.header()
    }

    fn fields(&self) -> Value {
        let changes = self.changes.iter().map(|(name, form)| (name, form.to_string()));
        json!({
            "dimension": self.free.len(),
            "free": self.free,
            "changes": Value::from_iter(changes),
            "relations": null,
            "system": self.system(),
        })
    }
}

impl NoetherPosition<'_> {
    fn read(root: &Entry) -> Result<Self, SolveError> {
        let (origin, dimension) = (root.origin()?, root.get("dimension")?);
        dimension.check(*dimension.value != -1, "is -1: an empty set has no Noether position")?;
        let system = System::beside(root, &origin.characteristic)?.ok_or_else(lacks_system)?;
        let ([places, _], [free, _]) = split(root, system.variables())?;
        let mut changes = Vec::new();
        for name in free.iter().filter(|name| !origin.variables.contains(name)) {
            let form = root.get("changes")?.get(name)?;
            changes
                .push((name.clone(), form.polynomial(&origin.variables, &origin.characteristic)?));
        }
        let position = system.ask(&SolveOptions::new(), |context| {
            Position::given(&system.problem, &places, context)
        })?;
        let Some(position) = position else {
            return Err(root.get("free")?.fault("is no Noether position of `system`"));
        };
        Ok(Self { variety: system.variety().free(&free), origin, free, changes, position })
    }
}
