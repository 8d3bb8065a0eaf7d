//! The programs and types that one call of the macro knows: its own, and those fetched from elsewhere.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering};

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::Error;

use crate::check::{self, Callees};
use crate::failure::{Checked, Failure, Sort, fail_on};
use crate::hints;
use crate::input::{Invocation, path_key, unquoted};
use crate::ir::Program;
use crate::shadowing::{self, Evidence};
use crate::signature::Signature;
use crate::types::{self, Ty};
use crate::written::TypeReader;

/// What the paths in some program's text stand for, as identifiers of definitions.
pub type Links = BTreeMap<String, String>;

struct Definition {
    text: TokenStream,
    item: syn::Item,
    links: Rc<Links>,
    /// The links that checking it has followed.
    calls: RefCell<Links>,
}

#[derive(Default)]
pub struct Library {
    definitions: HashMap<String, Definition>,
    /// `None` while a program is being checked.
    checked: RefCell<HashMap<String, Option<Checked<Rc<Program>>>>>,
    /// The types that are being read.
    reading: RefCell<Vec<String>>,
    /// The identifiers of the invocation's own items.
    pub own: Vec<String>,
    links: Rc<Links>,
    /// The names that the invocation's own text calls as built-in transformers.
    built_ins: RefCell<Vec<syn::Ident>>,
}

/// A name that no other program has, in this crate or another.
fn fresh_identifier(name: &syn::Ident) -> String {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    let mut hasher = DefaultHasher::new();
    let package = ["CARGO_PKG_NAME", "CARGO_PKG_VERSION", "CARGO_CRATE_NAME"]
        .map(|key| std::env::var(key).ok());
    let place = name.span().unwrap().file();
    (package, place, name.to_string(), COUNT.fetch_add(1, Ordering::Relaxed)).hash(&mut hasher);
    format!("__slp_{:016x}", hasher.finish())
}

impl Library {
    pub fn new(invocation: &Invocation) -> syn::Result<Self> {
        let mut library = Self::default();
        let mut links = Links::new();
        for (path, source) in &invocation.imports {
            links.insert(path.clone(), library.import(source)?);
        }
        let mut own = Vec::new();
        for text in invocation.items().filter(|_| !invocation.is_expression()) {
            let item = parse_item(&text)?;
            let name = name_of(&item);
            let identifier = fresh_identifier(name);
            if links.insert(name.to_string(), identifier.clone()).is_some() {
                return Err(Error::new(
                    name.span(),
                    format!("two items are named `{name}`; rename one"),
                ));
            }
            own.push((identifier, text, item));
        }
        library.links = Rc::new(links);
        for (identifier, text, item) in own {
            library.own.push(identifier.clone());
            let (links, calls) = (library.links.clone(), RefCell::default());
            library.definitions.insert(identifier, Definition { text, item, links, calls });
        }
        Ok(library)
    }

    /// Reads what [`Library::export`] wrote, and returns the identifier of the program exported.
    fn import(&mut self, source: &TokenStream) -> syn::Result<String> {
        let malformed =
            || Error::new(Span::call_site(), "this is not the source of an `slp!` program");
        let tokens: Vec<TokenTree> = source.clone().into_iter().collect();
        for entry in tokens.chunks(3) {
            let [identifier, TokenTree::Group(text), TokenTree::Group(links)] = entry else {
                return Err(malformed());
            };
            let links: Vec<String> =
                links.stream().into_iter().map(|token| unquoted(&token)).collect();
            let links = links.chunks_exact(2).map(|link| (link[0].clone(), link[1].clone()));
            let (text, links, calls) =
                (text.stream(), Rc::new(links.collect()), RefCell::default());
            let item = parse_item(&text)?;
            self.definitions.insert(unquoted(identifier), Definition { text, item, links, calls });
        }
        tokens.first().map(unquoted).ok_or_else(malformed)
    }

