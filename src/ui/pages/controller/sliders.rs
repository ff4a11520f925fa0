//! A slider for a gain, which has no natural range: it reaches a decade each way from where it was last put.

use crate::notation::rounded;
use crate::ui::widgets::slider;
use egui::{Id, Ui};

/// Notches from the middle to either end. Each is about 2% of the gain.
const NOTCHES: usize = 120;

/// Gives the value that was newly dragged to, of the same sign. A gain of zero starts from `typical`.
pub fn gain_slider(ui: &mut Ui, name: &str, value: f64, typical: f64) -> Option<f64> {
    let id = Id::unique(("middle of the slider", name));
    let notches = NOTCHES as f64;
    let offset = |middle: f64| (value / middle).log10() * notches;
    let is_held = ui.input(|input| input.pointer.any_down());
    let kept = ui.data(|data| data.get_temp::<f64>(id));
    // At either end the range moves on, but never under the hand.
    let kept = kept.filter(|middle| is_held || offset(*middle).abs() < notches - 1.0);
    let middle = kept.unwrap_or(if value == 0.0 { typical } else { value });
    ui.data_mut(|data| data.insert_temp(id, middle));

    let place = (notches + offset(middle)).round().clamp(0.0, 2.0 * notches) as usize;
    let moved = slider(ui, &format!("Slide {name}"), place, 0..=2 * NOTCHES, false)?;
    Some(rounded(middle * 10f64.powf(moved as f64 / notches - 1.0), 3)).filter(|value| value.is_finite())
}
