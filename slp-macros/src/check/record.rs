//! Structs: their literals, their patterns and their fields, and the fields of tuples.

use std::rc::Rc;

use quote::ToTokens;
use syn::Member;

use super::{Checked, Checker, closest, fail_on};
use crate::ir::{Expr, Op, Stmt};
use crate::types::{Record, Ty};

/// The position of a field of a tuple or a struct.
fn position(ty: &Ty, member: &Member) -> Checked<usize> {
    let count = ty.parts().map_or(0, <[Ty]>::len);
    if let Some(position) = (0..count).find(|&position| ty.member(position) == *member) {
        return Ok(position);
    }
    let Ty::Struct(record, _) = ty else {
        return fail_on(
            member,
            format!(
                "a `{ty}` has no such field; a tuple's parts are `.0`, `.1`, …, and a method needs `()`"
            ),
        );
    };
    let (name, names) = (member.to_token_stream().to_string(), record.names());
    let remedy = match closest(&name, names.iter().map(String::as_str)) {
        Some(similar) => format!("did you mean `{similar}`?"),
        None => format!("it has `{}`", names.join("`, `")),
    };
    fail_on(member, format!("a `{ty}` has no field `{name}`; {remedy}"))
}

/// For each field of a struct, what is written for it.
fn by_position<'a, T>(
    ty: &Ty,
    written: impl Iterator<Item = (&'a Member, T)>,
    path: &syn::Path,
    has_rest: bool,
) -> Checked<Vec<Option<T>>> {
    let Ty::Struct(record, _) = ty else {
        return fail_on(path, format!("this is a `{ty}`, which has no named fields"));
    };
    let mut fields = Vec::from_iter(record.members.iter().map(|_| None));
    for (member, field) in written {
        if fields[position(ty, member)?].replace(field).is_some() {
            return fail_on(member, "this field is given twice; remove one");
        }
    }
    match fields.iter().position(Option::is_none).filter(|_| !has_rest) {
        Some(missing) => {
            let name = &record.names()[missing];
            fail_on(path, format!("the field `{name}` is missing; add it, or end with `..`"))
        }
        None => Ok(fields),
    }
}

impl Checker<'_> {
    pub(super) fn field(&mut self, field: &syn::ExprField) -> Checked<Expr> {
        let whole = self.value(&field.base)?;
        let found = position(&whole.ty, &field.member);
        if found.is_err() {
            let record = Record { definition: None, members: vec![field.member.clone()] };
            self.expect(&whole, &Ty::Struct(Rc::new(record), vec![Ty::Number]))?;
        }
        Ok(whole.field(found?))
    }

    pub(super) fn struct_literal(&mut self, written: &syn::ExprStruct) -> Checked<Expr> {
        let ty = self.named_type(&written.path)?;
        let given = written.fields.iter().map(|field| (&field.member, &field.expr));
        let given = by_position(&ty, given, &written.path, written.rest.is_some())?;
        let (mut setup, mut rest) = (Vec::new(), None);
        if let Some(base) = &written.rest {
            let base = self.value(base)?;
            let base = self.convert(base, &ty)?;
            rest = Some(self.share(base, &mut setup));
        }
        let mut parts = Vec::new();
        for (position, (field, part_ty)) in
            given.into_iter().zip(ty.parts().unwrap_or_default()).enumerate()
        {
            let part = match field {
                Some(field) => self.value(field)?,
                None => rest.as_ref().expect("no field is missing").field(position),
            };
            parts.push(self.convert(part, part_ty)?);
        }
        Ok(Expr::new(Op::Tuple(parts), ty, written.brace_token.span.join()).after(setup))
    }

    pub(super) fn bind_fields(
        &mut self,
        pattern: &syn::PatStruct,
        value: Expr,
        steps: &mut Vec<Stmt>,
    ) -> Checked<()> {
        let ty = self.named_type(&pattern.path)?;
        let given = pattern.fields.iter().map(|field| (&field.member, &*field.pat));
        let given = by_position(&ty, given, &pattern.path, pattern.rest.is_some())?;
        let whole = self.convert(value, &ty)?;
        let whole = self.snapshot(whole, steps);
        for (position, part) in given.into_iter().enumerate() {
            part.map(|part| self.bind(part, true, whole.field(position), steps)).transpose()?;
        }
        Ok(())
    }
}
