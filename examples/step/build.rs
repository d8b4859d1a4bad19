//! Generates the bindings of AP214, which also read the files of AP203 and AP242.

use std::path::Path;

const WHERE_TO_GET_THEM: &str = "STEP_SCHEMA_DIR must be the absolute path of a folder with the long forms ap203.exp, \
    ap214.exp and ap242.exp. They are ISO's; https://github.com/stepcode/stepcode has copies in its folder `data`.";

fn main() -> Result<(), Box<dyn std::error::Error>> {
    println!("cargo::rerun-if-env-changed=STEP_SCHEMA_DIR");
    let folder = std::env::var_os("STEP_SCHEMA_DIR").ok_or(WHERE_TO_GET_THEM)?;
    let [ap203, ap214, ap242] = ["ap203.exp", "ap214.exp", "ap242.exp"].map(|name| Path::new(&folder).join(name));
    if let Some(missing) = [&ap203, &ap214, &ap242].into_iter().find(|path| !path.is_file()) {
        return Err(format!("There is no {}. {WHERE_TO_GET_THEM}", missing.display()).into());
    }
    let mut config = express_schemas::step_config();
    config.file(ap214).also_reads(ap203).also_reads(ap242).module_name("ap214").warnings(false).compile()?;
    Ok(())
}
