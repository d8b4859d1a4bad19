//! For `cargo xtask bench`: opens a model, runs the given phases on it, and prints the seconds that each took.

use std::time::Instant;

use ifc_schema::{ReadOptions, ValidateOptions, edit, properties};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let arguments: Vec<_> = std::env::args().skip(1).collect();
    let [path, threads, phases @ ..] = &arguments[..] else {
        return Err(
            "usage: time_model FILE THREADS [write|xml|validate|normative|save|properties|extract|remove]...".into()
        );
    };
    let (threads, start) = (threads.parse()?, Instant::now());
    let mut model = ifc_schema::open_with(path, ReadOptions::new().threads(threads))?;
    println!("open {}\ninstances {}", start.elapsed().as_secs_f64(), model.len());
    for phase in phases {
        let start = Instant::now();
        match phase.as_str() {
            "write" => model.write_normalized_to(std::fs::File::create(format!("{path}.out"))?)?,
            "save" => model.save_normalized(format!("{path}.out"))?,
            "validate" => drop(ifc_schema::validate(&model, ValidateOptions::new().threads(threads))),
            #[cfg(feature = "normative")]
            "normative" => {
                let checks = ifc_schema::normative::checks();
                drop(ifc_schema::validate(&model, ValidateOptions::new().threads(threads).checks(checks)));
            }
            #[cfg(feature = "cli")]
            "xml" => drop(model.write_xml_to(std::fs::File::create(format!("{path}.ifcxml"))?)?),
            "properties" => {
                let values = properties::all(&model).flat_map(|(_, found)| found).map(|it| (it.value(), it.in_si()));
                println!("count {}", values.map(std::hint::black_box).count());
            }
            "extract" => drop(edit::extract(&model, model.instances_of("IfcBuildingStorey").step_by(2))?),
            "remove" => {
                let walls: Vec<_> = model.instances_of("IfcWall").map(|wall| wall.number()).collect();
                edit::remove(&mut model, walls)?;
            }
            other => return Err(format!("there is no phase `{other}`").into()),
        }
        println!("{phase} {}", start.elapsed().as_secs_f64());
    }
    // Neither side is timed while it frees its model.
    std::mem::forget(model);
    Ok(())
}
