//! Compiles the zones of the embedded schema. For a schema of your own, start from `Config::new().file(..)`.

fn main() -> Result<(), express_codegen::Error> {
    // The schema comes from a dependency, so there is no file of its own to watch.
    println!("cargo::rerun-if-changed=build.rs");
    express_schemas::spatial_config().only(["IfcSpatialZone", "IfcZone"]).compile()
}
