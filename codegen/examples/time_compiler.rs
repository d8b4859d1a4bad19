//! For `cargo xtask bench`: checks a schema, or with a folder also generates it, and prints the seconds taken.

use std::time::Instant;

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let start = Instant::now();
    match &arguments[..] {
        [schema] => {
            let checked = express_parser::check(express_parser::Sources::new().add_path(schema)?);
            std::mem::forget(checked.map_err(|_| "the schema has errors")?);
        }
        [schema, folder] => express_codegen::Config::new().file(schema).generate()?.write_to(folder)?,
        _ => return Err("usage: time_compiler SCHEMA [FOLDER]".into()),
    }
    println!("work {}", start.elapsed().as_secs_f64());
    Ok(())
}
