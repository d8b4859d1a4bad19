//! `expressc fetch`, and finding a release. The only URL here is that of a server on the loopback address.

use std::io::{BufRead, BufReader, Write};
use std::net::TcpListener;
use std::process::Command;

/// What `expressc` prints on standard error, with an empty cache and no proxy. It must be unable to do its work.
fn failure(arguments: &[&str], variables: &[(&str, &str)]) -> String {
    let folder = tempfile::tempdir().unwrap();
    std::fs::create_dir(folder.path().join("near")).unwrap();
    std::fs::write(folder.path().join("near/IFC4X3_ADD2.exp"), "edited").unwrap();
    let mut command = Command::new(env!("CARGO_BIN_EXE_expressc"));
    command.args(arguments).current_dir(&folder).env_clear().env("EXPRESS_CACHE_DIR", folder.path());
    let output = command.envs(variables.iter().copied()).output().unwrap();
    assert_eq!(output.status.code(), Some(2));
    String::from_utf8(output.stderr).unwrap()
}

#[test]
fn an_error_hides_the_password_and_offline_nothing_is_asked() {
    let server = TcpListener::bind("127.0.0.1:0").unwrap();
    let mirror = format!("http://user:secret@{}", server.local_addr().unwrap());

    let message = failure(&["fetch", "ifc4"], &[("IFC_SCHEMA_MIRROR", &mirror), ("CARGO_NET_OFFLINE", "true")]);
    assert!(message.contains("CARGO_NET_OFFLINE") && !message.contains("secret"), "{message}");
    server.set_nonblocking(true).unwrap();
    assert!(server.accept().is_err());

    server.set_nonblocking(false).unwrap();
    std::thread::spawn(move || {
        let (mut stream, _) = server.accept().unwrap();
        BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).for_each(drop);
        write!(stream, "HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\n\r\n").unwrap();
    });
    let message = failure(&["fetch", "ifc4"], &[("IFC_SCHEMA_MIRROR", &mirror)]);
    assert!(message.contains("answered 403") && !message.contains("secret"), "{message}");
}

#[test]
fn the_folder_of_schemas_may_be_relative() {
    let message = failure(&["check", "ifc4x3"], &[("IFC_SCHEMA_DIR", "near")]);
    assert!(message.contains("IFC4X3_ADD2.exp is not the pinned text"), "{message}");
}

#[test]
fn a_download_goes_through_the_proxy() {
    let [mirror, proxy] = [(); 2].map(|()| TcpListener::bind("127.0.0.1:0").unwrap());
    let [mirror_url, proxy_url] = [&mirror, &proxy].map(|it| format!("http://{}", it.local_addr().unwrap()));
    let (sender, requests) = std::sync::mpsc::channel();
    std::thread::spawn(move || {
        let (mut stream, _) = proxy.accept().unwrap();
        let lines = BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty());
        sender.send(lines.collect::<String>()).unwrap();
        write!(stream, "HTTP/1.1 403 Forbidden\r\nContent-Length: 0\r\n\r\n").unwrap();
    });
    failure(&["fetch", "ifc4"], &[("IFC_SCHEMA_MIRROR", &mirror_url), ("http_proxy", &proxy_url)]);
    assert!(requests.try_recv().unwrap().contains(&mirror.local_addr().unwrap().to_string()));
}
