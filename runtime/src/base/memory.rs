//! Asking for large amounts of memory without being aborted.

use super::{Error, ErrorKind};

/// An empty buffer, with room for `capacity` if that much can be allocated.
pub(crate) fn reserved<T>(capacity: usize) -> Vec<T> {
    let mut buffer = Vec::new();
    _ = buffer.try_reserve_exact(capacity);
    buffer
}

/// Fails if `more` bytes cannot be allocated beside the `held` bytes that are in use. Running out later would abort the
/// process.
pub(crate) fn require(held: u64, more: u64) -> Result<(), Error> {
    let fits_address_space = || {
        usize::try_from(more).is_ok_and(|more| {
            let mut trial = Vec::<u8>::new();
            trial.try_reserve_exact(more).is_ok() && std::hint::black_box(&trial).capacity() > 0
        })
    };
    let fits_container = || container_limit().is_none_or(|limit| held + more <= limit);
    let is_too_small_to_ask = more < 32 << 20;
    if is_too_small_to_ask || (fits_address_space() && fits_container()) {
        return Ok(());
    }
    let message = format!(
        "the model needs about {} MB of memory, which is more than this process may have",
        (held + more) / 1_000_000
    );
    Err(Error::new(ErrorKind::Limit, message))
}

/// The limit of the container that the process runs in. Beyond it an allocation succeeds, and the process is
/// killed when it uses the memory.
fn container_limit() -> Option<u64> {
    let files = ["/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes"];
    files
        .iter()
        .filter(|_| cfg!(target_os = "linux"))
        .find_map(|file| std::fs::read_to_string(file).ok()?.trim().parse().ok())
}

#[test]
fn memory_that_cannot_be_had_is_refused() {
    assert_eq!(require(0, 1 << 60).unwrap_err().kind(), ErrorKind::Limit);
}
