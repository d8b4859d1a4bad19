//! Asking for large amounts of memory without being aborted.

use std::io::{self, Read};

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

/// Adds all that a reader gives to `bytes`, and asks for the memory step by step, since its length is not known.
/// `damaged` words an error of the reader.
pub(crate) fn read_to_end(
    reader: &mut dyn Read,
    bytes: &mut Vec<u8>,
    damaged: fn(io::Error) -> Error,
) -> Result<(), Error> {
    read_in_steps(reader, bytes, damaged, &require)
}

fn read_in_steps(
    reader: &mut dyn Read,
    bytes: &mut Vec<u8>,
    damaged: fn(io::Error) -> Error,
    require: &dyn Fn(u64, u64) -> Result<(), Error>,
) -> Result<(), Error> {
    loop {
        let held = bytes.len() as u64;
        let step = held.max(1 << 20);
        require(held, step)?;
        match reader.take(step).read_to_end(bytes) {
            Ok(count) if (count as u64) < step => return Ok(()),
            Ok(_) => {}
            Err(error) if error.kind() == io::ErrorKind::OutOfMemory => return Err(Error::io("read the model", error)),
            Err(error) => return Err(damaged(error)),
        }
    }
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

#[test]
fn an_endless_reader_is_stopped_before_the_memory_runs_out() {
    let at_most_5_mib = |held, more| if held + more > 5 << 20 { require(0, 1 << 60) } else { Ok(()) };
    let read = |reader: &mut dyn Read| {
        let mut bytes = Vec::new();
        let result = read_in_steps(reader, &mut bytes, |error| Error::io("read", error), &at_most_5_mib);
        (result.map_err(|error| error.kind()), bytes.len())
    };
    assert_eq!(read(&mut io::repeat(0)), (Err(ErrorKind::Limit), 4 << 20));
    assert_eq!(read(&mut io::repeat(0).take(2 << 20)), (Ok(()), 2 << 20));
}
