//! Files that only their owner can read, on each system.

use std::fs::File;
use std::io;
use std::path::Path;

/// Makes a new, empty file that no other account can read.
#[cfg(unix)]
pub fn create_private(path: &Path) -> io::Result<File> {
    use std::os::unix::fs::OpenOptionsExt;
    File::options().read(true).write(true).create_new(true).mode(0o600).open(path)
}

#[cfg(unix)]
fn others_can_read(path: &Path) -> Option<bool> {
    Some(std::os::unix::fs::MetadataExt::mode(&path.metadata().ok()?) & 0o044 != 0)
}

/// Makes a new, empty file that no other account can read. A file would otherwise inherit its folder's access list.
#[cfg(windows)]
pub fn create_private(path: &Path) -> io::Result<File> {
    use std::os::windows::fs::OpenOptionsExt;
    /// The file may be renamed while it is open, but nobody can open it to read before its list is set.
    const FILE_SHARE_DELETE: u32 = 4;
    /// What Windows answers on a disk that has no access lists, such as a FAT memory stick.
    const NOT_SUPPORTED: [i32; 2] = [1, 50];
    /// `GENERIC_READ`, `GENERIC_WRITE`, and `WRITE_DAC`, which is the right to set the list.
    const ACCESS: u32 = 0x8000_0000 | 0x4000_0000 | 0x0004_0000;

    let file =
        File::options().write(true).access_mode(ACCESS).create_new(true).share_mode(FILE_SHARE_DELETE).open(path);
    let mut file = file?;
    match allow_this_user_alone(&mut file) {
        // Nothing can be done on such a disk, and `plant` warns of the file when it opens it.
        Err(error) if !error.raw_os_error().is_some_and(|code| NOT_SUPPORTED.contains(&code)) => {
            let _ = std::fs::remove_file(path);
            Err(error)
        }
        _ => Ok(file),
    }
}

#[cfg(windows)]
fn allow_this_user_alone(file: &mut File) -> io::Result<()> {
    use windows_permissions::constants::{SeObjectType::SE_KERNEL_OBJECT, SecurityInformation};
    use windows_permissions::{LocalBox, SecurityDescriptor, utilities, wrappers};
    // "P" stops the inheritance, and the one entry allows full access.
    let descriptor: LocalBox<SecurityDescriptor> =
        format!("D:P(A;;FA;;;{})", utilities::current_process_sid()?).parse()?;
    let parts = SecurityInformation::Dacl | SecurityInformation::ProtectedDacl;
    // A file is a kernel object too. Asked for a file object, Wine would add the folder's entries again.
    wrappers::SetSecurityInfo(file, SE_KERNEL_OBJECT, parts, None, None, descriptor.dacl(), None)
}

#[cfg(windows)]
fn others_can_read(path: &Path) -> Option<bool> {
    use windows_permissions::constants::{SeObjectType::SE_FILE_OBJECT, SecurityInformation};
    use windows_permissions::wrappers::{ConvertSecurityDescriptorToStringSecurityDescriptor, GetNamedSecurityInfo};
    let descriptor = GetNamedSecurityInfo(path, SE_FILE_OBJECT, SecurityInformation::Dacl).ok()?;
    let list = ConvertSecurityDescriptorToStringSecurityDescriptor(&descriptor, SecurityInformation::Dacl).ok()?;
    Some(admits_others(list.to_str()?))
}

/// Whether an access list, in Windows' SDDL text, is missing or admits a group that every ordinary account is in.
#[cfg(any(windows, test))]
fn admits_others(list: &str) -> bool {
    /// Everyone, Interactive, Authenticated Users and Users.
    const GROUPS: [&str; 4] = ["WD", "IU", "AU", "BU"];
    // An entry begins with its type, which is A where it allows, and ends with its account.
    let mut allowing = list.split(['(', ')']).filter(|entry| entry.starts_with("A;"));
    let admits_group = allowing.any(|entry| entry.rsplit(';').next().is_some_and(|account| GROUPS.contains(&account)));
    admits_group || !list.starts_with("D:") || list.contains("NO_ACCESS_CONTROL")
}

/// A warning if other accounts on this computer may read this file, which holds a secret key.
pub fn exposure_warning(path: &Path) -> Option<String> {
    let fix = if cfg!(windows) { "remove them under Properties › Security" } else { "run chmod 600 on it" };
    let warning = format!("other accounts can read {}, which holds the secret key; {fix}", path.display());
    others_can_read(path)?.then_some(warning)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_private_file_gets_no_warning() {
        let folder = tempfile::tempdir().unwrap();
        let path = folder.path().join("plant.key");
        drop(create_private(&path).unwrap());
        assert_eq!(others_can_read(&path), Some(false));
        assert!(create_private(&path).is_err(), "an old file may be open already");
    }

    #[test]
    fn an_access_list_is_read_by_its_groups() {
        let in_a_user_folder = "D:(A;ID;FA;;;SY)(A;ID;FA;;;BA)(A;ID;FA;;;S-1-5-21-1-2-3-1001)";
        let at_the_top_of_a_drive = "D:AI(A;ID;FA;;;BA)(A;ID;FA;;;SY)(A;ID;0x1200a9;;;BU)(A;ID;0x1301bf;;;AU)";
        let lists = [in_a_user_folder, "D:P(D;;FA;;;WD)", at_the_top_of_a_drive, "D:NO_ACCESS_CONTROL", ""];
        assert_eq!(lists.map(admits_others), [false, false, true, true, true]);
    }
}
