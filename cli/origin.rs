//! The URL from which Cargo fetched this package. The build script and its test share it.

/// `fetched` is what FETCH_HEAD has, where Git leaves out the user. `arguments` are Cargo's own, if they are known.
pub fn full_url(fetched: &str, arguments: &str) -> Option<String> {
    let url = match fetched.split_once(':') {
        _ if fetched.starts_with('/') => format!("file://{fetched}"),
        Some((host, path)) if !path.starts_with("//") => format!("ssh://{host}/{}", path.trim_start_matches('/')),
        _ => fetched.contains("://").then(|| fetched.to_owned())?,
    };
    let Some(place) = url.strip_prefix("ssh://").filter(|it| !it.split('/').next().unwrap_or("").contains('@')) else {
        return Some(url);
    };
    let user = arguments.split(['\0', '=']).find_map(|argument| {
        let (user, rest) = argument.strip_prefix("ssh://")?.split_once('@')?;
        rest.starts_with(place).then(|| user.split(':').next())?
    });
    // Nearly every host has the one user `git`.
    Some(format!("ssh://{}@{place}", user.unwrap_or("git")))
}
