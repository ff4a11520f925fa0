//! Saving over a file, as a user without special rights.
#![cfg(unix)]

use std::fs;
use std::os::unix::fs::{MetadataExt, PermissionsExt, chown};
use std::os::unix::process::CommandExt;
use std::path::PathBuf;
use std::process::{Command, Output};
use tempfile::TempDir;

const NOBODY: u32 = 65534;
/// A group that nobody is not in.
const OTHER_GROUP: u32 = 4242;

/// A folder that anyone may write in, with a plant to import and an old `saved.ron`.
struct Desk(TempDir);

impl Desk {
    fn new(mode: u32) -> Self {
        let desk = Self(tempfile::tempdir().unwrap());
        fs::set_permissions(&desk.0, fs::Permissions::from_mode(0o777)).unwrap();
        fs::write(desk.0.path().join("plant.m"), "A = [0 1; 0 0]; B = [0; 1];").unwrap();
        fs::write(desk.saved(), "old ".repeat(5000)).unwrap();
        fs::set_permissions(desk.saved(), fs::Permissions::from_mode(mode)).unwrap();
        desk
    }

    fn saved(&self) -> PathBuf {
        self.0.path().join("saved.ron")
    }

    fn is_root(&self) -> bool {
        fs::metadata(&self.0).unwrap().uid() == 0
    }

    /// Saves as this user, or as nobody, who may not be able to reach the build folder.
    fn save(&self, user: Option<u32>) -> Output {
        let mut command = Command::new(env!("CARGO_BIN_EXE_cipherloop"));
        if let Some(user) = user {
            let program = self.0.path().join("cipherloop");
            // Copied by another process: a file that this one had open for writing could not be started at once.
            assert!(Command::new("cp").arg(command.get_program()).arg(&program).status().unwrap().success());
            command = Command::new(program);
            command.uid(user).gid(user);
        }
        command.args(["import", "plant.m", "--out", "saved.ron"]).current_dir(&self.0).output().unwrap()
    }
}

#[test]
fn a_file_that_only_others_may_write_is_not_replaced() {
    let desk = Desk::new(0o464);
    let output = desk.save(desk.is_root().then_some(NOBODY));
    let message = String::from_utf8_lossy(&output.stderr);
    assert!(message.contains("saved.ron: cannot write: Permission denied"), "{message}");
    assert_eq!(fs::read_to_string(desk.saved()).unwrap(), "old ".repeat(5000));
}

#[test]
fn a_replaced_file_keeps_its_group_and_permissions() {
    let desk = Desk::new(0o640);
    let mut users = vec![None];
    // Only root can give a file to any group. It then saves once itself, and once as an owner outside that group.
    if desk.is_root() {
        chown(desk.saved(), Some(NOBODY), Some(OTHER_GROUP)).unwrap();
        users.push(Some(NOBODY));
    }
    let rights = || fs::metadata(desk.saved()).map(|file| (file.uid(), file.gid(), file.mode())).unwrap();
    let before = rights();
    for user in users {
        fs::write(desk.saved(), "old ".repeat(5000)).unwrap();
        let output = desk.save(user);
        assert!(output.status.success(), "{output:?}");
        assert_eq!(rights(), before);
        assert!(cipherloop::Project::from_ron(&fs::read_to_string(desk.saved()).unwrap()).is_ok());
    }
}
