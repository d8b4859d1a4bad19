//! Large buffers. With huge pages, a large model opens in three quarters of the time (see `docs/performance.md`).

/// `zero` must have no bit set, so that the pages stay untouched until they are filled.
pub(crate) fn zeroed<T: Clone>(zero: T, length: usize) -> Vec<T> {
    with_huge_pages(vec![zero; length])
}

pub(crate) fn reserved<T>(capacity: usize) -> Vec<T> {
    with_huge_pages(Vec::with_capacity(capacity))
}

#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn with_huge_pages<T>(mut buffer: Vec<T>) -> Vec<T> {
    const HUGE_PAGE: usize = 2 << 20;
    let start = buffer.as_mut_ptr().cast::<u8>();
    let skipped = start.align_offset(HUGE_PAGE);
    let length = (buffer.capacity() * size_of::<T>()).saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if length > 0 {
        // SAFETY: The range lies inside the buffer's allocation, and this advice changes neither its contents nor its
        // protection. A kernel that refuses it just keeps small pages.
        unsafe { libc::madvise(start.wrapping_add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
    }
    buffer
}

#[cfg(not(target_os = "linux"))]
fn with_huge_pages<T>(buffer: Vec<T>) -> Vec<T> {
    buffer
}
