//! Diagnostics as text for a terminal. ariadne draws the frames around the source.

use ariadne::{Color, Config, Fmt, Label, Report, ReportKind};

use super::excerpt::Excerpt;
use super::wording::{harmless, printable};
use super::{Diagnostic, Severity};
use crate::report::{FileId, Sources, Span};

/// The most diagnostics that are shown at once.
const MAX_SHOWN: usize = 20;
/// The most characters in one line of a message, which may quote a name or a type of any length.
const MAX_WORDING: usize = 600;

/// The diagnostics with the source that they point at. Errors come before warnings.
pub fn render(diagnostics: &[Diagnostic], sources: &Sources, colour: bool) -> String {
    let (errors, warnings): (Vec<_>, Vec<_>) = diagnostics.iter().partition(|diagnostic| diagnostic.is_error());
    let shown = errors.iter().chain(&warnings).take(MAX_SHOWN);
    let mut parts: Vec<String> = shown.map(|diagnostic| render_one(diagnostic, sources, colour)).collect();
    if diagnostics.len() > MAX_SHOWN {
        parts.push(format!("… and {} more\n", diagnostics.len() - MAX_SHOWN));
    }
    parts.join("\n")
}

/// A heading, and labels on the source below it.
pub fn excerpt(heading: &str, labels: &[(Span, String)], sources: &Sources, colour: bool) -> String {
    format!("{heading}\n{}", frame(labels, Color::Blue, sources, colour))
}

fn render_one(diagnostic: &Diagnostic, sources: &Sources, colour: bool) -> String {
    let (severity, main_colour) = match diagnostic.severity {
        Severity::Error => ("Error:", Color::Red),
        Severity::Warning => ("Warning:", Color::Yellow),
    };
    let remark = |heading: &str, heading_colour, text: &str| {
        format!("{} {}\n", heading.fg(colour.then_some(heading_colour)), wording(text).replace('\n', "\n      "))
    };
    let mut text = remark(severity, main_colour, &diagnostic.message);
    text += &frame(&diagnostic.labels, main_colour, sources, colour);
    text.extend(diagnostic.notes.iter().map(|note| remark("Note:", Color::Cyan, note)));
    text.extend(diagnostic.help.iter().map(|help| remark("Help:", Color::Cyan, help)));
    text
}

/// The labels on their lines, the first in `main_colour`.
fn frame(labels: &[(Span, String)], main_colour: Color, sources: &Sources, colour: bool) -> String {
    let excerpts = Excerpt::all(labels, sources);
    let mut report = Report::build(ReportKind::Error, (Heading(FileId::PRELUDE), 0..0))
        .with_config(Config::new().with_color(colour));
    let placed = excerpts.iter().flat_map(|excerpt| excerpt.labels.iter().map(|label| (excerpt.first.file, label)));
    for (order, (file, (index, range))) in (0..).zip(placed) {
        let label = Label::new((Heading(file), range.clone())).with_message(wording(&labels[*index].1));
        report.add_label(label.with_order(order).with_color(if *index == 0 { main_colour } else { Color::Blue }));
    }
    let texts = excerpts.iter().map(|excerpt| (Heading(excerpt.first.file), excerpt.text.as_str()));
    let mut bytes = vec![];
    report.finish().write(ariadne::sources(texts), &mut bytes).expect("writing to memory cannot fail");
    let drawn = String::from_utf8_lossy(&bytes);
    // The first line is ariadne's own message.
    let frame = drawn.lines().skip(1).map(|line| line.trim_end().to_owned() + "\n").collect();
    excerpts.iter().fold(frame, |frame: String, excerpt| Heading::fill_in(&frame, excerpt, sources))
}

/// Stands for a file's name and position in ariadne's output, which would count columns in the shortened lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Heading(FileId);

impl std::fmt::Display for Heading {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "\0{}:", self.0.0)
    }
}

impl Heading {
    fn fill_in(text: &str, excerpt: &Excerpt, sources: &Sources) -> String {
        let file = excerpt.first.file;
        let Some((before, rest)) = text.split_once(&Heading(file).to_string()) else { return text.to_owned() };
        let (start, _) = sources.positions(excerpt.first);
        let after = rest.trim_start_matches(|character| character != ' ');
        format!("{before}{}:{}:{}{after}", harmless(&sources.path(file).to_string_lossy()), start.line, start.column)
    }
}

/// A message without control characters or endless lines.
fn wording(text: &str) -> String {
    let line = |line: &str| {
        let cut = line.chars().nth(MAX_WORDING).map(|_| '…');
        line.chars().take(MAX_WORDING).map(printable).chain(cut).collect::<String>()
    };
    text.lines().map(line).collect::<Vec<_>>().join("\n")
}
