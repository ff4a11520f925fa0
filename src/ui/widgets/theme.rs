//! The design tokens. No other file of the window names a colour.

use crate::figure::{Ink, Rgb, Shade};
use egui::{
    Color32, Context, CornerRadius, FontData, FontDefinitions, FontFamily, FontId, Stroke, TextStyle, Theme, Ui, vec2,
};

pub const GAP: f32 = 12.0;
pub const RADIUS: u8 = 6;
pub const FIELD_HEIGHT: f32 = 26.0;
pub const BODY: f32 = 13.0;
pub const SMALL: f32 = 11.5;

#[derive(Clone, Copy)]
pub struct Tokens {
    shade: Shade,
    pub page: Color32,
    pub card: Color32,
    pub border: Color32,
    pub field: Color32,
    pub hover: Color32,
    pub grid: Color32,
    pub text: Color32,
    pub muted: Color32,
    pub accent: Color32,
    pub good: Color32,
    pub bad: Color32,
    /// The ring around the control that a lesson points at.
    pub spotlight: Color32,
}

pub fn colour([red, green, blue]: Rgb) -> Color32 {
    Color32::from_rgb(red, green, blue)
}

impl Tokens {
    pub fn of(ui: &Ui) -> Self {
        Self::for_theme(if ui.visuals().dark_mode { Theme::Dark } else { Theme::Light })
    }

    pub fn for_theme(theme: Theme) -> Self {
        let (shade, surfaces) = match theme {
            Theme::Light => (Shade::Light, [0xf3f4f6, 0xffffff, 0xd9dde4, 0xf7f8fa, 0xe9edf2, 0xe9ebef]),
            Theme::Dark => (Shade::Dark, [0x13161b, 0x1d2128, 0x363d4a, 0x262b34, 0x303743, 0x2b313b]),
        };
        let [page, card, border, field, hover, grid] =
            surfaces.map(|hex: u32| colour([(hex >> 16) as u8, (hex >> 8) as u8, hex as u8]));
        let inks = [Ink::Text, Ink::Muted, Ink::Accent, Ink::Good, Ink::Bad, Ink::Series(2)];
        let [text, muted, accent, good, bad, spotlight] = inks.map(|ink| colour(ink.rgb(shade)));
        Self { shade, page, card, border, field, hover, grid, text, muted, accent, good, bad, spotlight }
    }

    pub fn ink(&self, ink: Ink) -> Color32 {
        colour(ink.rgb(self.shade))
    }

    /// A faint wash of a colour, to lie under text in that colour.
    pub fn tint(&self, colour: Color32) -> Color32 {
        self.card.lerp_to_gamma(colour, 0.13)
    }

    /// The sign and the colour of a check that passes or fails.
    pub fn mark(&self, passes: bool) -> (&'static str, Color32) {
        if passes { ("✓", self.good) } else { ("⚠", self.bad) }
    }

    /// The text colour that reads on a data colour, in either theme.
    pub fn text_on(fill: Rgb) -> Color32 {
        if crate::figure::is_light(fill) { colour(Ink::Text.rgb(Shade::Light)) } else { Color32::WHITE }
    }

    pub fn outline(&self) -> Stroke {
        Stroke::new(1.0, self.border)
    }
}

pub fn regular(size: f32) -> FontId {
    FontId::proportional(size)
}

pub fn bold(size: f32) -> FontId {
    FontId::new(size, FontFamily::Name("bold".into()))
}

pub fn install(ctx: &Context) {
    // DejaVu comes first in every family: other fonts drop the accents of F̄ and F̌ without a sign.
    let mut fonts = FontDefinitions::empty();
    for (name, data) in
        [("sans", dejavu::sans::regular()), ("bold", dejavu::sans::bold()), ("mono", dejavu::sans_mono::regular())]
    {
        fonts.font_data.insert(name.to_owned(), FontData::from_static(data).into());
    }
    for (family, first) in
        [(FontFamily::Proportional, "sans"), (bold(BODY).family, "bold"), (FontFamily::Monospace, "mono")]
    {
        fonts.families.insert(family, [first, "sans"].map(String::from).into());
    }
    ctx.set_fonts(fonts);
    for theme in [Theme::Light, Theme::Dark] {
        ctx.style_mut_of(theme, |style| apply(style, Tokens::for_theme(theme)));
    }
}

fn apply(style: &mut egui::Style, tokens: Tokens) {
    style.text_styles = [
        (TextStyle::Small, regular(SMALL)),
        (TextStyle::Body, regular(BODY)),
        (TextStyle::Button, regular(BODY)),
        (TextStyle::Heading, bold(14.0)),
        (TextStyle::Monospace, FontId::monospace(SMALL)),
    ]
    .into();
    style.interaction.selectable_labels = false;
    style.interaction.tooltip_delay = 0.3;
    let spacing = &mut style.spacing;
    spacing.item_spacing = vec2(8.0, 6.0);
    spacing.button_padding = vec2(10.0, 4.0);
    spacing.interact_size = vec2(24.0, 22.0);
    spacing.tooltip_width = 340.0;
    spacing.combo_height = 420.0;
    spacing.scroll = egui::style::ScrollStyle {
        floating_width: 4.0,
        floating_allocated_width: 8.0,
        bar_width: 7.0,
        dormant_handle_opacity: 0.35,
        ..egui::style::ScrollStyle::floating()
    };

    let visuals = &mut style.visuals;
    visuals.panel_fill = tokens.card;
    visuals.window_fill = tokens.card;
    visuals.window_stroke = tokens.outline();
    visuals.extreme_bg_color = tokens.field;
    visuals.faint_bg_color = tokens.field;
    visuals.hyperlink_color = tokens.accent;
    visuals.weak_text_color = Some(tokens.muted);
    visuals.warn_fg_color = tokens.bad;
    visuals.error_fg_color = tokens.bad;
    visuals.selection.bg_fill = tokens.card.lerp_to_gamma(tokens.accent, 0.22);
    visuals.selection.stroke = Stroke::new(1.5, tokens.accent);
    // A blinking cursor would keep an idle window drawing.
    visuals.text_cursor.blink = false;
    let widgets = &mut visuals.widgets;
    let looks = [
        (&mut widgets.noninteractive, tokens.card, tokens.border),
        (&mut widgets.inactive, tokens.field, tokens.border),
        (&mut widgets.hovered, tokens.hover, tokens.muted),
        (&mut widgets.active, tokens.hover, tokens.accent),
        (&mut widgets.open, tokens.hover, tokens.accent),
    ];
    for (look, fill, edge) in looks {
        look.weak_bg_fill = fill;
        look.bg_fill = tokens.grid;
        look.bg_stroke = Stroke::new(1.0, edge);
        look.fg_stroke = Stroke::new(1.3, tokens.text);
        look.corner_radius = CornerRadius::same(RADIUS - 1);
        look.expansion = 0.0;
    }
}
