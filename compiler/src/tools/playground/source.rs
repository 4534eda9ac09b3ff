//! The text that a question is about.

use serde::Deserialize;

use crate::report::{FileId, Sources};

#[derive(Deserialize)]
pub struct Source {
    pub language: Language,
    pub source: String,
}

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Language {
    Soft,
    Core,
}

impl Source {
    pub fn as_file(&self) -> (Sources, FileId) {
        let mut sources = Sources::default();
        let file = sources.add_without_imports("program", &self.source);
        (sources, file)
    }
}
