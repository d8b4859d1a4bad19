//! The bindings that the programs in `src/bin` share, and the placements of parts.

mod frame;
mod placement;

use std::path::PathBuf;

pub use frame::{Frame, cross};
pub use placement::placement;

/// The bindings of AP214.
pub mod ap214 {
    express_runtime::include_schema!("ap214");
}

/// The program's one argument. Without it, the program ends with its usage.
pub fn file_argument() -> PathBuf {
    let mut arguments = std::env::args_os().skip(1);
    let (Some(path), None) = (arguments.next(), arguments.next()) else {
        eprintln!("This program takes one argument, the path of a STEP file.");
        std::process::exit(2);
    };
    path.into()
}
