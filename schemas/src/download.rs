//! Downloading a release.

use std::path::{Path, PathBuf};
use std::time::Duration;

use ureq::tls::{Certificate, RootCerts, TlsConfig};

use crate::locate::{LARGEST_FILE, cache_folder, hash};
use crate::releases::{Content, Pin};
use crate::{Error, Release};

/// What one download may take.
#[derive(Clone, Copy)]
#[allow(missing_docs)]
pub struct Limits {
    pub connect: Duration,
    pub whole: Duration,
    pub bytes: u64,
}

impl Default for Limits {
    fn default() -> Self {
        Limits { connect: Duration::from_secs(15), whole: Duration::from_secs(120), bytes: LARGEST_FILE }
    }
}

/// Downloads the body at `url`. The usual proxy variables apply.
pub fn download(url: &str, limits: Limits) -> Result<Vec<u8>, Error> {
    let shown = without_password(url);
    if std::env::var("CARGO_NET_OFFLINE").is_ok_and(|offline| offline == "true") {
        return Err(Error(format!("{shown}: not tried, since CARGO_NET_OFFLINE is set")));
    }
    get(url, limits).map_err(|error| {
        let reason = match error {
            ureq::Error::StatusCode(status) => format!("the server answered {status}"),
            ureq::Error::Timeout(_) => "timed out".to_owned(),
            ureq::Error::BodyExceedsLimit(limit) => format!("the answer is larger than the limit of {limit} bytes"),
            other => other.to_string().replace(url, &shown),
        };
        Error(format!("{shown}: {reason}"))
    })
}

fn get(url: &str, limits: Limits) -> Result<Vec<u8>, ureq::Error> {
    // ureq uses the cryptography that is installed for the process. If the program has chosen its own, that stays.
    // The pinned hash is what vouches for a schema, so the provider that builds fastest will do.
    #[allow(deprecated)]
    let provider = rustls::crypto::ring::default_provider();
    _ = provider.install_default();
    let tls = TlsConfig::builder().root_certs(authorities(&rustls_native_certs::load_native_certs().certs)).build();
    let config = ureq::Agent::config_builder()
        .timeout_connect(Some(limits.connect))
        .timeout_global(Some(limits.whole))
        .tls_config(tls)
        .build();
    let mut response = config.new_agent().get(url).call()?;
    response.body_mut().with_config().limit(limits.bytes).read_to_vec()
}

/// The system's certificate authorities, or Mozilla's where it has none.
fn authorities(of_system: &[impl AsRef<[u8]>]) -> RootCerts {
    let owned = of_system.iter().map(|der| Certificate::from_der(der.as_ref()).to_owned());
    if of_system.is_empty() { RootCerts::WebPki } else { RootCerts::from(owned) }
}

/// Hides the password in a URL. A token may stand in the place of the user's name, so that is hidden too.
pub fn without_password(url: &str) -> String {
    let (scheme, rest) = url.split_at(url.find("://").map_or(0, |at| at + "://".len()));
    match rest.rsplit_once('@') {
        Some((_, place)) => format!("{scheme}***@{place}"),
        None => url.to_owned(),
    }
}

#[test]
fn the_authorities_of_the_system_come_first() {
    assert!(matches!(authorities(&[b"one"]), RootCerts::Specific(found) if found.len() == 1));
    assert!(matches!(authorities(&[b""; 0]), RootCerts::WebPki));
}

impl Release {
    /// Like [`find`](Self::find), but downloads the schema into the user's cache if it is not on this machine.
    ///
    /// The pinned URLs are tried in order. If `IFC_SCHEMA_MIRROR` is set, only `MIRROR/FILE` is.
    ///
    /// # Errors
    /// No URL gives the pinned text. The message says what each gave, and where to put the file by hand.
    pub fn fetch(&self) -> Result<PathBuf, Error> {
        self.find().or_else(|_| self.fetch_into(&cache_folder()?, mirror().as_deref(), Limits::default()))
    }

    /// Like [`fetch`](Self::fetch), for the file with the templates of its standard property sets.
    ///
    /// # Errors
    /// As for `fetch`, and if [none is pinned](Self::has_sets).
    pub fn fetch_sets(&self) -> Result<PathBuf, Error> {
        self.find_sets().or_else(|_| self.fetch_sets_into(&cache_folder()?, mirror().as_deref(), Limits::default()))
    }

    #[doc(hidden)]
    pub fn fetch_into(&self, cache: &Path, mirror: Option<&str>, limits: Limits) -> Result<PathBuf, Error> {
        self.download(&self.schema_pin, cache, mirror, limits)
    }

    #[doc(hidden)]
    pub fn fetch_sets_into(&self, cache: &Path, mirror: Option<&str>, limits: Limits) -> Result<PathBuf, Error> {
        self.download(self.pin(Content::Sets)?, cache, mirror, limits)
    }

    fn download(&self, pin: &Pin, cache: &Path, mirror: Option<&str>, limits: Limits) -> Result<PathBuf, Error> {
        let urls = match mirror {
            Some(mirror) => vec![format!("{}/{}", mirror.trim_end_matches('/'), pin.file)],
            None => pin.urls.clone(),
        };
        let mut message = format!("cannot download the {} of the release {}", pin.content.noun(), self.name);
        if urls.is_empty() {
            message += ": it has no URL";
        }
        for url in urls {
            match download(&url, limits) {
                Ok(text) if hash(&text) == pin.sha256 => return self.store(pin, cache, &text),
                Ok(text) => {
                    let shown = without_password(&url);
                    message += &format!("\n  {shown}: this is not the pinned text; its SHA-256 is {}", hash(&text));
                }
                Err(error) => message += &format!("\n  {error}"),
            }
        }
        Err(Error(format!("{message}\n{}", self.by_hand(pin, &self.place_of(pin, cache)))))
    }
}

fn mirror() -> Option<String> {
    std::env::var("IFC_SCHEMA_MIRROR").ok().filter(|mirror| !mirror.is_empty())
}
