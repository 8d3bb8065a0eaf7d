//! Whether a name such as `determinant` is the user's program or the built-in transformer.
//!
//! A macro cannot ask whether a name is in scope. Nor can the prelude supply a default: Rust calls
//! a macro's path ambiguous if it is both glob-imported and defined by another macro. So the text
//! of the calling file decides, in the user's favour where it leaves a doubt, and the compiler
//! confirms each choice of a built-in.

use proc_macro2::{Ident, Span, TokenStream};
use quote::{quote, quote_spanned};

/// Whether the file that has this call may define or import a program of its name.
pub fn may_be_in_scope(name: &Ident) -> bool {
    let file = name.span().unwrap().local_file();
    let Some(text) = file.and_then(|path| std::fs::read_to_string(path).ok()) else { return false };
    let words = words(&text);
    let name = name.to_string();
    let mut depth = 0_usize;
    for (place, &word) in words.iter().enumerate() {
        let rest = &words[place + 1..];
        let until = |end| rest.split(move |word| *word == end).next().unwrap_or_default();
        match word {
            "{" => depth += 1,
            "}" => depth = depth.saturating_sub(1),
            "fn" if defines(until("{"), &name) => return true,
            "use" if imports(until(";"), &name, depth > 0) => return true,
            _ => {}
        }
    }
    false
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
fn defines(signature: &[&str], name: &str) -> bool {
    let has = |word| signature.contains(&word);
    signature.first() == Some(&name)
        && (has("Wire") || has("Matrix") || has("$"))
        && !has("Circuit")
}

/// Whether the words after `use` can bring in the name.
fn imports(tree: &[&str], name: &str, is_nested: bool) -> bool {
    let is_sign = |word: &&str| word.chars().all(|c| !c.is_alphanumeric() && c != '_');
    // Prose in a string or a block comment has other signs than these.
    if tree.iter().any(|word| is_sign(word) && !":{},*$#".contains(word)) {
        return false;
    }
    if matches!(tree.first(), Some(&("std" | "core" | "straightline" | "straightline_circuits"))) {
        return false;
    }
    let has_glob = tree.windows(4).any(|window| match window {
        // The parent of an inline module is in this file.
        ["super", _, _, "*"] => !is_nested || tree.len() > 4,
        [module, _, _, "*"] => *module != "prelude" && !module.starts_with(char::is_uppercase),
        _ => false,
    });
    has_glob || tree.contains(&name)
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
