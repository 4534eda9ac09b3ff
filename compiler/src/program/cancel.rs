//! A host's way to stop a run that is under way.

use std::fmt;
use std::ops::ControlFlow;
use std::panic::{RefUnwindSafe, UnwindSafe};
use std::sync::Arc;

use super::{Limits, Method};

/// Says whether a run should stop.
#[derive(Clone)]
pub(super) struct Cancel(Arc<dyn Fn() -> bool + Send + Sync>);

impl Limits {
    /// Stops a run with [`ErrorKind::Cancelled`](crate::ErrorKind::Cancelled) once `is_cancelled` says so. The thread that
    /// makes the run asks it every millisecond or so, so it may read a deadline, or a flag that another thread sets.
    pub fn cancel_if(mut self, is_cancelled: impl Fn() -> bool + Send + Sync + 'static) -> Limits {
        self.cancel = Some(Cancel(Arc::new(is_cancelled)));
        self
    }

    /// Gives `run` a method that heeds [`Limits::cancel_if`].
    pub(super) fn cancellable<T>(&self, run: impl FnOnce(Method) -> T) -> T {
        let Some(Cancel(is_cancelled)) = &self.cancel else { return run(Method::default()) };
        run(Method::watched(&mut |_| if is_cancelled() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }))
    }
}

impl PartialEq for Cancel {
    fn eq(&self, other: &Cancel) -> bool {
        Arc::ptr_eq(&self.0, &other.0)
    }
}

impl Eq for Cancel {}

impl fmt::Debug for Cancel {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str("Cancel")
    }
}

// It is `Sync`, so it guards its own state.
impl UnwindSafe for Cancel {}
impl RefUnwindSafe for Cancel {}
