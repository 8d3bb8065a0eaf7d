//! A program's parameters and result, and the types that a user can write.

use proc_macro2::{Span, TokenStream};
use syn::parse::{ParseStream, Parser};
use syn::{Error, Ident, Token};

use crate::input::spliced;
use crate::types::{Dim, Ty};

/// The most parts of a tuple that is a shape.
pub const MAX_TUPLE: usize = 12;

#[derive(Clone)]
pub struct Signature {
    pub generics: Vec<Ident>,
    pub parameters: Vec<Parameter>,
    /// The expression form's is inferred.
    pub result: Option<Ty>,
    /// The expression form's run-time lengths, in the order in which they nest.
    pub spliced_lengths: Vec<TokenStream>,
}

#[derive(Clone)]
pub struct Parameter {
    pub name: Ident,
    pub mutable: bool,
    pub ty: Ty,
}

impl Signature {
    /// The signature of `fn name<const N: usize>(x: Wire) -> Wire`.
    pub fn of_function(function: &syn::Signature) -> syn::Result<Self> {
        if function.constness.is_some()
            || function.asyncness.is_some()
            || function.abi.is_some()
            || function.generics.where_clause.is_some()
            || !matches!(function.safety, syn::Safety::Default)
        {
            let message = "a program is a plain `fn`, without qualifiers or a `where` clause";
            return Err(Error::new(function.ident.span(), message));
        }
        let generics = function.generics.params.iter().map(|generic| match generic {
            syn::GenericParam::Const(generic) if read_type(&generic.ty, &[]).is_ok_and(|ty| ty == Ty::Number) => {
                Ok(generic.ident.clone())
            }
            other => Err(Error::new_spanned(
                other,
                "a program is generic only in sizes, as in `const N: usize`; it runs in any ring already",
            )),
        });
        let generics = generics.collect::<syn::Result<Vec<_>>>()?;
        let mut parameters = Vec::new();
        for input in &function.inputs {
            let name_it = "write a parameter as `name: Type`, and take it apart with `let`";
            let syn::FnArg::Typed(input) = input else {
                return Err(Error::new_spanned(input, name_it));
            };
            let syn::Pat::Ident(name) = &*input.pat else {
                return Err(Error::new_spanned(&input.pat, name_it));
            };
            let ty = read_type(&input.ty, &generics)?;
            if ty != Ty::Number {
                require_shape(&ty, &input.ty)?;
            }
            parameters.push(Parameter {
                name: name.ident.clone(),
                mutable: name.mutability.is_some(),
                ty,
            });
        }
        let syn::ReturnType::Type(_, written) = &function.output else {
            let message = "a program needs a result type, such as `-> Wire` or `-> [Wire; 2]`";
            return Err(Error::new(function.ident.span(), message));
        };
        let result = read_type(written, &generics)?;
        require_shape(&result, written)?;
        Self { generics, parameters, result: Some(result), spliced_lengths: Vec::new() }.validated()
    }

    /// The signature and the body of `<x, y: [Wire; 2]> …`.
    pub fn of_expression(text: TokenStream) -> syn::Result<(Self, Vec<syn::Stmt>)> {
        let parse = |input: ParseStream| {
            let (mut parameters, mut spliced_lengths) = (Vec::new(), Vec::new());
            input.parse::<Token![<]>()?;
            while !input.peek(Token![>]) {
                let mutable = input.parse::<Option<Token![mut]>>()?.is_some();
                let name = input.parse()?;
                let mut ty = Ty::Wire;
                if input.parse::<Option<Token![:]>>()?.is_some() {
                    let written = input.parse()?;
                    ty = TypeReader { generics: &[], lengths: Some(&mut spliced_lengths) }
                        .read(&written)?;
                    require_shape(&ty, &written)?;
                }
                parameters.push(Parameter { name, mutable, ty });
                if !input.peek(Token![>]) && input.parse::<Token![,]>().is_err() {
                    return Err(input.error("expected `,` or the `>` that ends the inputs"));
                }
            }
            let end = input.parse::<Token![>]>()?;
            if input.is_empty() {
                return Err(Error::new_spanned(
                    end,
                    "the outputs are missing, as in `<x, y> [x + y, x * y]`",
                ));
            }
            let signature =
                Self { generics: Vec::new(), parameters, result: None, spliced_lengths };
            Ok((signature.validated()?, syn::Block::parse_within(input)?))
        };
        parse.parse2(text)
    }

    fn validated(self) -> syn::Result<Self> {
        let mut seen = std::collections::HashSet::new();
        for name in self.generics.iter().chain(self.parameters.iter().map(|input| &input.name)) {
            if !seen.insert(name) {
                return Err(Error::new(
                    name.span(),
                    format!("two inputs are named `{name}`; rename one"),
                ));
            }
        }
        if let (Ty::Tuple(_), Some(extra)) = (self.input(), self.wired().nth(MAX_TUPLE))
            && self.wired().count() > 1
        {
            let message =
                format!("at most {MAX_TUPLE} inputs can differ in shape; group some in an array");
            return Err(Error::new(extra.name.span(), message));
        }
        Ok(self)
    }

