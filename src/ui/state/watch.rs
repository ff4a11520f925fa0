//! Notices when the file that a project was imported from changes.

use crate::ui::words::ImportedFile;
use egui::Context;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Duration;

const INTERVAL: Duration = Duration::from_millis(500);

/// A thread looks at the file, so an idle window draws nothing and a slow disk stops nothing. It ends with this value.
pub struct Watch {
    pub file: ImportedFile,
    has_changed: Arc<AtomicBool>,
}

impl Watch {
    pub fn start(ctx: &Context, file: ImportedFile) -> Self {
        let has_changed = Arc::new(AtomicBool::new(false));
        let flag = Arc::downgrade(&has_changed);
        let ImportedFile { path, modified, .. } = file.clone();
        let ctx = ctx.clone();
        std::thread::spawn(move || {
            while let Some(flag) = flag.upgrade() {
                // A file that is missing for a moment is probably being replaced.
                if ImportedFile::modified_now(&path).is_some_and(|now| Some(now) != modified) {
                    flag.store(true, Ordering::Relaxed);
                    ctx.request_repaint();
                    return;
                }
                drop(flag);
                std::thread::sleep(INTERVAL);
            }
        });
        Self { file, has_changed }
    }

    pub fn has_changed(&self) -> bool {
        self.has_changed.load(Ordering::Relaxed)
    }
}
