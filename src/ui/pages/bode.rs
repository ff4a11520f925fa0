//! A Bode plot in one card, the magnitude above the phase, and the choice of the channel that a plot shows.

use crate::figure::Figure;
use crate::ui::state::Scene;
use crate::ui::widgets::{Plot, choice, plot_card};
use egui::{Ui, vec2};

/// `controls` stand beside the upper title.
pub fn bode_card(
    ui: &mut Ui,
    scene: &mut Scene,
    name: &str,
    figures: Option<&[Figure; 2]>,
    fresh: bool,
    controls: impl FnOnce(&mut Ui),
) {
    let Some([magnitude, phase]) = figures else {
        plot_card(ui, scene, None, fresh, controls);
        return;
    };
    let half = vec2(ui.available_width(), (ui.available_height() - ui.spacing().item_spacing.y) / 2.0);
    ui.allocate_ui(half, |ui| {
        let plot = Plot::new(format!("{name}-magnitude"), magnitude).legend(|_| false);
        plot_card(ui, scene, Some(plot), fresh, controls);
    });
    ui.allocate_ui(half, |ui| {
        plot_card(ui, scene, Some(Plot::new(format!("{name}-phase"), phase).legend(|_| false)), fresh, |_| {});
    });
}

/// A list of channels, where there is more than one.
pub fn pick_channel(ui: &mut Ui, name: &str, index: &mut usize, names: impl Iterator<Item = String>) {
    let options: Vec<_> = names.enumerate().collect();
    if options.len() > 1 {
        let longest = options.iter().map(|(_, name)| name.chars().count()).max().unwrap_or(0);
        let width = (44.0 + 7.5 * longest as f32).min(104.0);
        *index = choice(ui, name, width, index, &options).unwrap_or(*index);
    }
}
