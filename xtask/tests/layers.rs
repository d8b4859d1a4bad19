//! Inside a crate, a module uses only the layers below it. `docs/architecture.md` says what each is for.

use std::collections::BTreeMap;
use std::path::Path;

use proc_macro2::{Delimiter, TokenStream, TokenTree};

/// From the bottom. The modules of one layer may not use each other.
const CRATES: [(&str, &str); 5] = [
    ("runtime/src", "base < schema < store < eval formats < query validate < model < typed < cli"),
    ("codegen/src", "error settings names print < docs concepts generated < lower < code < emit < config"),
    (
        "express-parser/src",
        "source stack symbol < diagnostic < lexer ir < ast lexemes < parser < resolve < check < stages",
    ),
    ("tools/src", "error < format xsd < flatten"),
    ("cli/src/diff", "change < code types < entities < declarations"),
];

/// These add methods to the types of lower layers, for users and for generated code. Methods need no import, so
/// anywhere else they would let a lower layer call upward unseen.
const FACADES: [&str; 2] = ["model", "typed"];

/// What one file says about other modules.
#[derive(Default)]
struct Mentions {
    /// The first name of each path from the root, with its line.
    modules: Vec<(String, usize)>,
    declared: Vec<String>,
    /// The types that have an inherent `impl`.
    extended: Vec<String>,
}

impl Mentions {
    /// `depth` is how many times `super` leads to the root, and `root` whether `crate` does too.
    fn scan(&mut self, tokens: TokenStream, depth: usize, root: &str) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let word = |at: usize| {
            tokens
                .get(at)
                .map_or(String::new(), |it| if let TokenTree::Group(_) = it { "{".into() } else { it.to_string() })
        };
        for (at, token) in tokens.iter().enumerate() {
            let before = word(at.wrapping_sub(1));
            match token {
                TokenTree::Group(group) => {
                    self.scan(group.stream(), depth + usize::from(word(at.wrapping_sub(2)) == "mod"), root)
                }
                // A macro's `$crate` paths are those of the code that it expands in.
                TokenTree::Ident(name) if name == root && before != "$" && word(at + 1) == ":" => {
                    self.add(tokens.get(at + 3))
                }
                TokenTree::Ident(name) if name == "super" && before != ":" && word(at + 1) == ":" => {
                    let ups = (0..).take_while(|step| word(at + 3 * step) == "super").count();
                    self.add(tokens.get(at + 3 * ups).filter(|_| ups == depth));
                }
                TokenTree::Ident(name) if name == "struct" || name == "enum" => self.declared.push(word(at + 1)),
                TokenTree::Ident(name) if name == "impl" && ["", "{", ";"].contains(&&*before) => {
                    let header: Vec<_> = (at + 1..tokens.len()).map(word).take_while(|it| it != "{").collect();
                    let mut nesting = 0;
                    let mut outer = header.iter().filter(|it| {
                        nesting += i32::from(*it == "<") - i32::from(*it == ">");
                        nesting == 0 && it.starts_with(char::is_uppercase)
                    });
                    self.extended.extend(outer.next().filter(|_| !header.iter().any(|it| it == "for")).cloned());
                }
                _ => {}
            }
        }
    }

    fn add(&mut self, next: Option<&TokenTree>) {
        match next {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => {
                let tokens: Vec<_> = group.stream().into_iter().collect();
                tokens.split(|it| it.to_string() == ",").for_each(|path| self.add(path.first()));
            }
            Some(name) => self.modules.push((name.to_string(), name.span().start().line)),
            None => {}
        }
    }
}

/// `files` has each file's path below the root, and its text.
fn faults(layers: &str, is_crate: bool, files: &[(String, String)]) -> Vec<String> {
    let levels: BTreeMap<_, _> = layers
        .split('<')
        .zip(0..)
        .flat_map(|(layer, level)| layer.split_whitespace().map(move |it| (it, level)))
        .collect();
    let (mut faults, mut scanned) = (Vec::new(), Vec::new());
    for (path, text) in files.iter().filter(|(path, _)| path != "lib.rs" && path != "mod.rs") {
        let parts: Vec<_> = path.trim_end_matches(".rs").trim_end_matches("/mod").split('/').collect();
        let mut mentions = Mentions::default();
        mentions.scan(without_templates(text.parse().unwrap()), parts.len(), if is_crate { "crate" } else { "" });
        scanned.push((path, parts[0], mentions));
    }
    for (path, own, mentions) in &scanned {
        let Some(level) = levels.get(own) else {
            faults.push(format!("{path}: `{own}` has no layer"));
            continue;
        };
        for (module, line) in mentions.modules.iter().filter(|(module, _)| module != own) {
            if levels.get(module.as_str()).is_none_or(|other| other >= level) {
                faults.push(format!("{path}:{line}: `{own}` uses `{module}`, which is no module below it"));
            }
        }
        for name in mentions.extended.iter().filter(|_| !FACADES.contains(own)) {
            let homes: Vec<_> = scanned.iter().filter(|it| it.2.declared.contains(name)).map(|it| it.1).collect();
            if !homes.is_empty() && !homes.contains(own) {
                faults.push(format!("{path}: `{own}` adds methods to `{name}` of `{}`", homes[0]));
            }
        }
    }
    faults
}

/// What `quote!` holds is the code of other crates.
fn without_templates(tokens: TokenStream) -> TokenStream {
    let mut kept: Vec<TokenTree> = Vec::new();
    for token in tokens {
        match token {
            TokenTree::Group(_) if matches!(&kept[..], [.., TokenTree::Ident(name), _] if name == "quote") => {}
            TokenTree::Group(group) => {
                kept.push(proc_macro2::Group::new(group.delimiter(), without_templates(group.stream())).into())
            }
            other => kept.push(other),
        }
    }
    kept.into_iter().collect()
}

#[test]
fn every_module_uses_only_those_below_it() {
    for (folder, layers) in CRATES {
        let root = Path::new("..").join(folder);
        let read = |path: std::path::PathBuf| {
            let name = path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
            (name, std::fs::read_to_string(&path).unwrap())
        };
        let files: Vec<_> = express_support::files::files_below(&root, "rs").unwrap().into_iter().map(read).collect();
        let faults = faults(layers, folder.ends_with("src"), &files);
        assert!(files.len() > 4 && faults.is_empty(), "in {folder}:\n{}", faults.join("\n"));
    }
}

#[test]
fn every_way_upward_is_found() {
    let count = |path: &str, text: &str| {
        let files = [(path, text), ("low/types.rs", "struct Low;")].map(|(path, text)| (path.into(), text.into()));
        faults("low < left right < top", true, &files).len()
    };
    for upward in [
        "use crate::top::Thing;",
        "use crate::{low::A, top::{B, C}};",
        "fn f() { crate::right::g() }",
        "use crate::ReExported;",
        "use super::super::top;",
        "use crate::*;",
        "impl<T> Low<T> {}",
    ] {
        assert_eq!(count("left/file.rs", upward), 1, "{upward}");
    }
    assert_eq!(count("new.rs", ""), 1);
    assert_eq!(count("left/file.rs", "use {crate::low::A, super::B}; pub(crate) fn f() {} impl Tr for Low {}"), 0);
}
