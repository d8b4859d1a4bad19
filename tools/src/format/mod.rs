//! One layout for every schema.
//!
//! ```text
//! bytes -> text -> tokens and remarks -> a line for each statement -> long lines broken -> bytes
//! ```

mod encoding;
mod lines;
mod lists;
mod measure;
mod wrap;

use express_parser::Sources;

use crate::error::Error;

/// Lays out the schemas in a file. `name` is what diagnostics call it.
///
/// Every token and remark stays, reserved words become capitals, and the encoding and line ends are those of
/// `contents`. A remark keeps to its own line, or to the end of the line of the token before it.
///
/// # Errors
/// The text has a syntax error.
pub fn format(name: &str, contents: &[u8]) -> Result<Vec<u8>, Error> {
    Error::unless_clean(express_parser::check_syntax(Sources::new().add(name, contents)))?;
    let (text, encoding) = encoding::decode(contents);
    Ok(encoding.encode(&lay_out(&text)))
}

/// Lays out text that has `\n` line ends and no syntax error.
pub(crate) fn lay_out(text: &str) -> String {
    let mut out = String::with_capacity(text.len());
    for line in lines::split(text) {
        wrap::write(&line, &mut out);
    }
    out
}
