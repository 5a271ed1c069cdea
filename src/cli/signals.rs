//! Putting off the signals that end a process.

/// A signal that comes during `work` takes effect after it. A thread that `work` starts never gets
/// one, so start every thread here that may be running while a file is replaced.
#[cfg(unix)]
pub(super) fn held_back<T>(work: impl FnOnce() -> T) -> T {
    use nix::sys::signal::{SigSet, SigmaskHow};
    let before = SigSet::all().thread_swap_mask(SigmaskHow::SIG_BLOCK);
    let result = work();
    let _ = before.and_then(|before| before.thread_set_mask());
    result
}

#[cfg(not(unix))]
pub(super) fn held_back<T>(work: impl FnOnce() -> T) -> T {
    work()
}
