//! Large buffers. With huge pages, a large model usually opens in three quarters of the time.

use super::{Error, ErrorKind};

const SMALL_PAGE: usize = 4096;
const HUGE_PAGE: usize = 2 << 20;

/// A buffer full of `zero`, which must have no bit set, so that the pages stay untouched until they are filled.
pub(crate) fn zeroed<T: Clone>(zero: T, length: usize) -> Vec<T> {
    with_huge_pages(vec![zero; length])
}

/// Like `zeroed`, for a buffer that is about to be filled. On Linux, one that is too small for huge pages gets all its
/// pages in one call, which is faster than a fault for each.
pub(crate) fn to_be_filled(length: usize) -> Vec<u8> {
    let mut buffer = zeroed(0, length);
    if length < 4 * HUGE_PAGE {
        advise(&mut buffer, SMALL_PAGE, Advice::Populate);
    }
    buffer
}

/// An empty buffer, with room for `capacity` if that much can be allocated.
pub(crate) fn reserved<T>(capacity: usize) -> Vec<T> {
    let mut buffer = Vec::new();
    _ = buffer.try_reserve_exact(capacity);
    with_huge_pages(buffer)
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

fn with_huge_pages<T>(mut buffer: Vec<T>) -> Vec<T> {
    advise(&mut buffer, HUGE_PAGE, Advice::HugePages);
    buffer
}

enum Advice {
    HugePages,
    Populate,
}

/// Gives the kernel `advice` for each whole page of `page` bytes in the buffer.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn advise<T>(buffer: &mut Vec<T>, page: usize, advice: Advice) {
    let start = buffer.as_mut_ptr().cast::<u8>();
    let skipped = start.align_offset(page);
    let length = (buffer.capacity() * size_of::<T>()).saturating_sub(skipped) / page * page;
    let advice = match advice {
        Advice::HugePages => libc::MADV_HUGEPAGE,
        Advice::Populate => libc::MADV_POPULATE_WRITE,
    };
    if length > 0 {
        // SAFETY: The range lies inside the buffer's allocation, and neither advice changes its contents or its
        // protection. A kernel that refuses one just goes on as before.
        unsafe { libc::madvise(start.wrapping_add(skipped).cast(), length, advice) };
    }
}

#[cfg(not(target_os = "linux"))]
fn advise<T>(_: &mut Vec<T>, _: usize, _: Advice) {}

#[test]
fn memory_that_cannot_be_had_is_refused() {
    assert_eq!(require(0, 1 << 60).unwrap_err().kind(), ErrorKind::Limit);
}
