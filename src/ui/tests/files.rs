use super::*;
use std::fs;

fn give_path(window: &mut Window, path: &Path) {
    window.type_text(path.to_str().unwrap());
    window.press(Modifiers::NONE, Key::Enter);
}

#[test]
fn a_project_is_saved_guarded_and_reopened() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.ron");
    let mut window = Window::new();
    window.focus("γ₀");
    window.type_text("8");
    window.press(Modifiers::COMMAND, Key::S);
    give_path(&mut window, &path.with_extension(""));
    assert_eq!(Project::open(&path).unwrap().quantizer.gamma0, crate::design::Gamma0::Fixed(8.0));

    window.enter("γ₀", "16");
    window.command(Command::New);
    window.click("Cancel");
    assert!(window.studio().document.is_unsaved());
    fs::write(&path, "changed elsewhere").unwrap();
    window.command(Command::Save);
    window.expect("The file has changed on disk");
    assert_eq!(fs::read_to_string(&path).unwrap(), "changed elsewhere");
    window.click("Overwrite");
    assert_eq!(Window::start(Environment::default(), Some(&path)).project(), window.project());
}

#[test]
fn a_file_that_cannot_be_read_leaves_the_project_as_it_was() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("bad.ron");
    let mut window = Window::new();
    fs::write(&path, Project::untitled().to_ron().replace("sigma", "sigam")).unwrap();
    window.act(Action::dropped(&path));
    window.settle();
    assert!(window.shows("sigam") && window.shows("line "));
    assert_eq!(*window.project(), Project::paper_example());
}

#[test]
fn unsaved_work_is_offered_back_after_a_crash_and_not_before() {
    let folder = tempfile::tempdir().unwrap();
    let environment = Environment { folder: Some(folder.path().to_owned()), uses_desktop: false };
    fs::write(folder.path().join("preferences.ron"), b"(window_size: (NaN, \xff").unwrap();
    let mut first = Window::start(environment.clone(), None);
    first.enter("γ₀", "8");
    first.click("Export");
    assert!(Window::launch(environment.clone(), None).studio().dialog.is_none());
    let edited = first.project();
    drop(first);
    let mut second = Window::launch(environment, None);
    second.click("Recover");
    assert_eq!(
        (second.project(), second.studio().document.is_unsaved(), second.studio().preferences.page),
        (edited, true, Page::Export)
    );
}

#[test]
fn an_export_asks_before_it_overwrites_and_names_a_failure() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("set.json");
    let mut window = Window::new();
    fs::write(&path, "old").unwrap();
    window.click("Export");
    window.click("The parameter set");
    window.expect("\"error_bound\": 46224");
    window.click("Export…");
    give_path(&mut window, &path);
    assert_eq!(fs::read_to_string(&path).unwrap(), "old");
    window.click("Replace");
    assert!(fs::read_to_string(&path).unwrap().contains("\"error_bound\": 46224"));
    window.click("Export…");
    give_path(&mut window, &folder.path().join("missing/set.json"));
    assert!(window.shows("The export failed") && window.shows("set.json"));
}

#[test]
fn quitting_waits_for_an_export_and_stays_to_show_its_failure() {
    use crate::ui::words::Notice;
    for (outcome, closes) in [(Notice::Done(String::new()), true), (Notice::Failed(String::new()), false)] {
        let mut window = Window::new();
        let (finish, finished) = std::sync::mpsc::channel();
        let ctx = window.0.ctx.clone();
        window.studio_mut().start_job(&ctx, move |_| finished.recv().unwrap());
        window.act(Action::Do(Command::Quit));
        window.0.run_steps(3);
        assert!(window.shows("will close when it is done") && !window.studio().closing);
        finish.send(outcome).unwrap();
        window.settle();
        assert_eq!((window.studio().closing, window.studio().dialog.is_none()), (closes, true));
    }
}

/// A pipe stands for a disk that is slow to answer.
#[cfg(unix)]
#[test]
fn the_window_goes_on_while_a_file_is_read_and_asks_about_what_was_typed_meanwhile() {
    let folder = tempfile::tempdir().unwrap();
    let pipe = folder.path().join("slow.ron");
    assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
    let mut window = Window::new();
    window.act(Action::dropped(&pipe));
    window.0.run_steps(3);
    window.act(Action::Edit("rename", Box::new(|project| project.name = "Typed meanwhile".to_owned())));
    fs::write(&pipe, Project::untitled().to_ron()).unwrap();
    window.settle();
    window.expect("“Typed meanwhile” has changes that are not saved");
}

#[test]
fn an_edit_during_a_save_stays_unsaved_and_stops_the_departure() {
    use crate::ui::words::{Departure, Purpose};
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("mine.ron");
    let mut window = Window::new();
    window.act(Action::UsePath(Purpose::Save(Some(Departure::Quit)), path.clone()));
    window.edit(|project| project.name = "Later".to_owned());
    assert_eq!(Project::open(&path).unwrap(), Project::paper_example());
    assert!(window.shows("Save your changes?") && !window.studio().closing);
}

#[test]
fn closing_a_minimised_window_asks_about_unsaved_work_once_it_is_shown() {
    let mut window = Window::new();
    window.enter("γ₀", "8");
    let ctx = window.0.ctx.clone();
    window.studio_mut().close_while_hidden(&ctx);
    window.settle();
    assert!(window.shows("Save your changes?") && !window.studio().closing);
}

#[test]
fn a_copy_that_fails_is_not_called_done() {
    let mut window = Window::new();
    window.pick("Actions for the plot “Design map”", "Copy as an image");
    assert!(window.shows("could not be copied") && !window.shows("Copied"));
}
