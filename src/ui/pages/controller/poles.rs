//! Poles to place, in either plane, for the controller and for the observer alike.

use crate::control::from_rows;
use crate::notation::significant;
use crate::project::{Field, Project, Roots, Time, in_other_plane};
use crate::ui::pages::matrices::{Along, ProjectMatrix};
use crate::ui::state::Scene;
use crate::ui::widgets::*;
use egui::Ui;

const POLES_LISTED: usize = 12;

#[derive(Clone, PartialEq)]
pub struct Poles {
    /// The s-plane is the plane of continuous time.
    pub plane: Time,
    pub roots: Roots,
}

fn plane_name(plane: Time) -> &'static str {
    match plane {
        Time::Continuous => "s-plane",
        Time::Discrete => "z-plane",
    }
}

/// A real pole, or a complex one with its conjugate.
fn pair(re: f64, im: f64, digits: usize) -> String {
    let real = significant(re, digits);
    if im == 0.0 { real } else { format!("{real} ± {}i", significant(im.abs(), 3)) }
}

impl Poles {
    pub fn edit(self, ui: &mut Ui, scene: &mut Scene, title: &str, field: Field, put: fn(&mut Project, Self)) {
        let plane = self.plane;
        let other_plane = if plane == Time::Continuous { Time::Discrete } else { Time::Continuous };
        let other =
            Self { plane: other_plane, roots: in_other_plane(&self.roots, plane, scene.project.plant.sample_time) };
        let planes = [Time::Continuous, Time::Discrete].map(|plane| (plane, plane_name(plane)));
        // The same poles are written in the other plane, so the loop stays as it is.
        let picked = row(ui, "Given in the", |ui| segments(ui, plane, &planes));
        scene.set("change the plane", picked.map(|_| other.clone()), put);

        let mut rows: Vec<[f64; 2]> = self.roots.iter().map(|&(re, im)| [re, im]).collect();
        if rows.is_empty() {
            rows.push([0.0; 2]);
        }
        let matrix = from_rows(&rows);
        let along = [Along::Named(&[]), Along::Named(&["real", "imaginary"])];
        ProjectMatrix::new(title, "Poles", &matrix, along).blamed_for(field).edit(
            ui,
            scene,
            "edit the poles",
            move |project, rows| {
                put(project, Self { plane, roots: rows.row_iter().map(|row| (row[0], row[1])).collect() });
            },
        );
        warnings(ui, scene, field);
        hint(ui, "A complex pole needs its conjugate on another row. With z = exp(sT), these are:");
        let other_letter = if plane == Time::Continuous { 'z' } else { 's' };
        let pairs = self.roots.iter().zip(&other.roots).filter(|((_, im), _)| *im >= 0.0);
        for (&(re, im), &(other_re, other_im)) in pairs.take(POLES_LISTED) {
            let has_twin = plane == Time::Continuous || im != 0.0 || re > 0.0;
            let reference_run = if has_twin {
                format!("{other_letter} = {}", pair(other_re, other_im, 4))
            } else {
                "none in s".to_owned()
            };
            fact(ui, &pair(re, im, 3), &reference_run);
        }
    }
}

/// What looks mistaken about this input, each with its remedy.
pub fn warnings(ui: &mut Ui, scene: &mut Scene, field: Field) {
    for warning in scene.live.warnings().iter().filter(|warning| warning.field == field) {
        complaint(ui, Some(&warning.message));
        let remedy = warning.remedy.filter(|remedy| primary(ui, remedy.label()).clicked());
        scene.set("settle a doubt", remedy, move |project, remedy| project.apply_remedy(field, remedy));
    }
}
