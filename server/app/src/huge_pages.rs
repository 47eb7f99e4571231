//! When the allocator gets huge pages. They spare a command on a large file a third of its time,
//! in page faults. But they take a small command longer to clear than it runs, and nearly double
//! what the server holds. So they are off until a large file is read.

const LARGE_FILE_BYTES: u64 = 1 << 20;

pub fn forbid() {
    set(false);
}

pub fn allow_for(file_bytes: u64) {
    if file_bytes >= LARGE_FILE_BYTES {
        set(true);
    }
}

#[cfg(target_os = "linux")]
fn set(allowed: bool) {
    // A kernel that refuses changes only the speed.
    let _ = rustix::thread::disable_transparent_huge_pages(!allowed);
}

#[cfg(not(target_os = "linux"))]
fn set(_: bool) {}
