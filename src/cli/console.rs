//! Leaving the console behind when the window opens.
//!
//! Windows gives a program either a console or no output at all, and its shells wait only for the first kind. So this
//! is a console program, whose commands print and end as usual, and its window runs in a second process.

use std::path::Path;
use std::process::{Command, Stdio};

/// Set for the second process, so that it does not start a third.
const DETACHED: &str = "CIPHERLOOP_DETACHED";

/// Whether this is the second process, which has nowhere to print.
pub fn is_detached() -> bool {
    std::env::var_os(DETACHED).is_some()
}

/// Starts the second process where the system calls for one, and says whether it has.
pub fn hand_over(project: Option<&Path>) -> bool {
    cfg!(windows)
        && !is_detached()
        && std::env::current_exe().and_then(|program| detached(&program, project).spawn()).is_ok()
}

fn detached(program: &Path, project: Option<&Path>) -> Command {
    let mut command = Command::new(program);
    command.arg("--").args(project).env(DETACHED, "1");
    command.stdin(Stdio::null()).stdout(Stdio::null()).stderr(Stdio::null());
    #[cfg(windows)]
    {
        const DETACHED_PROCESS: u32 = 0x8;
        std::os::windows::process::CommandExt::creation_flags(&mut command, DETACHED_PROCESS);
    }
    command
}

#[cfg(test)]
mod tests {
    use super::*;
    use clap::Parser;

    #[test]
    fn the_second_process_opens_the_same_project_whatever_its_name() {
        for project in [None, Some("my plant.ron"), Some("-x.ron"), Some("check")].map(|name| name.map(Path::new)) {
            let command = detached(Path::new("cipherloop"), project);
            let parsed =
                crate::cli::Arguments::parse_from([command.get_program()].into_iter().chain(command.get_args()));
            assert_eq!((parsed.project.as_deref(), parsed.command.is_none()), (project, true));
        }
    }
}
