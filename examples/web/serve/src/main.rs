//! Builds the page into `target/site`, and serves that on loopback.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use anyhow::{Context, Result, anyhow, bail, ensure};
use tiny_http::{Header, Response, Server};

const TARGET: &str = "wasm32-unknown-unknown";

fn main() -> Result<()> {
    let (mut features, mut port, mut serves) = (String::new(), 8000_u16, true);
    let mut arguments = std::env::args().skip(1);
    while let Some(flag) = arguments.next() {
        match flag.as_str() {
            "--features" => features = arguments.next().context("--features needs a value")?,
            "--port" => port = arguments.next().and_then(|it| it.parse().ok()).context("--port needs a number")?,
            "--build-only" => serves = false,
            _ => bail!("usage: cargo web [--features ifc2x3,ifc4,ifc4x3,sets] [--port NUMBER] [--build-only]"),
        }
    }
    let site = build(&Path::new(env!("CARGO_MANIFEST_DIR")).join(".."), &features)?;
    println!("The page is in {}", site.canonicalize()?.display());
    if serves { serve(&site, port) } else { Ok(()) }
}

fn build(root: &Path, features: &str) -> Result<PathBuf> {
    // `WASM_CARGO` names a Cargo for this target, where rustup has none.
    let cargo = std::env::var_os("WASM_CARGO").or(std::env::var_os("CARGO")).unwrap_or("cargo".into());
    let status = Command::new(cargo)
        .args(["build", "--release", "--locked", "--package", "ifc-page", "--target", TARGET, "--features", features])
        .arg("--manifest-path")
        .arg(root.join("Cargo.toml"))
        .arg("--target-dir")
        .arg(root.join("target"))
        .status()?;
    ensure!(status.success(), "the module did not build; if the target is missing, run `rustup target add {TARGET}`");
    let site = root.join("target/site");
    let mut bindgen = wasm_bindgen_cli_support::Bindgen::new();
    bindgen.input_path(root.join("target").join(TARGET).join("release/ifc_page.wasm"));
    bindgen.web(true)?.omit_default_module_path(false).typescript(true).remove_name_section(true).generate(&site)?;
    for file in fs::read_dir(root.join("static"))? {
        let file = file?;
        fs::copy(file.path(), site.join(file.file_name()))?;
    }
    fs::copy(root.join("../zone-check/level-crossing-faulty.ifc"), site.join("sample.ifc"))?;
    Ok(site)
}

fn serve(site: &Path, port: u16) -> Result<()> {
    let server = Server::http(("127.0.0.1", port)).map_err(|error| anyhow!("cannot listen on port {port}: {error}"))?;
    println!("Open http://{}/", server.server_addr());
    for request in server.incoming_requests() {
        let name = request.url().strip_prefix('/').filter(|it| !it.is_empty()).unwrap_or("index.html");
        let kind = match name.rsplit('.').next() {
            Some("html") => "text/html; charset=utf-8",
            Some("css") => "text/css",
            Some("js") => "text/javascript",
            Some("wasm") => "application/wasm",
            _ => "application/octet-stream",
        };
        // Only what the folder itself lists is served.
        let file = fs::read_dir(site)?.flatten().find(|file| file.file_name() == name);
        let response = match file.and_then(|file| fs::read(file.path()).ok()) {
            Some(bytes) => Response::from_data(bytes),
            None => Response::from_data("not found").with_status_code(404),
        };
        let header = Header::from_bytes("Content-Type", kind).map_err(|()| anyhow!("bad header"))?;
        // A browser that has gone away is no reason to stop.
        _ = request.respond(response.with_header(header));
    }
    Ok(())
}
