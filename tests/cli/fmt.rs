//! `soft fmt`. The style itself is tested beside the formatter.

use std::fs;

use crate::support::Folder;

const UNTIDY: &str = "def  f x=x -- same\n\ndef g=1";
const TIDY: &str = "def f x = x  -- same\n\ndef g = 1\n";

#[test]
fn checking_lists_the_files_and_changes_none() {
    let folder = Folder::with("a.soft", TIDY);
    folder.write("sub/b.soft", UNTIDY).write("target/c.soft", UNTIDY).write("notes.txt", UNTIDY);
    let checked = folder.soft(&["fmt", "--check"]);
    assert_eq!((checked.status, checked.stdout.replace('\\', "/")), (Some(1), "sub/b.soft\n".to_owned()));
    assert_eq!(folder.read("sub/b.soft"), UNTIDY);

    folder.soft(&["fmt"]).success();
    assert_eq!(["sub/b.soft", "target/c.soft", "notes.txt"].map(|name| folder.read(name)), [TIDY, UNTIDY, UNTIDY]);
    assert_eq!(folder.soft(&["fmt", "--check"]).success(), "");
}

#[test]
fn a_file_that_does_not_parse_is_left_and_the_others_are_done() {
    let folder = Folder::with("bad.soft", "def  f = (");
    folder.write("good.soft", UNTIDY).soft(&["fmt", "bad.soft", "missing.soft", "good.soft"]).refuses("bad.soft:1");
    assert_eq!([folder.read("bad.soft"), folder.read("good.soft")], ["def  f = (", TIDY]);
}

#[test]
fn standard_input_goes_to_standard_output() {
    assert_eq!(Folder::new().soft_with_input(&["fmt", "-"], UNTIDY).success(), TIDY);
}

#[test]
fn the_encoding_and_the_line_ends_are_kept() {
    let windows = |text: &str| format!("\u{FEFF}{}", text.replace('\n', "\r\n"));
    let utf16 = |text| windows(text).encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let folder = Folder::with("a.soft", windows(UNTIDY));
    folder.write("b.soft", utf16(UNTIDY)).soft(&["fmt"]).success();
    assert_eq!((folder.read("a.soft"), fs::read(folder.path("b.soft")).unwrap()), (windows(TIDY), utf16(TIDY)));
}

#[test]
#[cfg(unix)]
fn links_and_permissions_are_kept() {
    use std::os::unix::fs::{PermissionsExt, symlink};
    let folder = Folder::with("real.soft", UNTIDY);
    symlink("real.soft", folder.path("link.soft")).unwrap();
    let permit = |mode| fs::set_permissions(folder.path("real.soft"), fs::Permissions::from_mode(mode)).unwrap();
    permit(0o440);
    folder.soft(&["fmt", "link.soft"]).refuses("read-only");
    permit(0o640);
    folder.soft(&["fmt", "link.soft"]).success();
    assert_eq!(folder.read("real.soft"), TIDY);
    assert_eq!(fs::metadata(folder.path("real.soft")).unwrap().permissions().mode() & 0o777, 0o640);
}
