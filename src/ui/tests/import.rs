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
