//! Everything that the menus, the shortcuts and the command palette can do.

use super::lessons::LESSON_SOURCES;
use super::places::{ExportKind, Page, SimulationTab, ThemeChoice};
use egui::{Key, KeyboardShortcut, Modifiers};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Command {
    New,
    Open,
    Examples,
    Import,
    WriteExporters,
    TransferFunction,
    ApplyParameterSet,
    Save,
    SaveAs,
    Export(ExportKind),
    Quit,
    Undo,
    Redo,
    Tune,
    TimeStep,
    AddRun,
    StartRuns,
    CancelRuns,
    Go(Page),
    SimulationTab(SimulationTab),
    Theme(ThemeChoice),
    Present,
    Palette,
    Lesson(usize),
    LeaveLesson,
    Welcome,
    Formulas,
    Glossary,
    Shortcuts,
    About,
}

impl Command {
    /// Each menu, as groups of commands.
    pub fn menus() -> [(&'static str, Vec<Vec<Self>>); 5] {
        use Command::*;
        let themes = [ThemeChoice::Light, ThemeChoice::Dark, ThemeChoice::System].map(Theme);
        [
            (
                "File",
                vec![
                    vec![New, Open, Examples],
                    vec![Import, WriteExporters, TransferFunction, ApplyParameterSet],
                    vec![Save, SaveAs],
                    ExportKind::ALL.map(Export).into(),
                    vec![Quit],
                ],
            ),
            ("Edit", vec![vec![Undo, Redo], vec![Tune, TimeStep], vec![AddRun, StartRuns, CancelRuns]]),
            (
                "View",
                vec![
                    Page::ALL.map(Go).into(),
                    self::SimulationTab::ALL.map(SimulationTab).into(),
                    themes.into(),
                    vec![Present, Palette],
                ],
            ),
            ("Lessons", vec![(0..LESSON_SOURCES.len()).map(Lesson).collect(), vec![LeaveLesson]]),
            ("Help", vec![vec![Welcome, Glossary, Formulas, Shortcuts], vec![About]]),
        ]
    }

    pub fn all() -> impl Iterator<Item = Self> {
        Self::menus().into_iter().flat_map(|(_, groups)| groups).flatten()
    }

    pub fn label(self) -> String {
        let label = match self {
            Self::New => "New",
            Self::Open => "Open…",
            Self::Examples => "Examples…",
            Self::Import => "Import…",
            Self::WriteExporters => "Write the exporters…",
            Self::TransferFunction => "Plant from a transfer function…",
            Self::ApplyParameterSet => "Apply a parameter set…",
            Self::Save => "Save",
            Self::SaveAs => "Save as…",
            Self::Export(ExportKind::Figure) => "Export a figure…",
            Self::Export(ExportKind::Parameters) => "Export the parameter set…",
            Self::Export(ExportKind::Runs) => "Export the runs…",
            Self::Export(ExportKind::Report) => "Export the report…",
            Self::Export(ExportKind::Everything) => "Export everything…",
            Self::Quit => "Quit",
            Self::Undo => "Undo",
            Self::Redo => "Redo",
            Self::Tune => "Find secure parameters…",
            Self::TimeStep => "Time a step",
            Self::Welcome => "Welcome",
            Self::AddRun => "Add a run",
            Self::SimulationTab(layout) => return format!("Simulation: {}", layout.name()),
            Self::StartRuns => "Start the simulation",
            Self::CancelRuns => "Cancel the simulation",
            Self::Go(page) => return format!("Go to {}", page.name()),
            Self::Theme(ThemeChoice::Light) => "Light theme",
            Self::Theme(ThemeChoice::Dark) => "Dark theme",
            Self::Theme(ThemeChoice::System) => "Follow the system's theme",
            Self::Present => "Presentation mode",
            Self::Palette => "Command palette…",
            Self::Lesson(index) => return format!("Lesson {}: {}", index + 1, LESSON_SOURCES[index].title),
            Self::LeaveLesson => "Leave the lesson",
            Self::Formulas => "The bounds as formulas…",
            Self::Glossary => "Glossary…",
            Self::Shortcuts => "Shortcuts…",
            Self::About => "About Cipherloop…",
        };
        label.to_owned()
    }

    pub fn tooltip(self) -> Option<&'static str> {
        Some(match self {
            Self::Import => {
                "Read a design or matrices from MATLAB, Python, Julia, LaTeX, CSV, JSON, .mlx, .mat, .npy or .npz"
            }
            Self::WriteExporters => {
                "Two small functions with which your MATLAB, Octave or Python script saves its whole design"
            }
            Self::ApplyParameterSet => "Take the encryption and the quantization gains from an exported parameters.ron",
            Self::Export(ExportKind::Parameters) => "As a C header, Python, MATLAB, LaTeX, JSON or RON",
            Self::Export(kind) => kind.words().1,
            Self::Tune => "Search for the cheapest n, t, q and ν that are both reliable and secure",
            Self::Present => "Enlarge the text and hide the settings, for a projector",
            Self::Lesson(_) => "A lesson has its own project. Yours comes back untouched when you leave",
            _ => return None,
        })
    }

    pub fn shortcut(self) -> Option<KeyboardShortcut> {
        let command = Modifiers::COMMAND;
        let shifted = Modifiers::COMMAND | Modifiers::SHIFT;
        let (modifiers, key) = match self {
            Self::New => (command, Key::N),
            Self::Open => (command, Key::O),
            Self::Import => (command, Key::I),
            Self::Save => (command, Key::S),
            Self::SaveAs => (shifted, Key::S),
            Self::Quit => (command, Key::Q),
            Self::Undo => (command, Key::Z),
            Self::Redo => (shifted, Key::Z),
            Self::Tune => (command, Key::T),
            Self::StartRuns => (command, Key::R),
            Self::Go(page) => (command, page_key(page)?),
            Self::Palette => (command, Key::K),
            Self::Present => (Modifiers::NONE, Key::F5),
            Self::Glossary => (Modifiers::NONE, Key::F1),
            _ => return None,
        };
        Some(KeyboardShortcut::new(modifiers, key))
    }

    /// The command whose shortcut was just pressed.
    pub fn pressed(ctx: &egui::Context) -> Option<Self> {
        let mut bound: Vec<_> = Self::all().filter_map(|command| Some((command, command.shortcut()?))).collect();
        bound.push((Self::Redo, KeyboardShortcut::new(Modifiers::COMMAND, Key::Y)));
        // A shortcut also matches with Shift held, so those that need Shift are asked first.
        bound.sort_by_key(|(_, shortcut)| !shortcut.modifiers.shift);
        bound
            .into_iter()
            .find(|(_, shortcut)| ctx.input_mut(|input| input.consume_shortcut(shortcut)))
            .map(|(command, _)| command)
    }
}

/// A page's digit is its place on the rail.
fn page_key(page: Page) -> Option<Key> {
    let place = Page::ALL.iter().position(|listed| *listed == page)?;
    Key::from_name(&(place + 1).to_string())
}
