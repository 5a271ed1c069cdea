//! Long work: without the GIL, within limits, and until Ctrl-C.

use std::sync::mpsc::{self, RecvTimeoutError::Timeout};
use std::time::Duration;
use std::{panic, thread};

use desc_lang::{Cancel, Error, Limits};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::errors::exception;

const SIGNAL_INTERVAL: Duration = Duration::from_millis(50);
/// As much as the command's threads have, so that what it can read, Python can.
const STACK_BYTES: usize = 8 << 20;

pub fn limits(timeout: Option<f64>, memory: Option<usize>) -> PyResult<Limits> {
    let refusal = |_| PyValueError::new_err("`timeout` is a number of seconds, 0 or more, or None");
    let timeout = timeout.map(Duration::try_from_secs_f64).transpose();
    let limits = (timeout.map_err(refusal)?.into_iter()).fold(Limits::default(), Limits::timeout);
    Ok(memory.into_iter().fold(limits, Limits::memory))
}

/// Python runs signal handlers only on its main thread, so the caller stays free for them while
/// another thread works.
pub fn run<T: Send>(
    py: Python,
    limits: Limits,
    work: impl FnOnce(&Limits) -> Result<T, Error> + Send,
) -> PyResult<T> {
    let cancel = Cancel::default();
    let limits = limits.cancelled_by(&cancel);
    let (busy, end) = mpsc::channel::<()>();
    let (result, signals) = py.detach(|| {
        thread::scope(move |scope| {
            let builder = thread::Builder::new().stack_size(STACK_BYTES);
            let worker = builder.spawn_scoped(scope, move || {
                let _busy = busy;
                work(&limits)
            })?;
            let mut signals = Ok(());
            while signals.is_ok() && end.recv_timeout(SIGNAL_INTERVAL) == Err(Timeout) {
                // There is no interpreter to ask once it is shutting down.
                signals = Python::try_attach(|py| py.check_signals()).unwrap_or(Ok(()));
            }
            cancel.cancel();
            PyResult::Ok((worker.join(), signals))
        })
    })?;
    signals?;
    let result = result.unwrap_or_else(|payload| panic::resume_unwind(payload));
    result.map_err(|error| exception(py, error))
}
