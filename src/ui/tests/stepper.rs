use super::*;
use crate::lwe::KeyMode;
use crate::sim::{MemoryBudget, StepView};

fn shown(window: &Window) -> String {
    json(&window.studio().views.stepper.computed.latest().value.unwrap())
}

fn json(view: &StepView) -> String {
    let mut bytes = Vec::new();
    view.write_json(&mut bytes).unwrap();
    String::from_utf8(bytes).unwrap()
}

#[test]
fn the_stepper_equals_trace_forward_backward_and_by_a_jump() {
    for mode in KeyMode::ALL {
        let mut window = Window::new();
        window.edit(move |project| project.encryption.keys = mode);
        let mut traced = Vec::new();
        crate::cli::simulate::trace(
            &window.project().evaluate().unwrap(),
            "Certified",
            3,
            MemoryBudget::default(),
            &mut traced,
        )
        .unwrap();
        let traced = String::from_utf8(traced).unwrap();
        window.command(Command::Go(Page::Stepper));
        (0..24).for_each(|_| window.press(Modifiers::NONE, Key::ArrowRight));
        assert!(shown(&window) == traced, "forward, {mode:?}");
        window.enter("Step k", "5");
        assert!(shown(&window) != traced);
        (0..2).for_each(|_| window.click("Previous step"));
        assert!(shown(&window) == traced, "backward, {mode:?}");
        window.enter("Step k", "1999");
        window.enter("Step k", "3");
        assert!(shown(&window) == traced, "by a jump, {mode:?}");
    }
}
