//! The names of documents. One is kept as the editor spelt it, escaped or not, since that is how it must come back.

use std::path::{Path, PathBuf};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};
use serde::{Deserialize, Serialize};

use crate::report::identity;

const ESCAPED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b'~');

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Uri(String);

impl From<&str> for Uri {
    fn from(text: &str) -> Uri {
        Uri(text.to_owned())
    }
}

impl Uri {
    pub fn of(path: &Path) -> Option<Uri> {
        let path = identity(path).to_str()?.replace(std::path::MAIN_SEPARATOR, "/");
        Some(Uri(format!("file:///{}", utf8_percent_encode(path.trim_start_matches(['/', '?']), ESCAPED))))
    }

    /// The file that it names. An old version of one, such as a `git:` document, is not that file.
    pub fn file(&self) -> Option<PathBuf> {
        self.is_file().then(|| self.path())
    }

    /// What its imports are relative to.
    pub fn path(&self) -> PathBuf {
        let rest = self.0.split_once(':').map_or(&*self.0, |(_, rest)| rest);
        let rest = if self.is_file() { rest } else { rest.split(['?', '#']).next().unwrap_or(rest) };
        let (host, path) = match rest.strip_prefix("//") {
            Some(rest) => rest.split_at(rest.find('/').unwrap_or(rest.len())),
            None => ("", rest),
        };
        let path = percent_decode_str(path).decode_utf8_lossy();
        match host {
            _ if !cfg!(windows) => (*path).into(),
            // A URI has a slash before a drive letter.
            "" | "localhost" => path.trim_start_matches('/').into(),
            host => format!("//{host}{path}").into(),
        }
    }

    fn is_file(&self) -> bool {
        self.0.split_once(':').is_some_and(|(scheme, _)| scheme.eq_ignore_ascii_case("file"))
    }
}
