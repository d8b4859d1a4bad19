//! Parses the Rust that users give to `Config`, so that a slip is reported there and not in the generated files.

use proc_macro2::TokenStream;
use syn::parse::Parser;

use crate::error::Error;

/// A path without generic arguments, such as that of a derive or of the runtime.
pub(crate) struct RustPath {
    pub tokens: TokenStream,
    pub last_segment: String,
}

/// Parses the path `text`, which is the value of `option`.
pub(super) fn parse_path(option: &str, text: &str) -> Result<RustPath, Error> {
    let invalid = |cause: &str| Error::in_option(option, format!("`{text}` is not a Rust path: {cause}"));
    let tokens: TokenStream = text.parse().map_err(|_| invalid(NO_TOKENS))?;
    let path = syn::Path::parse_mod_style.parse2(tokens.clone()).map_err(|cause| invalid(&cause.to_string()))?;
    let last_segment = path.segments.last().map(|segment| segment.ident.to_string()).unwrap_or_default();
    Ok(RustPath { tokens, last_segment })
}

/// Checks that `text`, which is the value of `option`, consists of outer attributes and doc comments.
pub(super) fn check_attributes(option: &str, text: &str) -> Result<(), Error> {
    let invalid = |cause: &str| {
        Error::in_option(option, format!("`{text}` is not an attribute such as `#[derive(Default)]`: {cause}"))
    };
    let tokens: TokenStream = text.parse().map_err(|_| invalid(NO_TOKENS))?;
    syn::Attribute::parse_outer.parse2(tokens).map_err(|cause| invalid(&cause.to_string()))?;
    Ok(())
}

/// The cause to give for text that cannot be split into tokens. The lexer's own error names none.
const NO_TOKENS: &str = "a bracket or a quote has no partner, or a character is not allowed";
