//! What the server sees of the same motion: its requests, number by number.

use super::Frame;
use crate::figure::viridis;
use crate::sim::Film;
use crate::ui::widgets::theme::{RADIUS, SMALL, Tokens, colour, regular};
use crate::ui::widgets::*;
use egui::{Align2, Mesh, Rect, Role, Sense, Stroke, Ui, WidgetInfo, vec2};

pub fn server_card(ui: &mut Ui, frame: &Frame) {
    let tokens = Tokens::of(ui);
    let film = &frame.showing.film;
    header(ui, "What the server sees", |_| {});
    hint(ui, "Each row is the start of a request, newest on top. Each colour is a number.");
    let (rect, response) = ui.allocate_exact_size(ui.available_size().max(vec2(10.0, 10.0)), Sense::hover());
    response.widget_info(|| {
        WidgetInfo::labeled(Role::Image, true, "The server's requests: rows of random-looking numbers")
    });
    ui.painter().rect_filled(rect, 0, tokens.grid);

    let row_height = rect.height() / Film::REQUESTS as f32;
    let mut mesh = Mesh::default();
    for (row, request) in film.requests.iter().enumerate() {
        let size = vec2(rect.width() / request.shares.len() as f32, row_height);
        for (column, share) in request.shares.iter().enumerate() {
            let corner = rect.min + size * vec2(column as f32, row as f32);
            mesh.add_colored_rect(Rect::from_min_size(corner, size), colour(viridis(*share)));
        }
    }
    ui.painter().add(mesh);
    if let Some(row) = film.requests.iter().position(|request| request.follows_push) {
        let height = rect.top() + row_height * (row + 1) as f32;
        ui.painter().hline(rect.x_range(), height, Stroke::new(2.0, tokens.card));
        let galley = ui.painter().layout_no_wrap("you pushed here".to_owned(), regular(SMALL), tokens.bad);
        let label = Align2::RIGHT_CENTER.anchor_size(egui::pos2(rect.right() - 12.0, height), galley.size());
        ui.painter().rect_filled(label.expand2(vec2(6.0, 3.0)), RADIUS, tokens.card);
        ui.painter().galley(label.min, galley, tokens.bad);
    }
}
