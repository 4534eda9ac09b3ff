//! Reads the items of a core file, and keeps track of the names in scope.

use rustc_hash::FxHashMap;

use super::lexer::{CURLY_QUOTES, Cursor, Kind, quote};
use super::positions::Span;
use super::read_type::{is_type_name, read_type};
use super::{Positions, ReadError};
use crate::roomy;
use crate::{Abbreviation, Definition, Module, Term, TermId, Type, VarId};

/// Reads a core file, pure or readable. Names are resolved here; formation and types are checked separately.
pub fn read(text: &str) -> Result<(Module, Positions), ReadError> {
    // A deep type is dropped by recursion if an error follows it.
    roomy(|| read_module(text))
}

fn read_module(text: &str) -> Result<(Module, Positions), ReadError> {
    let mut reader = Reader {
        cursor: Cursor::new(text)?,
        module: Module::default(),
        positions: Positions::default(),
        scope: FxHashMap::default(),
        shadowed: Vec::new(),
        current: "",
    };
    while reader.cursor.peek().kind != Kind::End {
        if reader.cursor.eat_word("def") {
            reader.definition()?;
        } else if reader.cursor.eat_word("type") {
            reader.abbreviation()?;
        } else {
            return Err(reader.cursor.expected("`def` or `type`"));
        }
    }
    Ok((reader.module, reader.positions))
}

pub(super) struct Reader<'a> {
    pub cursor: Cursor<'a>,
    pub module: Module,
    pub positions: Positions,
    /// The variable or definition that each name stands for.
    scope: FxHashMap<&'a str, Term>,
    /// For each open binder, its name and what that meant before.
    shadowed: Vec<(&'a str, Option<Term>)>,
    /// The name of the definition being read.
    current: &'a str,
}

impl<'a> Reader<'a> {
    fn definition(&mut self) -> Result<(), ReadError> {
        let wanted = "a name after `def`";
        let name = match self.cursor.ahead(1).kind {
            Kind::Equals => self.cursor.name(wanted)?,
            _ => self.cursor.name_before(":", wanted)?,
        };
        self.current = self.cursor.text(name);
        let signature = self.cursor.eat_prefix(":").then(|| self.written_type()).transpose()?;
        if self.cursor.at_name() {
            return Err(self.cursor.expected("`:` or `=` (parameters are written `def f = λx. t`)"));
        } else if !self.cursor.eat(Kind::Equals) {
            let wanted = if signature.is_some() { "`=` (a signature and its term share one `def`)" } else { "`=`" };
            return Err(self.cursor.expected(wanted));
        }
        let body = self.term()?;
        if !self.cursor.at_item() {
            return Err(self.cursor.expected("the next `def`"));
        }
        self.positions.definitions.push(name);
        self.positions.signatures.push(signature.as_ref().map_or(name, |&(_, span)| span));
        let signature = signature.map(|(signature, _)| signature);
        let id = self.module.define(Definition { name: self.current.into(), signature, body, comment: None });
        self.scope.insert(self.current, Term::Def(id));
        Ok(())
    }

    fn abbreviation(&mut self) -> Result<(), ReadError> {
        let start = self.cursor.previous;
        let name = self.type_name("a type's name, which starts with a capital letter", char::is_uppercase)?;
        let mut parameters = Vec::new();
        while !self.cursor.eat(Kind::Equals) {
            parameters.push(self.type_name("a parameter or `=`", |_| true)?);
        }
        let (body, span) = self.written_type()?;
        self.positions.abbreviations.push(start.to(span));
        self.module.abbreviate(Abbreviation { name, parameters, body });
        Ok(())
    }

    fn type_name(&mut self, wanted: &str, initial: fn(char) -> bool) -> Result<String, ReadError> {
        match self.cursor.word() {
            Some(word) if is_type_name(word) && word.starts_with(initial) => {
                self.cursor.advance();
                Ok(word.into())
            }
            _ => Err(self.cursor.expected(wanted)),
        }
    }

    /// Types have tokens of their own, such as `⊸` and `[`, so their stretch of the text is lexed again.
    fn written_type(&mut self) -> Result<(Type, Span), ReadError> {
        let at_end = |cursor: &Cursor| {
            matches!(cursor.peek().kind, Kind::Equals | Kind::End) || matches!(cursor.word(), Some("def" | "type"))
        };
        if at_end(&self.cursor) {
            return Err(self.cursor.expected("a type"));
        }
        let mut span = self.cursor.peek().span;
        while !at_end(&self.cursor) {
            span = span.to(self.cursor.advance());
        }
        Ok((read_type(self.cursor.text(span), span.start as usize)?, span))
    }

    pub fn add(&mut self, term: Term, span: Span) -> TermId {
        self.positions.terms.push(span);
        self.module.add(term)
    }

    pub fn span(&self, term: TermId) -> Span {
        self.positions.terms[term.index()]
    }

    /// A variable that no name refers to.
    pub fn variable(&mut self, hint: &str, span: Span) -> VarId {
        self.positions.binders.push(span);
        self.module.variable(hint)
    }

    /// Opens the scope of the variable named at `span`.
    pub fn bind(&mut self, span: Span) -> VarId {
        let name = self.cursor.text(span);
        let var = self.variable(name, span);
        self.shadowed.push((name, self.scope.insert(name, Term::Var(var))));
        var
    }

    /// Closes the innermost scope.
    pub fn unbind(&mut self) {
        match self.shadowed.pop() {
            Some((name, Some(outer))) => self.scope.insert(name, outer),
            Some((name, None)) => self.scope.remove(name),
            None => None,
        };
    }

    /// The next word, unless it is the name of something in scope.
    pub fn keyword(&self) -> Option<&'a str> {
        self.cursor.word().filter(|word| !self.scope.contains_key(word))
    }

    /// Reads the name of a variable or a definition.
    pub fn reference(&mut self) -> Result<Term, ReadError> {
        let span = self.cursor.name("a term")?;
        let name = self.cursor.text(span);
        self.scope.get(name).copied().ok_or_else(|| ReadError::new(span, self.unknown(name)))
    }

    fn unknown(&self, name: &str) -> String {
        let rest = (0..).take_while(|&distance| self.cursor.ahead(distance).kind != Kind::End);
        let mut definitions = rest.filter(|&distance| self.cursor.word_ahead(distance) == Some("def"));
        let is_annotated = |binder: &str| binder.strip_prefix(name).is_some_and(|rest| rest.starts_with([':', '^']));
        let hint = if name == self.current {
            "; a definition cannot use itself, so iterate with a numeral".into()
        } else if definitions.any(|distance| self.cursor.word_ahead(distance + 1) == Some(name)) {
            " yet; a definition may use only the ones before it".into()
        } else if name.parse::<u64>().is_ok() {
            format!("; the numeral is written `#{name}`, and the word `#+{name}`")
        } else if name.contains(CURLY_QUOTES) {
            "; core text has no curly quotes, and a character is written `#'a'`".into()
        } else if self.cursor.peek().kind == Kind::Equals {
            "; a local name is given by `let t be x in u`".into()
        } else if self.shadowed.iter().any(|(bound, _)| is_annotated(bound)) {
            "; a binder takes no type, so write that in the definition's signature".into()
        } else {
            String::new()
        };
        format!("{} is not defined{hint}", quote(name))
    }
}
