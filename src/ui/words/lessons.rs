//! Which lessons there are. `ui::lessons` reads and plays their scripts.

pub struct LessonSource {
    pub title: &'static str,
    pub script: &'static str,
}

pub const LESSON_SOURCES: &[LessonSource] = &[
    LessonSource { title: "Why encrypt a controller?", script: include_str!("../../../assets/lessons/problem.ron") },
    LessonSource { title: "Arithmetic on a clock", script: include_str!("../../../assets/lessons/clock.ron") },
    LessonSource {
        title: "From a real gain to whole numbers",
        script: include_str!("../../../assets/lessons/rounding.ron"),
    },
    LessonSource { title: "Hiding a number", script: include_str!("../../../assets/lessons/noise.ron") },
    LessonSource { title: "One product, by hand", script: include_str!("../../../assets/lessons/product.ron") },
    LessonSource { title: "How far to scale the state", script: include_str!("../../../assets/lessons/scale.ron") },
    LessonSource { title: "The two edges of the window", script: include_str!("../../../assets/lessons/window.ron") },
    LessonSource { title: "How large should a digit be?", script: include_str!("../../../assets/lessons/digits.ron") },
    LessonSource { title: "An attacker on the wire", script: include_str!("../../../assets/lessons/keys.ron") },
    LessonSource { title: "Attack the toy key", script: include_str!("../../../assets/lessons/attack.ron") },
    LessonSource { title: "How long must the key be?", script: include_str!("../../../assets/lessons/security.ron") },
    LessonSource { title: "Must it take 39 MB?", script: include_str!("../../../assets/lessons/ring.ron") },
    LessonSource { title: "Following a set point", script: include_str!("../../../assets/lessons/memory.ron") },
];
