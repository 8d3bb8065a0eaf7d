//! Whether a name such as `determinant` is the user's program or the built-in transformer.
//!
//! A macro cannot ask whether a name is in scope. Nor can the prelude supply a default: Rust calls
//! a macro's path ambiguous if it is both glob-imported and defined by another macro. So the text
//! of the calling file decides, in the user's favour where it leaves a doubt, and the compiler
//! confirms each choice of a built-in.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// What the file that uses a name shows of its meaning.
#[derive(Default)]
pub struct Evidence {
    /// The file may define or import an item of `slp!` that has this name.
    pub may_be_ours: bool,
    /// It has a glob import that is unlikely to bring one, but could.
    has_other_globs: bool,
    /// It defines an ordinary Rust item of this name.
    pub is_rust: bool,
}

impl Evidence {
    /// `None` if the use is not in a file that can be read, or is in a comment there.
    pub fn of(name: &Ident) -> Option<Self> {
        let text = std::fs::read_to_string(name.span().unwrap().local_file()?).ok()?;
        let (words, name) = (words(&text), name.to_string());
        let mut evidence = words.contains(&name.as_str()).then(Self::default)?;
        // For each open brace, whether it lies in a call of the macro.
        let mut braces: Vec<bool> = Vec::new();
        for (place, &word) in words.iter().enumerate() {
            let (rest, is_inside) = (&words[place + 1..], braces.last() == Some(&true));
            let until = |end| rest.split(move |word| *word == end).next().unwrap_or_default();
            match word {
                "{" => braces.push(is_inside || words[..place].ends_with(&["slp", "!"])),
                "}" => drop(braces.pop()),
                "fn" | "struct" | "type" if rest.first() == Some(&name.as_str()) => {
                    let is_ours = is_inside || word == "fn" && may_be_program(until("{"));
                    evidence.may_be_ours |= is_ours;
                    evidence.is_rust |= !is_ours;
                }
                "use" if may_import(until(";")) => {
                    let (tree, is_nested) = (until(";"), !braces.is_empty());
                    evidence.may_be_ours |=
                        tree.contains(&name.as_str()) || has_glob(tree, is_nested);
                    evidence.has_other_globs |= tree.contains(&"prelude") && tree.contains(&"*");
                }
                _ => {}
            }
        }
        Some(evidence)
    }

    /// Whether only a macro from another file could have defined an item of this name.
    pub fn rules_out(&self) -> bool {
        !self.may_be_ours && !self.has_other_globs
    }
}

/// Identifiers and single signs, without line comments.
fn words(text: &str) -> Vec<&str> {
    let mut words = Vec::new();
    for line in text.lines() {
        let mut rest = line.trim_start();
        while let Some(first) = rest.chars().next().filter(|_| !rest.starts_with("//")) {
            let end = rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len());
            let (word, tail) = rest.split_at(end.max(first.len_utf8()));
            words.push(word);
            rest = tail.trim_start();
        }
    }
    words
}

/// Whether the words after `fn` can be those of a program, and not just of a Rust function.
fn may_be_program(signature: &[&str]) -> bool {
    let has = |word| signature.contains(&word);
    (has("Wire") || has("Matrix") || has("$")) && !has("Circuit")
}

/// Whether the words after `use` can bring in an item of `slp!`.
fn may_import(tree: &[&str]) -> bool {
    let is_sign = |word: &&str| word.chars().all(|c| !c.is_alphanumeric() && c != '_');
    // Prose in a string or a block comment has other signs than these.
    !tree.iter().any(|word| is_sign(word) && !":{},*$#".contains(word))
        && !matches!(
            tree.first(),
            Some(&("std" | "core" | "straightline" | "straightline_circuits"))
        )
}

fn has_glob(tree: &[&str], is_nested: bool) -> bool {
    tree.windows(4).any(|window| match window {
        // The parent of an inline module is in this file.
        ["super", _, _, "*"] => !is_nested || tree.len() > 4,
        [module, _, _, "*"] => *module != "prelude" && !module.starts_with(char::is_uppercase),
        _ => false,
    })
}

/// An item that does not compile if a program of this name is in scope after all.
///
/// The import always finds the macro, and with it any function of the name. Only a program has a
/// module of that name too, which then hides the outer `slp_probe`.
pub fn confirmation(name: &Ident) -> TokenStream {
    let message = format!(
        "a program named `{name}` is in scope; import it by name to call it, or write `.{name}(…)` for the built-in"
    );
    let check = quote_spanned!(name.span()=> ::core::assert!(!SLP_IS_PROGRAM, #message));
    // An import must not see a local variable of the same name.
    let name = Ident::new(&name.to_string(), Span::mixed_site());
    quote! {
        #[allow(unused, clippy::all, clippy::pedantic)]
        const _: () = {
            const SLP_IS_PROGRAM: bool = false;
            mod slp_probe {}
            {
                macro_rules! #name { () => {}; }
                use #name as slp_probe;
                {
                    use slp_probe::*;
                    #check
                }
            }
        };
    }
}
