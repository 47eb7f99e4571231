//! Ends the server when its client dies, even if another process keeps the input open.

#[cfg(unix)]
pub fn watch(process_id: u32) {
    use rustix::io::Errno;
    use rustix::process::{Pid, test_kill_process};

    let Some(pid) = i32::try_from(process_id).ok().and_then(Pid::from_raw) else { return };
    let alive = move || test_kill_process(pid) != Err(Errno::SRCH);
    // A client that cannot be seen from the start is outside this container, not dead.
    if alive() {
        // A thread of its own, since the runtime's may be stuck writing to the dead client.
        std::thread::spawn(move || {
            while alive() {
                std::thread::sleep(std::time::Duration::from_millis(500));
            }
            std::process::exit(1);
        });
    }
}

/// Elsewhere, only the end of the input shows that the client is gone.
#[cfg(not(unix))]
pub fn watch(_process_id: u32) {}
