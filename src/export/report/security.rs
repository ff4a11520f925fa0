//! How hard the key is to find, and who learns what.

use super::citations::Work;
use super::paper::Paper;
use crate::lwe::DECRYPTION_WARNING;
use crate::notation::bytes;

pub fn write(paper: &mut Paper) {
    let project = paper.project;
    let design = paper.design;
    let keys = project.encryption.keys;
    paper.flow.section("Security");
    let estimator = paper.cite(Work::Estimator);
    let costs = paper.cite(Work::Matzov);
    let curve =
        paper.see("security", "Security against the key length, in two models of cost. The dot is this design.");
    let map = paper.see(
        "design-map",
        "The margin over n and q. The black line is the edge of reliability, the blue ones mark security, and the ring \
         is this design, or the nearest place to it.",
    );
    paper.flow.paragraph(&format!(
        "{}. {} The estimate is log₂ of the gates that the cheaper of two lattice attacks needs to find the key. It \
         follows the lattice estimator {estimator}, with the costs of {costs}. A longer key is harder to find{curve}, but \
         adds noise. A larger q leaves more room for that noise, but is easier to attack{map}.",
        project.security_headline(design),
        design.security.detail()
    ));
    if let Some(assumption) = design.scheme.kind.assumption() {
        paper.flow.paragraph(assumption);
    }
    if let Some(exposure) = project.gain_exposure() {
        paper.flow.paragraph(&exposure);
    }
    paper.place_figures();

    let leak = paper.cite(Work::LiMicciancio);
    paper.flow.table_caption(&format!("Who learns what, with {} keys.", keys.name()));
    paper.flow.facts([
        ("The server", keys.server_learns().to_owned()),
        ("An eavesdropper", keys.eavesdropper_learns(design.ciphertexts_per_step(), design.scheme.n)),
        ("Altered traffic", keys.tamperer_can().to_owned()),
        ("Decrypted values", format!("{} {leak}.", DECRYPTION_WARNING.trim_end_matches('.'))),
    ]);
    let traffic = paper.study.blueprint().map_or(String::new(), |blueprint| {
        let traffic = blueprint.traffic();
        let size = bytes((traffic.request + traffic.reply) as f64);
        format!(" A deployed loop has keys of its own, and sends its {size} a step through an authenticated channel.")
    });
    paper.flow.paragraph(&format!(
        "γ₁ reveals the size of the signals, so it stays on the plant side. The simulation's seeds are there to repeat a \
         run, and are no secret.{traffic} The arithmetic is neither audited nor constant-time."
    ));
}
