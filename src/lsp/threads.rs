//! Threads, and the locks between them.

use std::sync::{Mutex, MutexGuard, PoisonError};

/// That of a main thread, so that what the command can read, the server can.
pub(super) const STACK_BYTES: usize = 8 << 20;

pub(super) fn spawn_thread(work: impl FnOnce() + Send + 'static) -> std::io::Result<()> {
    let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
    builder.spawn(work).map(drop)
}

/// What our locks guard stays valid through a panic, which must fail one request only.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
