//! Which lessons there are. `ui::lessons` reads and plays their scripts.

pub struct LessonSource {
    pub title: &'static str,
    pub script: &'static str,
}

pub const LESSON_SOURCES: &[LessonSource] = &[
    LessonSource { title: "Rounding the gain", script: include_str!("../../../assets/lessons/1-rounding.ron") },
    LessonSource { title: "Hiding a number in noise", script: include_str!("../../../assets/lessons/2-noise.ron") },
    LessonSource { title: "Multiplying without seeing", script: include_str!("../../../assets/lessons/3-digits.ron") },
    LessonSource { title: "Why a fixed γ₁ stalls", script: include_str!("../../../assets/lessons/4-stalling.ron") },
    LessonSource { title: "The window", script: include_str!("../../../assets/lessons/5-window.ron") },
    LessonSource { title: "Changing the key", script: include_str!("../../../assets/lessons/6-keys.ron") },
    LessonSource { title: "From n = 7 to 128 bits", script: include_str!("../../../assets/lessons/7-security.ron") },
];
