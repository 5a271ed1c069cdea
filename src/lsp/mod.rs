//! The language server: the only code that knows LSP types, UTF-16 and async.
//!
//! `transport` hands each message to `server`. An edit makes a new revision of a `document`, whose
//! `worker` thread compiles it, has `checking` run its checks, and publishes what they find. A
//! request reads a `snapshot` of the revision that it was asked about, and never waits for a check.

mod actions;
mod capabilities;
mod checking;
mod commands;
mod document;
mod explorer;
mod imports;
mod navigation;
mod offer;
mod progress;
mod publish;
mod requests;
mod server;
mod settings;
mod snapshot;
#[cfg(test)]
mod tests;
mod text;
mod threads;
mod tokens;
mod transport;
mod wire;
mod worker;
mod workspace;

use std::io;
use std::sync::Arc;

pub(crate) use transport::Ending;

use crate::compile::Loader;

/// Serves one client on standard input and output, until it leaves.
pub(crate) fn serve(disk: impl Loader + Send + Sync + 'static) -> io::Result<Ending> {
    let runtime = tokio::runtime::Builder::new_multi_thread()
        .worker_threads(1)
        .thread_stack_size(threads::STACK_BYTES)
        .enable_time()
        .build()?;
    let build = |outbox| server::service(outbox, Arc::new(disk));
    let ending = runtime.block_on(transport::serve(io::stdin(), io::stdout(), build));
    // Dropping the runtime would wait for work whose result nobody wants.
    runtime.shutdown_background();
    Ok(ending)
}
