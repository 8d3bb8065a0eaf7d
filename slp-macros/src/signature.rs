//! A program's parameters and result.

use proc_macro2::TokenStream;
use syn::parse::{ParseStream, Parser};
use syn::{Error, Ident, Token};

use crate::failure::{Checked, fail, fail_on};
use crate::types::{Dim, Ty};
use crate::written::{MAX_TUPLE, Named, TypeReader};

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
    pub fn of_function(function: &syn::Signature, named: Named) -> Checked<Self> {
        if function.constness.is_some()
            || function.asyncness.is_some()
            || function.abi.is_some()
            || function.generics.where_clause.is_some()
            || !matches!(function.safety, syn::Safety::Default)
        {
            let message = "a program is a plain `fn`, without qualifiers or a `where` clause";
            return fail(function.ident.span(), message);
        }
        let generics = function.generics.params.iter().map(|generic| match generic {
            syn::GenericParam::Const(generic) if TypeReader::new(&[], named).read(&generic.ty).is_ok_and(|ty| ty == Ty::Number) => {
                Ok(generic.ident.clone())
            }
            other => Err(Error::new_spanned(
                other,
                "a program is generic only in sizes, as in `const N: usize`; it runs in any ring already",
            )),
        });
        let generics = generics.collect::<syn::Result<Vec<_>>>()?;
        let (mut parameters, mut reader) = (Vec::new(), TypeReader::new(&generics, named));
        for input in &function.inputs {
            let name_it = "write a parameter as `name: Type`, and take it apart with `let`";
            let syn::FnArg::Typed(input) = input else {
                return fail_on(input, name_it);
            };
            let syn::Pat::Ident(name) = &*input.pat else {
                return fail_on(&input.pat, name_it);
            };
            let ty = match reader.read(&input.ty)? {
                Ty::Number => Ty::Number,
                _ => reader.shape(&input.ty)?,
            };
            parameters.push(Parameter {
                name: name.ident.clone(),
                mutable: name.mutability.is_some(),
                ty,
            });
        }
        let syn::ReturnType::Type(_, written) = &function.output else {
            let message = "a program needs a result type, such as `-> Wire` or `-> [Wire; 2]`";
            return fail(function.ident.span(), message);
        };
        let result = reader.shape(written)?;
        Self { generics, parameters, result: Some(result), spliced_lengths: Vec::new() }.validated()
    }

    /// The signature and the body of `<x, y: [Wire; 2]> …`.
    pub fn of_expression(text: TokenStream, named: Named) -> Checked<(Self, Vec<syn::Stmt>)> {
        let parse = |input: ParseStream| {
            let mut inputs: Vec<(Ident, bool, Option<syn::Type>)> = Vec::new();
            input.parse::<Token![<]>()?;
            while !input.peek(Token![>]) {
                let mutable = input.parse::<Option<Token![mut]>>()?.is_some();
                let name = input.parse()?;
                let is_typed = input.parse::<Option<Token![:]>>()?.is_some();
                inputs.push((name, mutable, is_typed.then(|| input.parse()).transpose()?));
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
            Ok((inputs, syn::Block::parse_within(input)?))
        };
        let (inputs, body) = parse.parse2(text)?;
        let (mut parameters, mut spliced_lengths) = (Vec::new(), Vec::new());
        let mut reader = TypeReader::new(&[], named);
        reader.lengths = Some(&mut spliced_lengths);
        for (name, mutable, written) in inputs {
            let ty = written.map_or(Ok(Ty::Wire), |written| reader.shape(&written))?;
            parameters.push(Parameter { name, mutable, ty });
        }
        let signature = Self { generics: Vec::new(), parameters, result: None, spliced_lengths };
        Ok((signature.validated()?, body))
    }

    fn validated(self) -> Checked<Self> {
        let mut seen = std::collections::HashSet::new();
        for name in self.generics.iter().chain(self.parameters.iter().map(|input| &input.name)) {
            if !seen.insert(name) {
                return fail(name.span(), format!("two inputs are named `{name}`; rename one"));
            }
        }
        if let (Ty::Tuple(_), Some(extra)) = (self.input(), self.wired().nth(MAX_TUPLE))
            && self.wired().count() > 1
        {
            let message =
                format!("at most {MAX_TUPLE} inputs can differ in shape; group some in an array");
            return fail(extra.name.span(), message);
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
