//! Writes the file that `-o` or `--plot` names, and damages nothing on the way.

use std::fmt::Display;
use std::fs::{self, File, Metadata};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::{Failure, console};
use crate::report::{Diagnostic, Sources};

/// As many as Linux follows.
const MAX_LINKS: usize = 40;

/// Replaces the file at `path` in one step, unless it is one of `sources` or looks like a source.
pub fn write(path: &Path, text: &str, sources: &Sources) -> Result<(), Failure> {
    let refuse = |why: &dyn Display| Diagnostic::error(format!("cannot write `{}`: {why}", path.display()));
    let names: Vec<_> = std::iter::successors(Some(path.to_owned()), |it| follow(it)).take(MAX_LINKS + 1).collect();
    let is_input = sources.files().any(|file| is_same_file(sources.path(file), path));
    if is_input || names.iter().filter_map(|name| name.extension()).any(|end| end.eq_ignore_ascii_case("soft")) {
        return Err(refuse(&"the output would overwrite a source file").help("choose another name for it").into());
    }
    let target = &names[names.len() - 1];
    let written = match (descriptor(target), fs::metadata(target)) {
        _ if names.len() > MAX_LINKS => return Err(refuse(&"its symbolic links go round in a circle").into()),
        (Some(1), _) => return console::print(|out| out.write_all(text.as_bytes())),
        (Some(2), _) => io::stderr().write_all(text.as_bytes()),
        (Some(_), Err(_)) => return Err(refuse(&"that descriptor is not open").into()),
        (Some(_), _) if fs::symlink_metadata(target).is_ok_and(|link| link.permissions().readonly()) => {
            return Err(refuse(&"that descriptor is not open for writing").into());
        }
        (_, Ok(found)) if found.is_dir() => return Err(refuse(&"it is a folder").into()),
        (_, Ok(found)) if found.permissions().readonly() => return Err(refuse(&"it is read-only").into()),
        (None, Ok(found)) if found.is_file() => replace(target, text.as_bytes(), Some(&found)),
        (None, Err(_)) => replace(target, text.as_bytes(), None),
        // A descriptor, a device or a pipe cannot be replaced.
        (_, Ok(_)) => File::options().append(true).open(target).and_then(|mut file| file.write_all(text.as_bytes())),
    };
    written.map_err(|error| match error.kind() {
        io::ErrorKind::NotFound => refuse(&"its folder does not exist").into(),
        kind => refuse(&kind).into(),
    })
}

/// Replaces a regular file that has just been read, in one step.
pub fn rewrite(path: &Path, bytes: &[u8]) -> Result<(), Diagnostic> {
    let refuse = |why: &dyn Display| Diagnostic::error(format!("cannot write `{}`: {why}", path.display()));
    let written = match fs::metadata(path) {
        Ok(found) if found.permissions().readonly() => return Err(refuse(&"it is read-only")),
        found => found.and_then(|found| replace(&path.canonicalize()?, bytes, Some(&found))),
    };
    written.map_err(|error| refuse(&error.kind()))
}

/// Comparing opens both, which would wait for ever on a named pipe.
fn is_same_file(one: &Path, other: &Path) -> bool {
    one.is_file() && other.is_file() && same_file::is_same_file(one, other).unwrap_or(false)
}

/// Where a symbolic link leads, whether or not anything is there. The link of a descriptor is not followed.
fn follow(link: &Path) -> Option<PathBuf> {
    let next = fs::read_link(link).ok().filter(|_| descriptor(link).is_none())?;
    Some(link.parent()?.join(next))
}

/// The descriptor of this process that a path like `/dev/fd/3` names.
fn descriptor(path: &Path) -> Option<u32> {
    let number = path.file_name()?.to_str()?.parse().ok()?;
    let folder = path.parent()?.canonicalize().ok()?;
    let mut listings = ["/dev/fd", "/proc/self/fd", "/proc/thread-self/fd"].into_iter().flat_map(fs::canonicalize);
    listings.any(|listing| listing == folder).then_some(number)
}

fn replace(path: &Path, bytes: &[u8], old: Option<&Metadata>) -> io::Result<()> {
    // Made like any other file, since a temporary file would be readable by its owner alone.
    let folder = path.parent().unwrap_or(path);
    let mut file = tempfile::Builder::new().make_in(folder, |path| File::create_new(path))?;
    if let Some(old) = old {
        #[cfg(unix)]
        keep_owner(file.as_file(), old);
        file.as_file().set_permissions(old.permissions())?;
    }
    file.write_all(bytes)?;
    file.as_file().sync_all()?;
    file.persist(path).map(drop).map_err(|failure| failure.error)
}

/// Only root can give a file away, but anyone can give it to one of their groups.
#[cfg(unix)]
fn keep_owner(file: &File, old: &Metadata) {
    use std::os::unix::fs::{MetadataExt, fchown};
    fchown(file, Some(old.uid()), Some(old.gid())).or_else(|_| fchown(file, None, Some(old.gid()))).ok();
}
