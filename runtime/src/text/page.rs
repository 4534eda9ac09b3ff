//! Lays text out in groups, each on one line if it fits, by Wadler's *A prettier printer*.
//!
//! Only the outer groups become documents. Deeper ones are plain text that wraps, and indentation has a cap, so that
//! memory and output stay linear however deep the term.

use pretty::{Arena, DocAllocator, DocBuilder};

const WIDTH: usize = 100;
const MAX_INDENT: usize = 48;
const MAX_GROUPS: usize = 96;

/// Where a printer writes.
pub(super) trait Sink {
    fn text(&mut self, text: &str);

    /// A space, or a new line if the enclosing group does not fit on one.
    fn line(&mut self) {
        self.text(" ");
    }

    /// A new line, if there are lines at all.
    fn break_line(&mut self) {
        self.line();
    }

    /// Starts a group, whose new lines are indented by `indent` more.
    fn open(&mut self, _indent: usize) {}

    fn close(&mut self) {}

    /// Whether the rest would be thrown away.
    fn is_full(&self) -> bool {
        false
    }
}

/// One line, cut off after a number of characters.
pub(super) struct Line {
    text: String,
    room: usize,
    cut: bool,
}

impl Line {
    pub fn new(cap: Option<usize>) -> Line {
        Line { text: String::new(), room: cap.unwrap_or(usize::MAX), cut: false }
    }

    pub fn finish(mut self) -> String {
        if self.cut {
            self.text.pop();
            self.text.push('…');
        }
        self.text
    }
}

impl Sink for Line {
    fn text(&mut self, text: &str) {
        let mut characters = text.chars();
        for character in characters.by_ref().take(self.room) {
            self.text.push(character);
            self.room -= 1;
        }
        self.cut |= characters.next().is_some();
    }

    fn is_full(&self) -> bool {
        self.cut
    }
}

type Document<'a> = DocBuilder<'a, Arena<'a>>;

/// Text on as many lines as it needs.
pub(super) struct Page<'a> {
    arena: &'a Arena<'a>,
    /// The contents of the innermost group, up to `pending`.
    current: Document<'a>,
    pending: String,
    indent: usize,
    /// The contents and the indentation of each group around it.
    outer: Vec<(Document<'a>, usize)>,
    /// How many open groups are too deep to be laid out.
    ignored: usize,
}

impl<'a> Page<'a> {
    pub fn render(write: impl FnOnce(&mut Page)) -> String {
        let arena = Arena::new();
        let mut page = Page {
            arena: &arena,
            current: arena.nil(),
            pending: String::new(),
            indent: 0,
            outer: Vec::new(),
            ignored: 0,
        };
        write(&mut page);
        page.take().pretty(WIDTH).to_string()
    }

    fn take(&mut self) -> Document<'a> {
        std::mem::replace(&mut self.current, self.arena.nil()).append(std::mem::take(&mut self.pending))
    }

    fn append(&mut self, document: Document<'a>) {
        self.current = self.take().append(document);
    }
}

impl Sink for Page<'_> {
    fn text(&mut self, text: &str) {
        self.pending.push_str(text);
    }

    fn line(&mut self) {
        if self.ignored == 0 {
            self.append(self.arena.line());
        } else if self.pending.len() < WIDTH - MAX_INDENT {
            self.text(" ");
        } else {
            self.append(self.arena.softline());
        }
    }

    fn break_line(&mut self) {
        if self.ignored == 0 { self.append(self.arena.hardline()) } else { self.line() }
    }

    fn open(&mut self, indent: usize) {
        if self.outer.len() == MAX_GROUPS {
            self.ignored += 1;
        } else {
            let contents = self.take();
            self.outer.push((contents, self.indent));
            self.indent = MAX_INDENT.min(self.indent + indent);
        }
    }

    fn close(&mut self) {
        if self.ignored > 0 {
            self.ignored -= 1;
        } else if let Some((contents, indent)) = self.outer.pop() {
            let group = self.take().nest((self.indent - indent) as isize).group();
            self.current = contents.append(group);
            self.indent = indent;
        }
    }
}
