//! For `cargo xtask bench`: opens a model, runs the given phases on it, and prints the seconds that each took.

use std::time::Instant;

use ifc_schema::{ReadOptions, ValidateOptions};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [path, threads, phases @ ..] = &arguments[..] else {
        return Err("usage: time_model FILE THREADS [write|validate|save]...".into());
    };
    let (threads, start) = (threads.parse()?, Instant::now());
    let model = ifc_schema::open_with(path, ReadOptions::new().threads(threads))?;
    println!("open {}", start.elapsed().as_secs_f64());
    for phase in phases {
        let start = Instant::now();
        match phase.as_str() {
            "write" => model.write_normalized_to(std::fs::File::create(format!("{path}.out"))?)?,
            "save" => model.save_normalized(format!("{path}.out"))?,
            "validate" => drop(ifc_schema::validate(&model, ValidateOptions::new().threads(threads))),
            other => return Err(format!("there is no phase `{other}`").into()),
        }
        println!("{phase} {}", start.elapsed().as_secs_f64());
    }
    Ok(())
}
