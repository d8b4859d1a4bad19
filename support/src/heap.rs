//! Tuning of the allocator. It is for programs: a library must leave its caller's allocator alone.

/// glibc grows a new thread's heap with a system call for each page: 700 of them to check IFC 4.3.
///
/// Freeing one large block makes it serve the next from that heap, which so grows in one step. The next thread inherits
/// the heap.
pub fn prepare_for_next_thread() {
    if cfg!(all(target_os = "linux", target_env = "gnu")) {
        let grow = || (0..2).for_each(|_| drop(std::hint::black_box(Vec::<u8>::with_capacity(16 << 20))));
        _ = std::thread::Builder::new().spawn(grow).map(std::thread::JoinHandle::join);
    }
}
