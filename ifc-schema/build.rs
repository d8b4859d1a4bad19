//! Generates the bindings of each official release whose feature is on.

fn main() {
    println!("cargo::rerun-if-changed=build.rs");
    #[cfg(feature = "__generator")]
    if let Err(error) = generate() {
        for line in error.to_string().lines() {
            println!("cargo::error={line}");
        }
    }
}

#[cfg(feature = "__generator")]
fn generate() -> Result<(), Box<dyn std::error::Error>> {
    use std::env::var_os;

    for variable in ["IFC_SCHEMA_DIR", "IFC_DOCS_DIR", "EXPRESS_CACHE_DIR"] {
        println!("cargo::rerun-if-env-changed={variable}");
    }
    let docs = var_os("IFC_DOCS_DIR").filter(|folder| !folder.is_empty()).map(std::path::PathBuf::from);
    if docs.as_ref().is_some_and(|folder| folder.is_relative()) {
        return Err(
            "IFC_DOCS_DIR must be an absolute path, since a build script runs in its own package's folder".into()
        );
    }
    let is_on = |release: &&express_schemas::Release| {
        var_os(format!("CARGO_FEATURE_{}", release.name().to_ascii_uppercase())).is_some()
    };
    for release in express_schemas::Release::all()?.iter().filter(is_on) {
        #[cfg(feature = "download")]
        let path = release.fetch()?;
        #[cfg(not(feature = "download"))]
        let path = release.find()?;
        let mut config = release.config(&path)?;
        config.module_name(release.name()).serde_feature("serde");
        if let Some(folder) = &docs {
            config.docs(folder);
        }
        #[cfg(feature = "sets")]
        {
            #[cfg(feature = "download")]
            let templates = release.has_sets().then(|| release.fetch_sets());
            #[cfg(not(feature = "download"))]
            let templates = release.has_sets().then(|| release.find_sets());
            release.compile_sets(templates.transpose()?, &mut config)?;
        }
        config.compile()?;
    }
    Ok(())
}
