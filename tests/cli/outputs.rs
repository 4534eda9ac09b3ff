//! An output file is written whole or not at all, and nothing else is damaged.

use std::fs;

use crate::support::{Folder, SORT};

#[test]
fn an_output_that_cannot_be_written() {
    let folder = Folder::with("main.soft", SORT);
    folder.write("folder/kept.core", "kept");
    folder.soft(&["build", "-o", "missing/out.core"]).refuses("its folder does not exist");
    folder.soft(&["build", "-o", "folder"]).refuses("it is a folder");

    let mut permissions = fs::metadata(folder.path("folder/kept.core")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(folder.path("folder/kept.core"), permissions).unwrap();
    folder.soft(&["build", "-o", "folder/kept.core"]).refuses("read-only");
    assert_eq!(folder.read("folder/kept.core"), "kept");
}

#[test]
fn a_refused_build_leaves_the_old_output_alone() {
    let folder = Folder::with("main.soft", "def main = 1 + true");
    folder.write("out.core", "old").soft(&["build", "-o", "out.core"]).refuses("Bool");
    assert_eq!(folder.read("out.core"), "old");
    assert_eq!(fs::read_dir(folder.path(".")).unwrap().count(), 2);
}

#[cfg(unix)]
#[test]
fn the_output_never_overwrites_a_source() {
    let folder = Folder::with("main.soft", "import \"library\"");
    folder.write("library", SORT).write("other.soft", SORT).write("X.SOFT", SORT);
    std::os::unix::fs::symlink("main.soft", folder.path("symbolic")).unwrap();
    fs::hard_link(folder.path("library"), folder.path("hard")).unwrap();
    for output in ["main.soft", "./library", "symbolic", "hard", "other.soft", "X.SOFT"] {
        let before = folder.read(output);
        folder.soft(&["build", "-o", output]).refuses("would overwrite a source");
        folder.soft(&["profile", "--max-size", "8", "--plot", output]).refuses("would overwrite a source");
        assert_eq!(folder.read(output), before);
    }
}

#[cfg(unix)]
#[test]
fn a_descriptor_is_written_through() {
    let folder = Folder::with("main.soft", SORT);
    std::os::unix::fs::symlink("/dev/stdout", folder.path("link")).unwrap();
    for output in ["/dev/stdout", "/dev/fd/1", "link"] {
        for command in [&["build", "-o", output][..], &["profile", "--max-size", "8", "--plot", output]] {
            let log = fs::File::options().append(true).open(folder.write("log", "kept\n").path("log")).unwrap();
            assert!(folder.command(command).stdout(log).status().unwrap().success());
            let log = folder.read("log");
            assert!(log.starts_with("kept\n-- soft built file") || log.starts_with("kept\n<svg"), "{log}");
        }
    }
}

#[cfg(unix)]
#[test]
fn a_link_is_followed_even_if_it_dangles() {
    let folder = Folder::with("main.soft", SORT);
    for (link, target) in [("link", "made.core"), ("disguise", "new.soft"), ("circle", "circle")] {
        std::os::unix::fs::symlink(target, folder.path(link)).unwrap();
    }
    folder.soft(&["build", "-o", "link"]).success();
    assert!(folder.path("link").is_symlink() && folder.read("made.core").starts_with("-- soft built file"));
    folder.soft(&["build", "-o", "disguise"]).refuses("would overwrite a source");
    folder.soft(&["build", "-o", "circle"]).refuses("in a circle");
}

#[cfg(unix)]
#[test]
fn a_replaced_file_keeps_its_owner_and_mode() {
    use std::os::unix::fs::{MetadataExt, PermissionsExt};
    let folder = Folder::with("main.soft", SORT);
    let path = folder.write("out.core", "old").path("out.core");
    fs::set_permissions(&path, fs::Permissions::from_mode(0o640)).unwrap();
    // Only root can do this. For anyone else the owner is their own, before and after.
    std::os::unix::fs::chown(&path, Some(1234), Some(1234)).ok();
    let ownership = || fs::metadata(&path).map(|found| (found.uid(), found.gid(), found.mode())).unwrap();
    let before = ownership();
    folder.soft(&["build", "-o", "out.core"]).success();
    assert_eq!(ownership(), before);
}

#[cfg(unix)]
#[test]
fn control_characters_in_a_file_name_stay_harmless() {
    let (good, bad) = ("good\x1b[2J\u{9b}.soft", "bad\x1b[2J\u{9b}.soft");
    let folder = Folder::with(good, SORT);
    folder.write(bad, "def main = 1 + true");
    for command in [["check", bad], ["explain", good], ["repl", good], ["check", "missing\x1b[2J"]] {
        let output = folder.soft(&command);
        let text = output.stdout + &output.stderr;
        assert!(text.contains("\u{FFFD}[2J") && !text.contains(['\x1b', '\u{9b}']), "{text}");
    }
}