    /// The text of a checked program and of all that it calls.
    pub fn export(&self, identifier: &str) -> TokenStream {
        let mut reached = vec![identifier.to_owned()];
        let mut source = TokenStream::new();
        let mut done = 0;
        while let Some(identifier) = reached.get(done) {
            let Definition { text, calls, .. } = &self.definitions[identifier];
            let calls = calls.borrow();
            let (paths, callees) = (calls.keys(), calls.values());
            source.extend(quote!(#identifier {#text} [#(#paths #callees)*]));
            for callee in calls.values() {
                if !reached.contains(callee) {
                    reached.push(callee.clone());
                }
            }
            done += 1;
        }
        source
    }

    /// Items that make the compiler confirm that no program was taken for a built-in.
    pub fn confirmations(&self) -> TokenStream {
        self.built_ins.borrow().iter().map(shadowing::confirmation).collect()
    }

    pub fn item(&self, identifier: &str) -> &syn::Item {
        &self.definitions[identifier].item
    }

    /// The type that an item defines. If it is a struct, generated code calls it by this path, or else
    /// by its name.
    pub fn ty(&self, identifier: &str, path: Option<TokenStream>) -> Checked<Ty> {
        if self.reading.borrow().iter().any(|outer| outer == identifier) {
            let name = name_of(self.item(identifier));
            return fail_on(name, format!("`{name}` contains itself, but a circuit is finite"));
        }
        self.reading.borrow_mut().push(identifier.to_owned());
        let named = |path: &syn::Path| self.named_type(Some(identifier), path);
        let mut reader = TypeReader::new(&[], &named);
        let (name, is_guessed) = (name_of(self.item(identifier)), path.is_none());
        let path = path.unwrap_or_else(|| quote!(#name));
        let ty = match self.item(identifier) {
            syn::Item::Struct(item) => {
                let identifier = identifier.to_owned();
                reader.structure(item, types::Definition { identifier, path, is_guessed })
            }
            syn::Item::Type(item) => reader.alias(item),
            _ => fail_on(path, "this is a program, not a type"),
        };
        self.reading.borrow_mut().pop();
        ty
    }

    fn is_fetched(&self, caller: Option<&str>) -> bool {
        caller.is_some_and(|caller| !self.own.iter().any(|own| own == caller))
    }

    /// The identifier of what a path names inside `caller`.
    fn follow(&self, caller: Option<&str>, path: &syn::Path, sort: Sort) -> Checked<String> {
        let caller = caller.map(|identifier| &self.definitions[identifier]);
        let key = path_key(path);
        let Some(identifier) = caller.map_or(&self.links, |caller| &caller.links).get(&key) else {
            return match hints::unresolvable(path, sort) {
                Some(mistake) => fail_on(path, mistake),
                None => Err(Failure::Unfetched(path.clone(), sort)),
            };
        };
        if let Some(caller) = caller {
            caller.calls.borrow_mut().insert(key, identifier.clone());
        }
        Ok(identifier.clone())
    }

    /// Checks one of the invocation's own programs.
    pub fn program(&self, identifier: &str) -> Checked<Rc<Program>> {
        self.check_once(identifier).expect("no program is being checked")
    }

    fn check_once(&self, identifier: &str) -> Option<Checked<Rc<Program>>> {
        if let Some(state) = self.checked.borrow().get(identifier) {
            return state.clone();
        }
        let syn::Item::Fn(syn::ItemFn { sig, block, .. }) = self.item(identifier) else {
            unreachable!("only functions are checked")
        };
        self.checked.borrow_mut().insert(identifier.to_owned(), None);
        let named = |path: &syn::Path| self.named_type(Some(identifier), path);
        let program = Signature::of_function(sig, &named).and_then(|signature| {
            check::program(self, Some(identifier), signature, &block.stmts, sig.ident.span())
                .map(Rc::new)
        });
        self.checked.borrow_mut().insert(identifier.to_owned(), Some(program.clone()));
        Some(program)
    }
}

impl Callees for Library {
    fn is_shadowed(&self, caller: Option<&str>, name: &syn::Ident) -> bool {
        // A fetched program comes with a link for each program that it calls.
        if let Some(fetched) = caller.filter(|_| self.is_fetched(caller)) {
            return self.definitions[fetched].links.contains_key(&name.to_string());
        }
        let mut built_ins = self.built_ins.borrow_mut();
        if built_ins.contains(name) {
            return false;
        }
        if self.links.contains_key(&name.to_string())
            || Evidence::of(name).is_some_and(|evidence| evidence.may_be_ours)
        {
            return true;
        }
        built_ins.push(name.clone());
        false
    }

    fn callee(&self, caller: Option<&str>, path: &syn::Path) -> Checked<Rc<Program>> {
        let (identifier, key) = (self.follow(caller, path, Sort::Program)?, path_key(path));
        if !matches!(self.item(&identifier), syn::Item::Fn(_)) {
            return fail_on(
                path,
                format!("`{key}` is a type; make a struct as `{key} {{ field: … }}`"),
            );
        }
        self.check_once(&identifier).unwrap_or_else(|| {
            fail_on(
                path,
                format!("`{key}` calls itself, but a circuit cannot recurse; use a `for` loop"),
            )
        })
    }

    fn named_type(&self, caller: Option<&str>, path: &syn::Path) -> Checked<Ty> {
        let identifier = self.follow(caller, path, Sort::Type)?;
        // A path in a fetched text means nothing here.
        self.ty(&identifier, (!self.is_fetched(caller)).then(|| quote!(#path)))
    }
}

pub fn name_of(item: &syn::Item) -> &syn::Ident {
    match item {
        syn::Item::Fn(function) => &function.sig.ident,
        syn::Item::Struct(structure) => &structure.ident,
        syn::Item::Type(alias) => &alias.ident,
        _ => unreachable!("no other item is parsed"),
    }
}

fn parse_item(text: &TokenStream) -> syn::Result<syn::Item> {
    let expected = "expected inputs, as in `slp!(<x, y> x * y)`, or functions, as in `fn square(x: Wire) -> Wire { x * x }`";
    let is_keyword = |token| matches!(token, TokenTree::Ident(word) if ["fn", "struct", "type"].iter().any(|keyword| word == keyword));
    match syn::parse2(text.clone()) {
        Ok(item @ (syn::Item::Fn(_) | syn::Item::Struct(_) | syn::Item::Type(_))) => Ok(item),
        Ok(other) => Err(Error::new_spanned(
            other,
            "the items of `slp!` are `fn` with a body, `struct` and `type`; move this one out",
        )),
        Err(error) if text.clone().into_iter().any(is_keyword) => Err(error),
        Err(error) => Err(Error::new(error.span(), expected)),
    }
}
