//! Finds the `.soft` files in a folder.

use std::path::{Path, PathBuf};

/// Folders that tools fill, and people do not.
const GENERATED: [&str; 2] = ["target", "node_modules"];

/// Those directly in `folder`, in order.
pub fn within(folder: &Path) -> Vec<PathBuf> {
    entries(folder).into_iter().filter(|path| is_source(path)).collect()
}

/// Those at any depth, in order. Hidden and generated folders are left out, and so are links to folders.
pub fn below(folder: &Path) -> Vec<PathBuf> {
    let (mut found, mut pending) = (vec![], vec![folder.to_owned()]);
    while let Some(folder) = pending.pop() {
        for path in entries(&folder) {
            if is_source(&path) {
                found.push(path);
            } else if path.is_dir() && !path.is_symlink() && !GENERATED.iter().any(|name| path.ends_with(name)) {
                pending.push(path);
            }
        }
    }
    found.sort();
    found
}

fn is_source(path: &Path) -> bool {
    path.extension().is_some_and(|extension| extension == "soft") && path.is_file()
}

fn entries(folder: &Path) -> Vec<PathBuf> {
    let entries = folder.read_dir().into_iter().flatten().flatten();
    let shown = entries.filter(|entry| !entry.file_name().as_encoded_bytes().starts_with(b"."));
    let mut paths: Vec<_> = shown.map(|entry| entry.path()).collect();
    paths.sort();
    paths
}
