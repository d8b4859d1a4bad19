//! Compiles every schema that the tests use, each into a module.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;

use express_codegen::Config;

fn main() -> Result<(), Box<dyn Error>> {
    let (mut modules, mut evaluated) = (String::new(), String::new());
    for group in ["accept", "eval"] {
        println!("cargo::rerun-if-changed=cases/{group}");
        for entry in std::fs::read_dir(Path::new("cases").join(group))? {
            let path = entry?.path();
            let Some(stem) = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".exp")) else { continue };
            let name = format!("{group}_{stem}");
            Config::new().file(&path).module_name(&name).warnings(false).compile()?;
            writeln!(modules, "/// A case.\npub mod {name} {{ express_runtime::include_schema!({name:?}); }}")?;
            if group == "eval" {
                write!(evaluated, "({stem:?}, &{name}::SCHEMA),")?;
            }
        }
    }
    writeln!(
        modules,
        "/// The cases with a model.\npub static EVALUATED: &[(&str, &express_runtime::Schema)] = &[{evaluated}];"
    )?;
    std::fs::write(Path::new(&std::env::var("OUT_DIR")?).join("cases.rs"), modules)?;

    Config::new().file("schemas/site.exp").compile()?;
    Config::new().file("schemas/reader.exp").module_name("reader").compile()?;
    Config::new()
        .file("schemas/workshop.exp")
        .concepts("schemas/workshop.md")
        .serde(true)
        .type_attribute("mass", "#[derive(Default)]")
        .field_attribute("part.name", r#"#[serde(rename = "title")]"#)
        .runtime_path("crate::renamed_runtime")
        .compile()?;
    Config::new().file("schemas/workshop.exp").only(["bolt"]).module_name("bolts").compile()?;
    Config::new().file("schemas/workshop.exp").rules(false).module_name("lawless").compile()?;
    Ok(())
}
