//! The types that a user can write.

use std::rc::Rc;

use proc_macro2::{Span, TokenStream};
use syn::{Error, Ident};

use crate::failure::{Checked, fail_on};
use crate::input::{path_key, spliced};
use crate::types::{Definition, Dim, Record, Ty};

/// The most parts of a tuple that is a shape.
pub const MAX_TUPLE: usize = 12;

pub const UNKNOWN_TYPE: &str = "unknown type; use `Wire`, `[Wire; N]`, `&[Wire]`, `Vec<Wire>`, `Matrix`, a tuple, a `struct` or `type` from `slp!`, or `usize` for a size";

const NEEDS_A_LENGTH: &str =
    "this input needs a length, as in `[Wire; 3]`, `[Wire; #n]` or `[[Wire; #n]; #n]`";

/// Finds the struct or the alias of some name.
pub type Named<'a> = &'a dyn Fn(&syn::Path) -> Checked<Ty>;

pub struct TypeReader<'a> {
    generics: &'a [Ident],
    named: Named<'a>,
    /// Where run-time lengths go, if they must be spliced in.
    pub lengths: Option<&'a mut Vec<TokenStream>>,
}

impl<'a> TypeReader<'a> {
    /// For a program with these const parameters.
    pub fn new(generics: &'a [Ident], named: Named<'a>) -> Self {
        Self { generics, named, lengths: None }
    }

    /// A type that a circuit can have as its input or its output.
    pub fn shape(&mut self, written: &syn::Type) -> Checked<Ty> {
        let ty = self.read(written)?;
        if ty.any(&|ty| *ty == Ty::Number) {
            return fail_on(
                written,
                "a circuit carries only wires; write `Wire` in place of `usize`",
            );
        }
        Ok(ty)
    }

    /// The type that a struct defines.
    pub fn structure(&mut self, item: &syn::ItemStruct, definition: Definition) -> Checked<Ty> {
        require_plain(&item.generics)?;
        if !matches!(item.fields, syn::Fields::Named(_)) || item.fields.is_empty() {
            return fail_on(
                &item.ident,
                "a struct needs named fields, as in `struct Point { x: Wire, y: Wire }`",
            );
        }
        let record =
            Record { definition: Some(definition), members: item.fields.members().collect() };
        for (position, member) in record.members.iter().enumerate() {
            if record.position(member) != Some(position) {
                return fail_on(member, "two fields have this name; rename one");
            }
        }
        let parts = item.fields.iter().map(|field| self.shape(&field.ty));
        Ok(Ty::Struct(Rc::new(record), parts.collect::<Checked<_>>()?))
    }

    pub fn alias(&mut self, item: &syn::ItemType) -> Checked<Ty> {
        require_plain(&item.generics)?;
        self.shape(&item.ty)
    }

    pub fn read(&mut self, written: &syn::Type) -> Checked<Ty> {
        let without_length = match written {
            syn::Type::Group(inner) => return self.read(&inner.elem),
            syn::Type::Paren(inner) => return self.read(&inner.elem),
            syn::Type::Reference(reference) if reference.mutability.is_none() => {
                return self.read(&reference.elem);
            }
            syn::Type::Tuple(tuple) if tuple.elems.len() > MAX_TUPLE => {
                return Err(long_tuple(tuple.paren_token.span.join()).into());
            }
            syn::Type::Tuple(tuple) => {
                let parts = tuple.elems.iter().map(|part| self.read(part));
                return parts.collect::<Checked<_>>().map(Ty::Tuple);
            }
            syn::Type::Array(array) => {
                let length = self.length(&array.len)?;
                return Ok(Ty::list(self.read(&array.elem)?, length));
            }
            syn::Type::Slice(slice) => Ty::list(self.read(&slice.elem)?, Dim::Dynamic),
            syn::Type::Path(path) if path.qself.is_none() => self.path(&path.path)?,
            _ => return fail_on(written, UNKNOWN_TYPE),
        };
        if self.lengths.is_some() && without_length.has_dynamic_length() {
            return fail_on(written, NEEDS_A_LENGTH);
        }
        Ok(without_length)
    }

    fn path(&mut self, path: &syn::Path) -> Checked<Ty> {
        let last = path.segments.last().expect("a path has a segment");
        let argument = match &last.arguments {
            syn::PathArguments::None => None,
            syn::PathArguments::AngleBracketed(list) if list.args.len() == 1 => {
                let syn::GenericArgument::Type(item) = &list.args[0] else {
                    return fail_on(path, UNKNOWN_TYPE);
                };
                Some(self.read(item)?)
            }
            _ => return fail_on(path, UNKNOWN_TYPE),
        };
        match (last.ident.to_string().as_str(), argument) {
            ("Wire", None) => Ok(Ty::Wire),
            ("usize", None) => Ok(Ty::Number),
            ("Vec", Some(item)) => Ok(Ty::list(item, Dim::Dynamic)),
            ("Matrix", None | Some(Ty::Wire)) => Ok(Ty::MATRIX),
            (_, None) => (self.named)(path),
            _ => fail_on(path, UNKNOWN_TYPE),
        }
    }

    fn length(&mut self, written: &syn::Expr) -> Checked<Dim> {
        let Some(lengths) = &mut self.lengths else {
            return Ok(read_length(written, self.generics)?);
        };
        if let Some(length) = spliced_field(written) {
            lengths.push(length);
            return Ok(Dim::Dynamic);
        }
        read_length(written, self.generics).or_else(|_| {
            let remedy = match written {
                syn::Expr::Path(name) if name.path.get_ident().is_some() => {
                    format!("#{}", path_key(&name.path))
                }
                _ => "#(…)".to_owned(),
            };
            fail_on(written, format!("a length that Rust computes is spliced in; write `{remedy}`"))
        })
    }
}

/// The Rust expression of `#value` or `#value.field`.
fn spliced_field(written: &syn::Expr) -> Option<TokenStream> {
    let syn::Expr::Field(syn::ExprField { base, member, .. }) = written else {
        return spliced(written).cloned();
    };
    spliced_field(base).map(|base| quote::quote!(#base.#member))
}

fn require_plain(generics: &syn::Generics) -> Checked<()> {
    if generics.params.is_empty() && generics.where_clause.is_none() {
        return Ok(());
    }
    fail_on(
        generics,
        "a type has no parameters; it serves any ring already, and a `Vec<Wire>` any length",
    )
}

/// An integer literal or a const parameter.
pub fn read_length(written: &syn::Expr, generics: &[Ident]) -> syn::Result<Dim> {
    match written {
        syn::Expr::Group(inner) => return read_length(&inner.expr, generics),
        syn::Expr::Lit(syn::ExprLit { lit: syn::Lit::Int(length), .. }) => {
            return length.base10_parse().map(Dim::Known);
        }
        syn::Expr::Path(path) => {
            if let Some(name) = generics.iter().find(|name| path.path.is_ident(*name)) {
                return Ok(Dim::Generic(name.clone()));
            }
        }
        _ => {}
    }
    let message = "a length in a type is a literal or a const parameter; for any other, use `Vec<Wire>` or `Matrix`";
    Err(Error::new_spanned(written, message))
}

pub fn long_tuple(span: Span) -> Error {
    Error::new(span, format!("a tuple has at most {MAX_TUPLE} parts; use an array"))
}
