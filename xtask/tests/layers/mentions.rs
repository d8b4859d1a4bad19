//! What a source file says about other modules, found in its tokens.

use std::path::Path;

use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

#[derive(Default)]
pub struct File {
    /// Its path below the folder that is being looked at, which is the root here.
    pub path: String,
    /// The first name of each path from the root, with its line.
    pub from_root: Vec<(String, usize)>,
    /// The structs, enums and functions that it declares.
    pub declared: Vec<String>,
    /// The types that it has an inherent `impl` for.
    pub extended: Vec<String>,
    /// The modules that lead from the crate to the root.
    way_to_root: Vec<String>,
}

/// The files below a folder of the workspace, without the one that declares the others.
pub fn files_in(folder: &str) -> Vec<File> {
    let root = Path::new("..").join(folder);
    let mut files = Vec::new();
    for path in express_support::files::files_below(&root, "rs").unwrap() {
        let name = path.strip_prefix(&root).unwrap().to_str().unwrap().replace('\\', "/");
        if name != "lib.rs" && name != "mod.rs" {
            files.push(File::scan(&name, &std::fs::read_to_string(&path).unwrap(), folder));
        }
    }
    files
}

impl File {
    pub fn scan(path: &str, text: &str, folder: &str) -> File {
        let way_to_root = folder.split('/').skip_while(|&name| name != "src").skip(1).map(String::from).collect();
        let mut file = File { path: path.to_owned(), way_to_root, ..File::default() };
        let depth = path.trim_end_matches("/mod.rs").split('/').count();
        file.scan_tokens(text.parse().unwrap(), depth, Nesting::Top);
        file
    }

    /// The module directly below the root that it is a part of.
    pub fn top_module(&self) -> &str {
        self.path.split(['/', '.']).next().unwrap()
    }

    /// `depth` is how many times `super` leads to the root.
    fn scan_tokens(&mut self, tokens: TokenStream, depth: usize, nesting: Nesting) {
        let tokens: Vec<_> = tokens.into_iter().collect();
        let word = |at: usize| match tokens.get(at) {
            Some(TokenTree::Group(_)) => "{".to_owned(),
            other => other.map_or(String::new(), ToString::to_string),
        };
        for (at, token) in tokens.iter().enumerate() {
            let [before, two_before] = [1, 2].map(|back| word(at.wrapping_sub(back)));
            let starts_path = word(at + 1) == ":";
            match token {
                // What `quote!` holds is the code of other crates.
                TokenTree::Group(_) if two_before == "quote" => {}
                TokenTree::Group(group) => {
                    self.scan_tokens(group.stream(), depth + usize::from(two_before == "mod"), Nesting::Inner);
                }
                // A macro's `$crate` paths are those of the code that it expands in.
                TokenTree::Ident(name) if name == "crate" && before != "$" && starts_path => {
                    let leads_to_root = (1..).zip(&self.way_to_root).all(|(step, name)| word(at + 3 * step) == *name);
                    self.add_path(tokens.get(at + 3 * (self.way_to_root.len() + 1)).filter(|_| leads_to_root));
                }
                TokenTree::Ident(name) if name == "super" && before != ":" && starts_path => {
                    let ups = (0..).take_while(|step| word(at + 3 * step) == "super").count();
                    self.add_path(tokens.get(at + 3 * ups).filter(|_| ups == depth));
                }
                TokenTree::Ident(name) if name == "struct" || name == "enum" => self.declared.push(word(at + 1)),
                TokenTree::Ident(name) if name == "fn" && nesting == Nesting::Top => self.declared.push(word(at + 1)),
                TokenTree::Ident(name) if name == "impl" && ["", "{", ";"].contains(&before.as_str()) => {
                    let header: Vec<_> = (at + 1..tokens.len()).map(word).take_while(|it| it != "{").collect();
                    self.extended.extend(extended_by(&header));
                }
                _ => {}
            }
        }
    }

    /// Notes what follows the `::` after the root.
    fn add_path(&mut self, next: Option<&TokenTree>) {
        match next {
            Some(TokenTree::Group(group)) if group.delimiter() == Delimiter::Brace => self.add_paths(group),
            Some(name) => self.from_root.push((name.to_string(), name.span().start().line)),
            None => {}
        }
    }

    fn add_paths(&mut self, list: &Group) {
        let tokens: Vec<_> = list.stream().into_iter().collect();
        for path in tokens.split(|token| token.to_string() == ",") {
            self.add_path(path.first());
        }
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Nesting {
    Top,
    Inner,
}

/// The type that an inherent `impl` with these words before its block is for.
fn extended_by(header: &[String]) -> Option<String> {
    if header.iter().any(|word| word == "for") {
        return None;
    }
    let mut open_brackets = 0;
    for word in header {
        open_brackets += i32::from(word == "<") - i32::from(word == ">");
        if open_brackets == 0 && word.starts_with(char::is_uppercase) {
            return Some(word.clone());
        }
    }
    None
}
