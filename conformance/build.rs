//! Compiles every schema that the tests use, each into a module.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;

use express_codegen::Config;
use express_parser::Sources;
use express_tools::{FlattenOptions, flatten};
use express_xml::Setting;
use fuzz_rules::Program;

/// The seeds of the generated programs, one for each layout of schemas, and how many cases each has.
const PROGRAMS: [(u64, usize); 3] = [(1, 39), (2, 12), (3, 12)];
/// The seeds of the generated sets of schemas.
const SETS: [u64; 3] = [1, 2, 3];

fn main() -> Result<(), Box<dyn Error>> {
    write_module("cases", &cases()?)?;
    write_module("programs", &programs()?)?;
    write_module("sets", &sets()?)?;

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
    let tagged = vec![Setting::TaggedLayout, Setting::Namespace("urn:example:tagged")];
    Config::new().file("schemas/workshop.exp").rules(false).xml(tagged).module_name("tagged").compile()?;
    Config::new().file("schemas/shapes.exp").also_reads("schemas/sketches.exp").compile()?;
    Config::new().file("schemas/values.exp").module_name("values").compile()?;
    Config::new().file("schemas/values.exp").module_name("plain_values").optimize(false).compile()?;
    Config::new().file("schemas/miniature.exp").schema("IFC2X3").module_name("earlier_miniature").compile()?;
    Config::new().file("schemas/miniature.exp").schema("IFC4").module_name("later_miniature").compile()?;
    express_schemas::Sets::new("schemas/company.ifc").compile()?;
    Ok(())
}

fn cases() -> Result<String, Box<dyn Error>> {
    let (mut modules, mut evaluated) = (String::new(), String::new());
    for group in ["accept", "eval"] {
        println!("cargo::rerun-if-changed=cases/{group}");
        for entry in std::fs::read_dir(Path::new("cases").join(group))? {
            let path = entry?.path();
            let Some(stem) = path.file_name().and_then(|name| name.to_str()?.strip_suffix(".exp")) else { continue };
            let name = format!("{group}_{stem}");
            modules += &module(Config::new().file(&path), &name)?;
            if group == "eval" {
                modules += &module(Config::new().file(&path).optimize(false), &format!("plain_{stem}"))?;
                write!(evaluated, "({stem:?}, &{name}::SCHEMA), ({stem:?}, &plain_{stem}::SCHEMA),")?;
            }
        }
    }
    Ok(format!(
        "{modules}/// The cases with a model, each with optimised and with plain bindings.\n\
         pub static EVALUATED: &[(&str, &express_runtime::Schema)] = &[{evaluated}];\n"
    ))
}

fn programs() -> Result<String, Box<dyn Error>> {
    let (mut modules, mut rows) = (String::new(), String::new());
    for (seed, cases) in PROGRAMS {
        let program = Program::new(seed, cases);
        let schema = program.schema();
        modules += &module(Config::new().source("generated.exp", &schema).optimize(false), &format!("plain_{seed}"))?;
        modules += &module(Config::new().source("generated.exp", &schema), &format!("optimized_{seed}"))?;
        let mut long = "None".to_owned();
        if program.has_imports() {
            modules += &module(Config::new().source("long.exp", long_form(&schema)?), &format!("long_{seed}"))?;
            long = format!("Some(&long_{seed}::SCHEMA)");
        }
        let fields = format!("plain: &plain_{seed}::SCHEMA, optimized: &optimized_{seed}::SCHEMA, long: {long}");
        write!(rows, "({seed}, fuzz_rules::judge::Bindings {{ {fields} }}),")?;
    }
    Ok(format!(
        "{modules}/// Each seed, with its bindings.\n\
         pub static ALL: &[(u64, fuzz_rules::judge::Bindings)] = &[{rows}];\n"
    ))
}

fn sets() -> Result<String, Box<dyn Error>> {
    let (mut modules, mut rows) = (String::new(), String::new());
    for seed in SETS {
        let schemas = fuzz_rules::sets::schemas(seed);
        modules += &module(Config::new().source("set.exp", &schemas), &format!("set_{seed}"))?;
        modules += &module(Config::new().source("long.exp", long_form(&schemas)?), &format!("long_set_{seed}"))?;
        write!(rows, "({seed}, &set_{seed}::SCHEMA, &long_set_{seed}::SCHEMA),")?;
    }
    Ok(format!(
        "{modules}/// Each seed, with the bindings of its set and of the long form.\n\
         pub static ALL: &[(u64, &express_runtime::Schema, &express_runtime::Schema)] = &[{rows}];\n"
    ))
}

fn long_form(schemas: &str) -> Result<String, Box<dyn Error>> {
    let checked = express_parser::check(Sources::new().add("generated.exp", schemas));
    Ok(flatten(&checked.map_err(|errors| errors[0].to_string())?, &FlattenOptions::new())?.text)
}

/// Generates bindings, and gives the Rust that includes them.
fn module(config: &mut Config, name: &str) -> Result<String, express_codegen::Error> {
    config.module_name(name).warnings(false).compile()?;
    Ok(format!("/// Generated bindings.\npub mod {name} {{ express_runtime::include_schema!({name:?}); }}\n"))
}

fn write_module(name: &str, text: &str) -> Result<(), Box<dyn Error>> {
    Ok(std::fs::write(Path::new(&std::env::var("OUT_DIR")?).join(format!("{name}.rs")), text)?)
}
