//! Buttons and choices, and the names by which assistive tools, tests and lessons find a control.

use super::first_tab;
use super::theme::{RADIUS, Tokens};
use egui::{Button, Context, Id, Response, RichText, Stroke, StrokeKind, Ui};

/// The control that a lesson points at, and whether it has been scrolled into view yet.
#[derive(Clone, Default)]
struct Spotlight {
    name: String,
    frame: u64,
    brought_in: bool,
    /// Whether it is to be used, and not only looked at.
    is_task: bool,
}

/// Rings the control with this name during this frame and the next, since it may have been drawn already.
pub fn point_at(ctx: &Context, name: &str, is_task: bool) {
    let frame = ctx.cumulative_frame_nr();
    ctx.data_mut(|data| {
        let spotlight = data.get_temp_mut_or_default::<Spotlight>(Id::NULL);
        let brought_in = spotlight.brought_in && spotlight.name == name;
        *spotlight = Spotlight { name: name.to_owned(), frame, brought_in, is_task };
    });
}

/// Takes the ring away at once. The same control is then scrolled to again when it is next pointed at.
pub fn stop_pointing(ctx: &Context) {
    ctx.data_mut(|data| data.remove::<Spotlight>(Id::NULL));
}

pub trait Named {
    /// Gives a control its accessible name, by which a lesson can also point at it.
    fn named(self, name: &str) -> Self;

    /// Lets a lesson point at something that names itself.
    fn pointable(self, name: &str) -> Self;
}

impl Named for Response {
    fn named(self, name: &str) -> Self {
        self.pointable(name).accessible_name(name)
    }

    fn pointable(self, name: &str) -> Self {
        let frame = self.ctx.cumulative_frame_nr();
        let spotlight = self.ctx.data_mut(|data| {
            let spotlight = data.get_temp_mut_or_default::<Spotlight>(Id::NULL);
            (frame <= spotlight.frame + 1 && spotlight.name == name).then(|| Spotlight {
                brought_in: std::mem::replace(&mut spotlight.brought_in, true),
                ..spotlight.clone()
            })
        });
        if self.gained_focus() {
            self.scroll_to_me(None);
        }
        let Some(spotlight) = spotlight else { return self };
        if self.interact_rect.is_positive() {
            let ring = Stroke::new(2.5, Tokens::for_theme(self.ctx.theme()).spotlight);
            let painter = self.ctx.layer_painter(self.layer_id);
            let gap = if self.has_focus() { 3.0 } else { 1.0 };
            painter.rect_stroke(self.interact_rect.expand(gap), RADIUS, ring, StrokeKind::Outside);
        }
        if !spotlight.brought_in {
            self.scroll_to_me((!self.interact_rect.contains_rect(self.rect)).then_some(egui::Align::Center));
        }
        if spotlight.is_task && self.sense.is_focusable() && first_tab::is_held(&self.ctx) {
            self.request_focus();
        }
        self
    }
}

/// Adds a button with its name, a pointing hand, and a ring while it has the keyboard focus.
fn add_button(ui: &mut Ui, name: &str, button: Button) -> Response {
    let response = ui.add(button);
    if response.has_focus() {
        let ring = Stroke::new(1.5, Tokens::of(ui).text);
        ui.painter().rect_stroke(response.rect.expand(1.0), RADIUS, ring, StrokeKind::Outside);
    }
    response.named(name).on_hover_cursor(egui::CursorIcon::PointingHand)
}

/// The one button that a view most expects.
pub fn primary(ui: &mut Ui, text: &str) -> Response {
    let tokens = Tokens::of(ui);
    let button = Button::new(RichText::new(text).color(tokens.card));
    add_button(ui, text, button.fill(tokens.accent).stroke(Stroke::NONE).corner_radius(RADIUS))
}

/// A quiet button.
pub fn link(ui: &mut Ui, text: &str) -> Response {
    let button = Button::new(RichText::new(text).color(Tokens::of(ui).accent));
    add_button(ui, text, button.frame(false))
}

/// A "⋯" button that opens a menu.
pub fn icon_menu(ui: &mut Ui, name: &str, contents: impl FnOnce(&mut Ui)) {
    let button = link(ui, " ⋯ ").named(name).on_hover_text(name);
    egui::Popup::menu(&button).accessible_name(format!("Menu: {name}")).show(|ui| {
        ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
        contents(ui);
    });
}

/// A drop-down list. Gives the option that was newly picked.
pub fn choice<T: Clone + PartialEq>(
    ui: &mut Ui,
    name: &str,
    width: f32,
    current: &T,
    options: &[(T, impl AsRef<str>)],
) -> Option<T> {
    let shown = options.iter().find(|(option, _)| option == current).map_or("", |(_, text)| text.as_ref());
    let mut clicked = None;
    ui.allocate_ui(egui::vec2(width, ui.spacing().interact_size.y), |ui| {
        let list = egui::ComboBox::from_id_salt(name).selected_text(shown).width(width).truncate().show_ui(ui, |ui| {
            ui.style_mut().wrap_mode = Some(egui::TextWrapMode::Extend);
            for (option, text) in options {
                let item = ui.selectable_label(option == current, text.as_ref());
                // A list that was opened by keyboard starts at the present choice.
                let is_elsewhere = || first_tab::focused(ui).is_some_and(|control| control.layer_id != ui.layer_id());
                if option == current && ui.is_enabled() && is_elsewhere() {
                    item.request_focus();
                }
                if item.gained_focus() {
                    item.scroll_to_me(None);
                }
                if item.clicked() {
                    clicked = Some(option);
                    ui.close();
                }
            }
        });
        // The list is gone, and the cursor would go with it.
        if clicked.is_some() && ui.input(|input| !input.pointer.any_click()) {
            list.response.request_focus();
        }
        list.response.named(name);
    });
    clicked.filter(|option| *option != current).cloned()
}

/// A few options side by side. Gives the one that was newly picked.
pub fn segments<T: Copy + PartialEq>(ui: &mut Ui, current: T, options: &[(T, &str)]) -> Option<T> {
    let mut picked = None;
    let backwards = ui.layout().prefer_right_to_left();
    ui.horizontal(|ui| {
        ui.spacing_mut().item_spacing.x = 2.0;
        ui.spacing_mut().button_padding.x = 8.0;
        for index in 0..options.len() {
            let (option, text) = options[if backwards { options.len() - 1 - index } else { index }];
            let button = Button::selectable(option == current, text).wrap_mode(egui::TextWrapMode::Extend);
            if ui.add(button).named(text).clicked() && option != current {
                picked = Some(option);
            }
        }
    });
    picked
}
