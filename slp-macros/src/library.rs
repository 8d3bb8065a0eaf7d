//! The programs that one call of the macro knows: its own, and those fetched from elsewhere.

use std::cell::RefCell;
use std::collections::{BTreeMap, HashMap};
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;
use std::sync::atomic::{AtomicUsize, Ordering};

use proc_macro2::{Span, TokenStream, TokenTree};
use quote::quote;
use syn::Error;

use crate::check::{self, Callees, Checked, Failure};
use crate::input::{Invocation, path_key, unquoted};
use crate::ir::Program;
use crate::shadowing;
use crate::signature::Signature;

/// What the paths in some program's text stand for, as identifiers of definitions.
pub type Links = BTreeMap<String, String>;

struct Definition {
    text: TokenStream,
    function: syn::ItemFn,
    links: Rc<Links>,
    /// The links that checking it has followed.
    calls: RefCell<Links>,
}

#[derive(Default)]
pub struct Library {
    definitions: HashMap<String, Definition>,
    /// `None` while a program is being checked.
    checked: RefCell<HashMap<String, Option<Checked<Rc<Program>>>>>,
    /// The identifiers of the invocation's own functions.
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
        for text in invocation.functions().filter(|_| !invocation.is_expression()) {
            let function = parse_function(&text)?;
            let name = &function.sig.ident;
            let identifier = fresh_identifier(name);
            if links.insert(name.to_string(), identifier.clone()).is_some() {
                return Err(Error::new(
                    name.span(),
                    format!("two programs are named `{name}`; rename one"),
                ));
            }
            own.push((identifier, text, function));
        }
        library.links = Rc::new(links);
        for (identifier, text, function) in own {
            library.own.push(identifier.clone());
            let (links, calls) = (library.links.clone(), RefCell::default());
            library.definitions.insert(identifier, Definition { text, function, links, calls });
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
            let function = parse_function(&text)?;
            self.definitions
                .insert(unquoted(identifier), Definition { text, function, links, calls });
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

    pub fn function(&self, identifier: &str) -> &syn::ItemFn {
        &self.definitions[identifier].function
    }

    /// Checks one of the invocation's own programs.
    pub fn program(&self, identifier: &str) -> Checked<Rc<Program>> {
        self.check_once(identifier).expect("no program is being checked")
    }

    fn check_once(&self, identifier: &str) -> Option<Checked<Rc<Program>>> {
        if let Some(state) = self.checked.borrow().get(identifier) {
            return state.clone();
        }
        self.checked.borrow_mut().insert(identifier.to_owned(), None);
        let syn::ItemFn { sig, block, .. } = self.function(identifier);
        let program = Signature::of_function(sig).map_err(Failure::from).and_then(|signature| {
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
        if let Some(fetched) = caller.filter(|caller| !self.own.iter().any(|own| own == caller)) {
            return self.definitions[fetched].links.contains_key(&name.to_string());
        }
        let mut built_ins = self.built_ins.borrow_mut();
        if built_ins.contains(name) {
            return false;
        }
        if self.links.contains_key(&name.to_string()) || shadowing::may_be_in_scope(name) {
            return true;
        }
        built_ins.push(name.clone());
        false
    }

    fn callee(&self, caller: Option<&str>, path: &syn::Path) -> Checked<Rc<Program>> {
        let caller = caller.map(|identifier| &self.definitions[identifier]);
        let key = path_key(path);
        let Some(identifier) = caller.map_or(&self.links, |caller| &caller.links).get(&key) else {
            return Err(Failure::Unfetched(path.clone()));
        };
        if let Some(caller) = caller {
            caller.calls.borrow_mut().insert(key.clone(), identifier.clone());
        }
        self.check_once(identifier).unwrap_or_else(|| {
            let message =
                format!("`{key}` calls itself, but a circuit cannot recurse; use a `for` loop");
            Err(Error::new_spanned(path, message).into())
        })
    }
}

fn parse_function(text: &TokenStream) -> syn::Result<syn::ItemFn> {
    syn::parse2(text.clone()).map_err(|error| {
        let is_fn = |token| matches!(token, TokenTree::Ident(word) if word == "fn");
        if text.clone().into_iter().any(is_fn) {
            return error;
        }
        let message = "expected inputs, as in `slp!(<x, y> x * y)`, or functions, as in `fn square(x: Wire) -> Wire { x * x }`";
        Error::new(error.span(), message)
    })
}