    pub fn has_run_time_sizes(&self) -> bool {
        self.parameters.iter().any(|input| input.ty == Ty::Number || input.ty.has_dynamic_length())
    }

    /// The parameters that are inputs of the circuit, which sizes are not.
    pub fn wired(&self) -> impl Iterator<Item = &Parameter> {
        self.parameters.iter().filter(|parameter| parameter.ty != Ty::Number)
    }

    /// The shape of the circuit's inputs.
    pub fn input(&self) -> Ty {
        let shapes: Vec<Ty> = self.wired().map(|parameter| parameter.ty.clone()).collect();
        match &shapes[..] {
            [only] => only.clone(),
            [_, ..] if shapes.iter().all(|ty| *ty == Ty::Wire) => {
                Ty::list(Ty::Wire, Dim::Known(shapes.len()))
            }
            _ => Ty::Tuple(shapes),
        }
    }
}

fn require_shape(ty: &Ty, written: &syn::Type) -> syn::Result<()> {
    if ty.any(&|ty| *ty == Ty::Number) {
        let message = "a circuit carries only wires; write `Wire` in place of `usize`";
        return Err(Error::new_spanned(written, message));
    }
    Ok(())
}

/// A type as the user wrote it, in a program with these const parameters.
pub fn read_type(written: &syn::Type, generics: &[Ident]) -> syn::Result<Ty> {
    TypeReader { generics, lengths: None }.read(written)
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

struct TypeReader<'a> {
    generics: &'a [Ident],
    /// Where run-time lengths go, if they must be spliced in.
    lengths: Option<&'a mut Vec<TokenStream>>,
}

impl TypeReader<'_> {
    fn read(&mut self, written: &syn::Type) -> syn::Result<Ty> {
        let unknown = || {
            let message = "unknown type; use `Wire`, `[Wire; N]`, `&[Wire]`, `Vec<Wire>`, `Matrix`, a tuple, or `usize` for a size";
            Error::new_spanned(written, message)
        };
        let without_length = match written {
            syn::Type::Group(inner) => return self.read(&inner.elem),
            syn::Type::Paren(inner) => return self.read(&inner.elem),
            syn::Type::Reference(reference) if reference.mutability.is_none() => {
                return self.read(&reference.elem);
            }
            syn::Type::Tuple(tuple) if tuple.elems.len() > MAX_TUPLE => {
                return Err(long_tuple(tuple.paren_token.span.join()));
            }
            syn::Type::Tuple(tuple) => {
                return tuple
                    .elems
                    .iter()
                    .map(|part| self.read(part))
                    .collect::<Result<_, _>>()
                    .map(Ty::Tuple);
            }
            syn::Type::Array(array) => {
                let length = match (spliced(&array.len), &mut self.lengths) {
                    (Some(length), Some(lengths)) => {
                        lengths.push(length.clone());
                        Dim::Dynamic
                    }
                    _ => read_length(&array.len, self.generics)?,
                };
                return Ok(Ty::list(self.read(&array.elem)?, length));
            }
            syn::Type::Slice(slice) => Ty::list(self.read(&slice.elem)?, Dim::Dynamic),
            syn::Type::Path(path) => {
                let last = path.path.segments.last().ok_or_else(unknown)?;
                let argument = match &last.arguments {
                    syn::PathArguments::None => None,
                    syn::PathArguments::AngleBracketed(list) if list.args.len() == 1 => {
                        let syn::GenericArgument::Type(item) = &list.args[0] else {
                            return Err(unknown());
                        };
                        Some(self.read(item)?)
                    }
                    _ => return Err(unknown()),
                };
                match (last.ident.to_string().as_str(), argument) {
                    ("Wire", None) => return Ok(Ty::Wire),
                    ("usize", None) => return Ok(Ty::Number),
                    ("Vec", Some(item)) => Ty::list(item, Dim::Dynamic),
                    ("Matrix", None | Some(Ty::Wire)) => Ty::Matrix(Dim::Dynamic, Dim::Dynamic),
                    _ => return Err(unknown()),
                }
            }
            _ => return Err(unknown()),
        };
        if self.lengths.is_some() {
            let message =
                "this input needs a length, as in `[Wire; 3]`, `[Wire; #n]` or `[[Wire; #n]; #n]`";
            return Err(Error::new_spanned(written, message));
        }
        Ok(without_length)
    }
}

pub fn long_tuple(span: Span) -> Error {
    Error::new(span, format!("a tuple has at most {MAX_TUPLE} parts; use an array"))
}
