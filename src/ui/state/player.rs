//! Plays a live loop on a thread of its own. The thread works only when a frame asks for more steps, so a loop that is
//! paused or out of sight costs nothing.

use super::task::lock;
use crate::project::{Exhibit, Study};
use crate::sim::{Film, LiveLoop, MemoryBudget, Moment, Snapshot, Steering};
use egui::Context;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::mpsc::{self, Receiver, Sender, TryRecvError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

/// The thread shows what it has, and looks for new orders, at least this often.
const LONGEST_BATCH: Duration = Duration::from_millis(15);
/// After a longer gap between frames the loop goes on where it was, in place of rushing to catch up.
const LONGEST_FRAME: f64 = 0.1;

struct Order {
    /// Counts the restarts.
    take: u64,
    until: usize,
    steering: Steering,
}

/// The loop as far as it has been computed.
pub struct Showing {
    pub exhibit: Arc<Exhibit>,
    pub film: Film,
    pub latest: Option<Snapshot>,
    /// Why it has stopped, if it has.
    pub ending: Option<&'static str>,
    take: u64,
    steps_done: usize,
}

type Shared = Mutex<Option<Result<Arc<Showing>, String>>>;

pub struct Player {
    pub study: Arc<Study>,
    orders: Sender<Order>,
    shared: Arc<Shared>,
    take: u64,
    /// The time on screen, in steps.
    clock: f64,
    /// The number of steps that the thread has been asked for.
    ordered: usize,
    /// The time of the last frame in which the thread was too slow for the speed.
    fell_behind_at: Option<f64>,
}

impl Player {
    pub fn start(ctx: &Context, study: Arc<Study>, budget: MemoryBudget) -> Self {
        let (orders, received) = mpsc::channel();
        let shared = Arc::default();
        let worker = Worker { shared: Arc::clone(&shared), ctx: ctx.clone() };
        let source = study.clone();
        std::thread::spawn(move || {
            let played = catch_unwind(AssertUnwindSafe(|| worker.play(&source, budget, &received)));
            if let Err(cause) = played.unwrap_or_else(|_| Err("it ended on a fault in Cipherloop".to_owned())) {
                worker.publish(Err(cause));
            }
        });
        Self { study, orders, shared, take: 0, clock: 0.0, ordered: 0, fell_behind_at: None }
    }

    /// `None` while the gain is being encrypted. The error says why the loop cannot run.
    pub fn showing(&self) -> Option<Result<Arc<Showing>, String>> {
        lock(&self.shared).clone()
    }

    /// The step that both the screen and the thread have reached. A push is timed by this, so that a thread which has
    /// fallen behind does not miss it.
    pub fn step_reached(&self, showing: &Showing) -> f64 {
        self.clock.min(showing.steps_done as f64)
    }

    /// Whether `showing` is of the run since the last restart.
    pub fn is_current(&self, showing: &Showing) -> bool {
        showing.take == self.take
    }

    /// The moment to draw.
    pub fn moment(&self, showing: &Showing) -> Moment {
        let clock = if showing.ending.is_some() { f64::MAX } else { self.clock };
        showing
            .film
            .at(clock)
            .filter(|_| self.is_current(showing))
            .unwrap_or_else(|| showing.exhibit.staging.first_moment())
    }

    pub fn is_behind(&self, ctx: &Context) -> bool {
        self.fell_behind_at.is_some_and(|time| ctx.time() - time < 1.0)
    }

    /// Moves on by the time since the last frame. `speed` is the model's seconds in one of the viewer's.
    pub fn advance(&mut self, ctx: &Context, showing: &Showing, speed: f64, steering: &Steering) {
        let rate = speed / showing.film.sample_time;
        let done = if self.is_current(showing) { showing.steps_done } else { 0 };
        let furthest = done as f64 + 1.0 + 2.0 * LONGEST_FRAME * rate;
        self.clock += rate * f64::from(ctx.input(|input| input.unstable_dt)).min(LONGEST_FRAME);
        if self.clock > furthest {
            self.clock = furthest;
            self.fell_behind_at = Some(ctx.time());
        }
        // The step after the clock is needed too, to draw the motion towards it.
        self.order(self.clock as usize + 2, steering);
        ctx.request_repaint();
    }

    /// Shows the newest step that has been asked for, which is the one that Step through would open.
    pub fn rest_on_latest(&mut self) {
        self.clock = self.ordered.saturating_sub(1) as f64;
    }

    pub fn step_once(&mut self, steering: &Steering) {
        self.order(self.ordered + 1, steering);
        self.rest_on_latest();
    }

    pub fn restart(&mut self, steering: &Steering) {
        self.take += 1;
        self.ordered = 0;
        self.step_once(steering);
    }

    fn order(&mut self, until: usize, steering: &Steering) {
        self.ordered = self.ordered.max(until);
        // A thread that has ended has said why.
        let _ = self.orders.send(Order { take: self.take, until: self.ordered, steering: steering.clone() });
    }

    /// Whether the thread has done all that it was asked for.
    #[cfg(any(test, feature = "internals"))]
    pub fn has_caught_up(&self) -> bool {
        let is_done = |showing: Arc<Showing>| {
            self.is_current(&showing) && (showing.ending.is_some() || showing.steps_done >= self.ordered)
        };
        self.showing().is_some_and(|showing| showing.map_or(true, is_done))
    }
}

struct Worker {
    shared: Arc<Shared>,
    ctx: Context,
}

impl Worker {
    fn publish(&self, showing: Result<Arc<Showing>, String>) {
        *lock(&self.shared) = Some(showing);
        self.ctx.request_repaint();
    }

    /// Returns when the player is dropped.
    fn play(&self, study: &Study, budget: MemoryBudget, orders: &Receiver<Order>) -> Result<(), String> {
        let exhibit = Arc::new(study.exhibit()?);
        budget.allow(exhibit.staging.setup.memory()).map_err(|error| error.to_string())?;
        let mut live = LiveLoop::new(exhibit.staging.clone());
        let mut order = Order { take: 0, until: 0, steering: Steering::default() };
        let mut ending = None;
        loop {
            let began = Instant::now();
            live.steer(&order.steering);
            while ending.is_none() && live.steps_done() < order.until && began.elapsed() < LONGEST_BATCH {
                live.step();
                ending = live.film.latest().and_then(|moment| exhibit.ending(moment));
                ending = ending.or(live.has_diverged().then_some("The model has diverged"));
            }
            let steps_done = live.steps_done();
            let film = live.film.clone();
            let latest = live.latest.clone();
            self.publish(Ok(Arc::new(Showing {
                exhibit: exhibit.clone(),
                film,
                latest,
                ending,
                take: order.take,
                steps_done,
            })));

            let next = if ending.is_none() && steps_done < order.until {
                orders.try_recv()
            } else {
                orders.recv().map_err(TryRecvError::from)
            };
            match next.map(|next| orders.try_iter().last().unwrap_or(next)) {
                Ok(next) if next.take != order.take => {
                    live = live.restarted();
                    ending = None;
                    order = next;
                }
                Ok(next) => order = next,
                Err(TryRecvError::Empty) => {}
                Err(TryRecvError::Disconnected) => return Ok(()),
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::project::Project;

    #[test]
    fn the_step_reached_waits_for_a_thread_that_is_behind() {
        let study = Arc::new(Project::paper_example().evaluate().unwrap());
        let mut player = Player::start(&Context::default(), study, MemoryBudget::default());
        player.order(5, &Steering::default());
        while !player.has_caught_up() {
            std::thread::yield_now();
        }
        let showing = player.showing().unwrap().unwrap();
        for (clock, reached) in [(3.5, 3.5), (40.0, 5.0)] {
            player.clock = clock;
            assert_eq!(player.step_reached(&showing), reached);
        }
    }
}
