//! Finding and downloading a release. Every URL here is that of a server that the test starts on the loopback address.
#![cfg(feature = "download")]

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::time::Duration;
use std::{fs, thread};

use express_schemas::__private::{Limits, hash, parse_releases};
use express_schemas::Release;

const TEXT: &str = "SCHEMA ifc9;\r\nEND_SCHEMA;\r\n";
const LIMITS: Limits = Limits { connect: Duration::from_secs(5), whole: Duration::from_secs(2), bytes: 1000 };

/// Answers by the last part of the path. Returns its address.
fn serve() -> String {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = format!("http://{}", listener.local_addr().unwrap());
    let answer = |mut stream: std::net::TcpStream| {
        let request: Vec<_> =
            BufReader::new(&stream).lines().map_while(Result::ok).take_while(|line| !line.is_empty()).collect();
        let large = "x".repeat(5000);
        let (status, length, body) = match request[0].split(' ').nth(1).unwrap().rsplit('/').next().unwrap() {
            "forbidden" => ("403 Forbidden", 0, ""),
            "other" => ("200 OK", 5, "other"),
            "cut" => ("200 OK", TEXT.len(), &TEXT[..9]),
            "large" => ("200 OK", large.len(), &*large),
            "silent" => return thread::sleep(Duration::from_secs(4)),
            _ => ("200 OK", TEXT.len(), TEXT),
        };
        _ = write!(stream, "HTTP/1.1 {status}\r\nContent-Length: {length}\r\nConnection: close\r\n\r\n{body}");
    };
    thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            thread::spawn(move || answer(stream));
        }
    });
    address
}

fn release(urls: &[String]) -> Release {
    let sha256 = hash(TEXT.replace('\r', "").as_bytes());
    let pins = format!(
        "format = 1\n[[release]]\nname = 'ifc9'\nschema = 'IFC9'\nfile = 'IFC9.exp'\nsha256 = '{sha256}'\nurls = \
         {urls:?}"
    );
    parse_releases(&pins).unwrap().remove(0)
}

#[test]
fn the_urls_are_tried_in_order_and_parallel_builds_agree() {
    let (server, cache) = (serve(), tempfile::tempdir().unwrap());
    let release = release(&["forbidden", "other", "cut", "good"].map(|path| format!("{server}/{path}")));
    thread::scope(|scope| {
        for _ in 0..8 {
            scope.spawn(|| {
                assert_eq!(fs::read_to_string(release.fetch_into(cache.path(), None, LIMITS).unwrap()).unwrap(), TEXT);
            });
        }
    });
    assert_eq!(release.find_in(None, Ok(cache.path().to_owned())).unwrap(), cache.path().join("ifc9/IFC9.exp"));
    assert_eq!(fs::read_dir(cache.path().join("ifc9")).unwrap().count(), 1);
}

#[test]
fn each_failure_is_named_with_the_way_around_it() {
    let (server, cache) = (serve(), tempfile::tempdir().unwrap());
    let closed = format!("http://{}/closed", TcpListener::bind("127.0.0.1:0").unwrap().local_addr().unwrap());
    let urls: Vec<_> = ["forbidden", "other", "cut", "large", "silent"]
        .iter()
        .map(|path| format!("{server}/{path}"))
        .chain([closed])
        .collect();
    let message = release(&urls).fetch_into(cache.path(), None, LIMITS).unwrap_err().to_string();
    let place = cache.path().join("ifc9").join("IFC9.exp").display().to_string();
    for part in [
        "forbidden: the server answered 403",
        "other: this is not the pinned text",
        "/cut: ",
        "limit of 1000 bytes",
        "silent: timed out",
        "/closed: ",
        &place,
    ] {
        assert!(message.contains(part), "{part} is not in: {message}");
    }
    assert_eq!(fs::read_dir(cache.path()).unwrap().count(), 0);
    assert!(release(&urls).fetch_into(cache.path(), Some(&server), LIMITS).is_ok());
}

/// ureq panics if it finds no cryptography, as it would if it used another version of rustls than this crate does.
#[test]
fn an_https_url_starts_a_handshake() {
    const HANDSHAKE: u8 = 22;
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let url = format!("https://{}/good", listener.local_addr().unwrap());
    let server = thread::spawn(move || {
        let mut first = [0];
        listener.accept().unwrap().0.read_exact(&mut first).unwrap();
        first
    });
    let cache = tempfile::tempdir().unwrap();
    assert!(release(&[url]).fetch_into(cache.path(), None, LIMITS).is_err());
    assert_eq!(server.join().unwrap(), [HANDSHAKE]);
}

#[test]
fn a_file_is_found_by_its_hash_alone() {
    let (folder, cache) = (tempfile::tempdir().unwrap(), tempfile::tempdir().unwrap());
    let find = || release(&[format!("{}/good", serve())]).find_in(Some(folder.path()), Ok(cache.path().to_owned()));
    fs::write(folder.path().join("IFC9.exp"), "edited").unwrap();
    let message = find().unwrap_err().to_string();
    assert!(
        message.contains("IFC9.exp is not the pinned text") && message.contains("expressc fetch ifc9"),
        "{message}"
    );
    fs::write(folder.path().join("downloaded (1).EXP"), TEXT.replace('\r', "")).unwrap();
    assert_eq!(find().unwrap(), folder.path().join("downloaded (1).EXP"));
}

#[test]
fn a_pin_cannot_name_a_path() {
    let error = parse_releases("format = 1\n[[release]]\nname = 'a'\nschema = 'A'\nfile = '../a.exp'").unwrap_err();
    assert_eq!(error.to_string(), "releases.toml: release 1: `file` must be a plain file name");
}

#[test]
fn the_property_sets_are_fetched_beside_the_schema() {
    let (server, cache) = (serve(), tempfile::tempdir().unwrap());
    let pin = format!("sha256 = '{}'\nurls = ['{server}/other', '{server}/good']", hash(TEXT.as_bytes()));
    let schema = format!("format = 1\n[[release]]\nname = 'ifc9'\nschema = 'IFC9'\nfile = 'IFC9.exp'\n{pin}\n");
    let fetch = |pins: &str| parse_releases(pins)?[0].fetch_sets_into(cache.path(), None, LIMITS);

    let path = fetch(&format!("{schema}[release.sets]\nfile = 'Sets.ifc'\n{pin}")).unwrap();
    assert_eq!((fs::read_to_string(&path).unwrap(), path), (TEXT.to_owned(), cache.path().join("ifc9/Sets.ifc")));
    assert_eq!(fetch(&schema).unwrap_err().to_string(), "no property sets are pinned for the release ifc9");
    let error = fetch(&format!("{schema}[release.sets]\nfile = '../Sets.ifc'\n{pin}")).unwrap_err();
    assert_eq!(error.to_string(), "releases.toml: release 1: in `sets`, `file` must be a plain file name");
}
