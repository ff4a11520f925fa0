//! What surrounds the page: the menus, the verdicts, the rail and the notices; and the welcome, which stands in for it.

mod changed_source;
mod notice;
mod rail;
mod top_bar;
mod verdicts;
mod welcome;

pub use changed_source::changed_source;
pub use notice::notice;
pub use rail::rail;
pub use top_bar::top_bar;
pub use welcome::welcome;
