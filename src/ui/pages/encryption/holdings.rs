//! Who holds what, as a picture, and what each can learn from it.

use crate::deploy::{Lengths, ServerKit};
use crate::design::Design;
use crate::lwe::KeyMode;
use crate::notation::{bytes, count};
use crate::project::Project;
use crate::ui::widgets::theme::{RADIUS, SMALL, Tokens, bold, regular};
use crate::ui::widgets::*;
use egui::{Align2, Color32, Pos2, Rect, RichText, Sense, Stroke, StrokeKind, Ui, pos2, vec2};

const TITLE_HEIGHT: f32 = 26.0;
/// What the words under the picture need.
const WORDS_HEIGHT: f32 = 175.0;
const MOST_CHIPS: f32 = 4.0;

/// How something that a party holds is kept.
#[derive(Clone, Copy)]
enum Kept {
    /// On the plant side alone.
    Secret,
    Encrypted,
    /// Known to both parties.
    Shared,
    /// It gives away what should be secret.
    Exposed,
}

impl Kept {
    fn sign_and_colour(self, tokens: &Tokens) -> (&'static str, Color32) {
        match self {
            Self::Secret => ("●", tokens.good),
            Self::Encrypted => ("▦", tokens.accent),
            Self::Shared => ("○", tokens.muted),
            Self::Exposed => ("⚠", tokens.bad),
        }
    }
}

pub fn show(ui: &mut Ui, design: &Design, project: &Project) {
    let keys = project.encryption.keys;
    picture(ui, design, keys);
    let on_the_wire = keys.eavesdropper_learns(design.ciphertexts_per_step(), design.scheme.n);
    let tampering = project.tampering(design);
    let learners = [
        ("An eavesdropper", on_the_wire.as_str()),
        ("Someone who alters traffic", &tampering),
        ("The server", keys.server_learns()),
    ];
    ui.columns(learners.len(), |columns| {
        for (ui, (party, learns)) in columns.iter_mut().zip(learners) {
            ui.vertical(|ui| {
                ui.spacing_mut().item_spacing.y = 2.0;
                ui.label(RichText::new(party).font(bold(SMALL)));
                hint(ui, learns);
            });
        }
    });
    let (sign, colour) = Tokens::of(ui).mark(design.decrypts_exactly());
    signed_line(ui, sign, colour, |ui| {
        ui.small(design.logs_explained());
    });
}

fn picture(ui: &mut Ui, design: &Design, keys: KeyMode) {
    let symbols = design.symbols();
    let scheme = &design.scheme;
    let shape = design.shape();

    let server_file = ServerKit::file_bytes(scheme, shape, keys);
    let mut plant = vec![
        (Kept::Secret, format!("The key sk, {}", bytes(scheme.key_bytes() as f64))),
        (Kept::Secret, format!("{} and {} in the clear", symbols.signal, symbols.result)),
        (Kept::Secret, "The scales γ₀ and γ₁".to_owned()),
    ];
    let mut server = vec![(Kept::Encrypted, format!("{} encrypted, {}", symbols.gain, bytes(server_file as f64)))];
    if keys == KeyMode::Update {
        server.push((Kept::Exposed, format!("The mask on {}", symbols.gain)));
    }
    if keys != KeyMode::Static {
        for party in [&mut plant, &mut server] {
            party.push((Kept::Shared, "The key shifts".to_owned()));
        }
    }

    let height = (ui.available_height() - WORDS_HEIGHT).clamp(124.0, 180.0);
    let (whole, response) = ui.allocate_exact_size(vec2(ui.available_width(), height), Sense::hover());
    let list = |held: &[(Kept, String)]| held.iter().map(|(_, name)| name.as_str()).collect::<Vec<_>>().join("; ");
    let in_words = format!("The plant side holds: {}. The server holds: {}.", list(&plant), list(&server));
    response.widget_info(|| egui::WidgetInfo::labeled(egui::Role::Image, true, &in_words));
    let width = (0.37 * whole.width()).min(250.0);
    let left = whole.with_max_x(whole.left() + width);
    let right = whole.with_min_x(whole.right() - width);
    party(ui, left, "Plant side", &plant);
    party(ui, right, "Server: no key", &server);

    let level = |share: f32| whole.top() + share * whole.height();
    let near = left.right() + 5.0;
    let far = right.left() - 5.0;
    let hidden =
        |amount, noun| format!("{} {}", Kept::Encrypted.sign_and_colour(&Tokens::of(ui)).0, count(amount, noun));
    let traffic = Lengths::over_tcp(scheme, shape, keys);
    let request = [hidden(shape.signals, symbols.signal_noun), bytes(traffic.request as f64)];
    let reply = [hidden(shape.results, symbols.result_noun), bytes(traffic.reply as f64)];
    arrow(ui, pos2(near, level(0.27)), pos2(far, level(0.27)), request);
    arrow(ui, pos2(far, level(0.73)), pos2(near, level(0.73)), reply);
}

fn party(ui: &Ui, rect: Rect, name: &str, held: &[(Kept, String)]) {
    let tokens = Tokens::of(ui);
    let painter = ui.painter();
    painter.rect(rect, RADIUS, tokens.page, tokens.outline(), StrokeKind::Inside);
    painter.text(rect.min + vec2(8.0, TITLE_HEIGHT / 2.0), Align2::LEFT_CENTER, name, bold(12.5), tokens.text);
    let pitch = (rect.height() - TITLE_HEIGHT - 4.0) / MOST_CHIPS;
    for (place, (kept, what)) in held.iter().enumerate() {
        let (sign, colour) = kept.sign_and_colour(&tokens);
        let corner = rect.min + vec2(6.0, TITLE_HEIGHT + place as f32 * pitch);
        let chip = Rect::from_min_size(corner, vec2(rect.width() - 12.0, pitch - 3.0));
        painter.rect_filled(chip, RADIUS, tokens.tint(colour));
        painter.text(chip.left_center() + vec2(11.0, 0.0), Align2::CENTER_CENTER, sign, regular(SMALL), colour);
        let words = one_line(ui, what, regular(SMALL), tokens.text, chip.width() - 24.0);
        painter.galley(chip.left_center() + vec2(22.0, -words.size().y / 2.0), words, tokens.text);
    }
}

/// Ciphertexts on their way: what they carry above the arrow, and their size below.
fn arrow(ui: &Ui, from: Pos2, to: Pos2, [what, size]: [String; 2]) {
    let tokens = Tokens::of(ui);
    let painter = ui.painter();
    let stroke = Stroke::new(1.5, tokens.accent);
    let back = 7.0 * (from.x - to.x).signum();
    painter.line_segment([from, to], stroke);
    painter.line(vec![to + vec2(back, -4.5), to, to + vec2(back, 4.5)], stroke);
    let middle = from.lerp(to, 0.5);
    painter.text(middle - vec2(0.0, 4.0), Align2::CENTER_BOTTOM, what, regular(SMALL), tokens.text);
    painter.text(middle + vec2(0.0, 4.0), Align2::CENTER_TOP, format!("{size} a step"), regular(SMALL), tokens.muted);
}
