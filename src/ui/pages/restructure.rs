//! Changes of structure, which may carry a project from one certificate to the other.

use crate::design::{Certificate, Gamma0};
use crate::project::Project;
use crate::ui::state::Scene;

#[derive(Clone, PartialEq)]
struct Gamma0Under {
    certificate: Certificate,
    gamma0: Gamma0,
}

/// Makes the change at once. A γ₀ that was fixed in one certificate's units means nothing in the other's, so each
/// certificate keeps its own, and starts with an automatic one.
pub fn restructure(scene: &mut Scene, undo_name: &'static str, change: impl FnOnce(&mut Project)) {
    let mut changed = Project::clone(scene.project);
    change(&mut changed);
    let before = scene.project.settings();
    let certificate = changed.settings().certificate;
    if certificate != before.certificate {
        let present = Gamma0Under { certificate: before.certificate, gamma0: before.gamma0 };
        let start = Gamma0Under { certificate, gamma0: Gamma0::Auto };
        changed.quantizer.gamma0 =
            scene.choices.switch_by("γ₀ of a certificate", |it| it.certificate, &present, start).gamma0;
    }
    scene.edit(undo_name, move |project| *project = changed);
}
