use super::*;
use crate::design::Reliability;

#[test]
fn a_pasted_design_runs_its_authors_loop() {
    let mut window = Window::new();
    window.paste(
        "A = [0 1; 5 -0.4]; B = [0; 2]; C = [1 0];\nW = diag([9 1]);\nK = lqr(A, B, W, 0.1);\nL = place(A', C', [-20 -25])';",
    );
    window.expect("Q is W (line 2)");
    window.press(Modifiers::NONE, Key::Enter);
    assert!(window.project().observer.is_some());
    assert_eq!(window.design().reliability(), Reliability::Reliable);
}

#[test]
fn a_changed_file_is_offered_again_and_the_encryption_stays() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("rig.m");
    let save = |pole: u64| {
        std::fs::write(&path, format!("A = [0 1; 0 0]; B = [0; 1];\nK = place(A, B, [-2 -{pole}]);")).unwrap();
        let file = std::fs::File::options().write(true).open(&path).unwrap();
        file.set_modified(std::time::UNIX_EPOCH + std::time::Duration::from_secs(1_000_000_000 + pole)).unwrap();
    };
    save(3);
    let mut window = Window::new();
    window.act(Action::dropped(&path));
    window.settle();
    window.press(Modifiers::NONE, Key::Enter);
    window.edit(|project| {
        project.encryption.n = 9;
        project.quantizer.gamma0 = crate::design::Gamma0::Fixed(512.0);
    });
    let before = window.project();
    assert!(!window.shows("has changed since"));

    save(4);
    for _ in 0..600 {
        if !window.shows("rig.m has changed since") {
            std::thread::sleep(std::time::Duration::from_millis(50));
            window.settle();
        }
    }
    window.click("Reload…");
    window.press(Modifiers::NONE, Key::Enter);
    let after = window.project();
    assert_eq!(after.controller, crate::project::Controller::ContinuousPoles(vec![(-2.0, 0.0), (-4.0, 0.0)]));
    assert_eq!((after.encryption, &after.quantizer), (before.encryption, &before.quantizer));
    assert!(!window.shows("has changed since"));
}

#[test]
fn a_refused_import_points_to_the_exporters() {
    let mut window = Window::brief();
    window.paste("A = mine();");
    window.expect("cipherloop_save('rig.json'");
    window.click("Write the exporters…");
    window.expect("Write the exporters into a folder");
}
