//! A Bode plot in one card, the magnitude above the phase, and the choice of the channel that a plot shows.

use crate::figure::Figure;
use crate::ui::state::Scene;
use crate::ui::widgets::{Plot, Zoom, choice, plot_card};
use egui::{Id, Ui, vec2};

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
    let id = Id::unique(("frequencies in view", name));
    let zoom = ui.data(|data| data.get_temp::<Option<Zoom>>(id)).flatten();
    let frequencies = zoom.map_or(magnitude.x.range(), |[frequencies, _]| frequencies);
    let plot = |part: &str, figure, neighbour| {
        Plot::new(format!("{name}-{part}"), figure).legend(|_| false).lined_up_with(neighbour).sharing_x(frequencies)
    };
    let upper =
        ui.allocate_ui(half, |ui| plot_card(ui, scene, Some(plot("magnitude", magnitude, phase)), fresh, controls));
    let lower = ui.allocate_ui(half, |ui| plot_card(ui, scene, Some(plot("phase", phase, magnitude)), fresh, |_| {}));
    if let Some(moved) = [upper.inner, lower.inner].into_iter().flatten().find(|plotted| plotted.moved) {
        ui.data_mut(|data| data.insert_temp(id, moved.zoom));
    }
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
