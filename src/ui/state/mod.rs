//! What the window knows: the document, the preferences and the results, and the workers that derive them.

mod choices;
mod document;
mod live;
mod menu;
mod player;
mod preferences;
mod recovery;
mod scene;
mod stopwatch;
mod task;
mod watch;

pub use document::{Document, Snapshot};
pub use live::{Known, Live, RunStatus};
pub use menu::MenuState;
pub use player::{Player, Showing};
pub use preferences::{Preferences, SMALLEST_WINDOW};
pub use recovery::{Orphan, Recovery};
pub use scene::Scene;
pub use stopwatch::StepTime;
pub use task::{Latest, Same, Task, Work, Workers, lock, memo, same};
pub use watch::Watch;
