//! How hard the key is to find, and who learns what.

use super::citations::Work;
use super::draft::Draft;

pub fn write(draft: &mut Draft) {
    let project = draft.project;
    let design = draft.design;
    let keys = project.encryption.keys;
    draft.flow.section("Security");
    let estimator = draft.cite(Work::Estimator);
    let costs = draft.cite(Work::Matzov);
    let curve =
        draft.see("security", "Security against the key length, in two models of cost. The dot is this design.");
    let map = draft.see(
        "design-map",
        "The margin as a function of n and q. The black line bounds the reliable region, and the blue lines are \
         security levels. The circle marks this design, or the nearest point to it.",
    );
    draft.flow.paragraph(&format!(
        "{}. {} The estimate is log₂ of the gates that the cheaper of two lattice attacks needs to find the key. It \
         follows the lattice estimator {estimator}, with the costs of {costs}. A longer key is harder to find{curve}, but \
         adds noise. A larger q leaves more room for that noise, but is easier to attack{map}.",
        draft.study.security().headline,
        design.security.detail()
    ));
    if let Some(assumption) = design.scheme.kind.assumption() {
        draft.flow.paragraph(assumption);
    }
    if let Some(exposure) = project.gain_exposure() {
        draft.flow.paragraph(&exposure);
    }
    draft.place_figures();

    let leak = draft.cite(Work::LiMicciancio);
    draft.flow.table_caption(&format!("Who learns what, with {} keys.", keys.name()));
    draft.flow.facts([
        ("The server", keys.server_learns().to_owned()),
        ("An eavesdropper", keys.eavesdropper_learns(design.ciphertexts_per_step(), design.scheme.n)),
        ("Altered traffic", project.tampering(design)),
        ("Decrypted values", format!("{} {leak}.", design.logs_explained().trim_end_matches('.'))),
    ]);
    let traffic = draft.study.traffic().in_words();
    draft.flow.paragraph(&format!(
        "γ₁ reveals the size of the signals, so it stays on the plant side. The simulation's seeds are there to repeat a \
         run, and are no secret. A deployed loop has keys of its own, and sends its {traffic} a step through an \
         authenticated channel. The arithmetic is neither audited nor constant-time."
    ));
}
