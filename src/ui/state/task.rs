//! Work off the drawing thread. A task holds the result for its latest key, and keeps the one before until then.

use egui::{Context, Id};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::{AtomicU64, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};

/// Locks a mutex even if it is poisoned. A worker's panic is reported separately.
pub fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

/// What all the tasks of a window share.
#[derive(Default)]
pub struct Workers {
    busy: AtomicUsize,
    failures: Mutex<Vec<String>>,
}

impl Workers {
    pub fn of(ctx: &Context) -> Arc<Self> {
        ctx.data_mut(|data| data.get_temp_mut_or_default::<Arc<Self>>(Id::NULL).clone())
    }

    #[cfg(any(test, feature = "internals"))]
    pub fn are_idle(&self) -> bool {
        self.busy.load(Ordering::SeqCst) == 0
    }

    pub fn take_failures(&self) -> Vec<String> {
        std::mem::take(&mut lock(&self.failures))
    }
}

/// Compares by identity, for keys that stand for large values. It does not keep the value alive.
pub struct Same<T>(Weak<T>);

pub fn same<T>(value: &Arc<T>) -> Same<T> {
    Same(Arc::downgrade(value))
}

impl<T> PartialEq for Same<T> {
    fn eq(&self, other: &Self) -> bool {
        self.0.ptr_eq(&other.0)
    }
}

/// A task's newest result. It is `fresh` if it was computed for the current key.
pub struct Latest<V> {
    pub value: Option<Arc<V>>,
    pub fresh: bool,
    pub working: bool,
}

type Job<V> = Box<dyn FnOnce(&Work<V>) -> Option<V> + Send>;

struct Slot<V> {
    queued: Option<(u64, Job<V>)>,
    running: bool,
    value: Option<(u64, Arc<V>)>,
}

struct Shared<V> {
    wanted: AtomicU64,
    slot: Mutex<Slot<V>>,
}

/// Lets a running job check for cancellation and publish partial results.
pub struct Work<V> {
    shared: Arc<Shared<V>>,
    generation: u64,
    ctx: Context,
}

impl<V> Work<V> {
    pub fn is_cancelled(&self) -> bool {
        self.shared.wanted.load(Ordering::Relaxed) != self.generation
    }

    /// Shows a result before the job has ended.
    pub fn publish(&self, value: V) {
        let old = lock(&self.shared.slot).value.replace((self.generation, Arc::new(value)));
        drop(old);
        self.ctx.request_repaint();
    }
}

pub struct Task<K, V> {
    key: Option<K>,
    shared: Arc<Shared<V>>,
}

impl<K, V> Default for Task<K, V> {
    fn default() -> Self {
        let slot = Mutex::new(Slot { queued: None, running: false, value: None });
        Self { key: None, shared: Arc::new(Shared { wanted: AtomicU64::new(0), slot }) }
    }
}

impl<K, V> Drop for Task<K, V> {
    fn drop(&mut self) {
        self.cancel();
    }
}

impl<K, V> Task<K, V> {
    /// Stops the job. What it has published stays, as stale.
    pub fn cancel(&mut self) {
        self.key = None;
        self.shared.wanted.fetch_add(1, Ordering::Relaxed);
        lock(&self.shared.slot).queued = None;
    }

    pub fn latest(&self) -> Latest<V> {
        let slot = lock(&self.shared.slot);
        let wanted = self.shared.wanted.load(Ordering::Relaxed);
        let fresh = slot.value.as_ref().is_some_and(|(generation, _)| *generation == wanted);
        Latest { value: slot.value.as_ref().map(|(_, value)| value.clone()), fresh, working: slot.running }
    }
}

impl<K: PartialEq, V: Send + Sync + 'static> Task<K, V> {
    /// Starts `job` if `key` is new, after cancelling the job before it.
    pub fn want(
        &mut self,
        ctx: &Context,
        key: K,
        job: impl FnOnce(&Work<V>) -> Option<V> + Send + 'static,
    ) -> Latest<V> {
        if self.key.as_ref() != Some(&key) {
            self.key = Some(key);
            let workers = Workers::of(ctx);
            let mut slot = lock(&self.shared.slot);
            slot.queued = Some((self.shared.wanted.fetch_add(1, Ordering::Relaxed) + 1, Box::new(job)));
            if !std::mem::replace(&mut slot.running, true) {
                workers.busy.fetch_add(1, Ordering::SeqCst);
                let shared = self.shared.clone();
                let ctx = ctx.clone();
                std::thread::spawn(move || drain(&shared, &ctx, &workers));
            }
        }
        self.latest()
    }
}

fn drain<V>(shared: &Arc<Shared<V>>, ctx: &Context, workers: &Workers) {
    let next = || {
        let mut slot = lock(&shared.slot);
        slot.running = slot.queued.is_some();
        slot.queued.take()
    };
    while let Some((generation, job)) = next() {
        let work = Work { shared: shared.clone(), generation, ctx: ctx.clone() };
        match catch_unwind(AssertUnwindSafe(|| job(&work))) {
            Ok(Some(value)) => work.publish(value),
            Ok(None) => {}
            Err(panic) => {
                let text = panic.downcast_ref::<String>().map(String::as_str).or(panic.downcast_ref::<&str>().copied());
                lock(&workers.failures).push(text.unwrap_or("no cause was given").to_owned());
            }
        }
    }
    workers.busy.fetch_sub(1, Ordering::SeqCst);
    ctx.request_repaint();
}

/// A task that lives in the window's memory under `name`, for results that only one place draws.
pub fn memo<K: PartialEq + Send + 'static, V: Send + Sync + 'static>(
    ctx: &Context,
    name: impl egui::AsIdSalt,
    key: K,
    job: impl FnOnce(&Work<V>) -> Option<V> + Send + 'static,
) -> Latest<V> {
    let task = ctx.data_mut(|data| data.get_temp_mut_or_default::<Arc<Mutex<Task<K, V>>>>(Id::unique(name)).clone());
    lock(&task).want(ctx, key, job)
}
