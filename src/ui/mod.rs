//! The window. Pages draw and emit [`words::Action`]s; one function applies them; workers derive every result.
//!
//! From the bottom up: `words`, `state`, `widgets`, `pages`, `dialogs`, `lessons`, `frame`, `update`. Each imports only
//! those before it.

mod dialogs;
mod frame;
mod lessons;
mod pages;
mod state;
mod update;
mod widgets;
mod words;

#[cfg(test)]
mod tests;

#[cfg(feature = "internals")]
pub use update::bench;
use update::{Environment, Studio};

use std::path::Path;

/// Opens the window, and returns when it closes. The error says why there could be none.
pub fn run(project: Option<&Path>) -> Result<(), String> {
    let has = |variable: &str| std::env::var_os(variable).is_some_and(|value| !value.is_empty());
    if cfg!(all(unix, not(target_os = "macos")))
        && !["DISPLAY", "WAYLAND_DISPLAY", "WAYLAND_SOCKET"].into_iter().any(has)
    {
        return Err("there is no display to open the window on".to_owned());
    }
    let environment = Environment::of_this_user();
    let size = state::Preferences::load(environment.folder.as_deref()).window_size;
    let mut viewport = egui::ViewportBuilder::default().with_app_id("cipherloop").with_inner_size(size);
    viewport = viewport.with_min_inner_size(state::SMALLEST_WINDOW).with_drag_and_drop(true);
    if let Some((size, rgba)) = widgets::rasterise(include_str!("../../assets/icon.svg"), 2.0) {
        viewport = viewport.with_icon(egui::IconData { rgba, width: size[0] as u32, height: size[1] as u32 });
    }
    let options = eframe::NativeOptions { viewport, ..Default::default() };
    let start = Box::new(|creation: &eframe::CreationContext| -> Result<Box<dyn eframe::App>, _> {
        Studio::prepare(&creation.egui_ctx);
        Ok(Box::new(Studio::new(&creation.egui_ctx, environment, project)))
    });
    eframe::run_native("Cipherloop", options, start).map_err(|_| {
        "the window could not be opened: it needs a display that answers, and OpenGL 2.0 or later".to_owned()
    })
}

/// Shows a failure in the system's own message box, for when there is neither a window nor a console.
pub fn alert(cause: &str) {
    let dialog = rfd::MessageDialog::new().set_title("Cipherloop").set_level(rfd::MessageLevel::Error);
    dialog.set_description(crate::notation::sentence(cause)).show();
}
