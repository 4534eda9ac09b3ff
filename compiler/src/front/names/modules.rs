//! Names that follow the name of a module, as in `Graph.search`.

use rustc_hash::FxHashMap;

use super::namespace::{Entry, Namespace};
use super::unit::{Module, Unit};
use super::unknown::{nearest, private};
use super::{Resolver, Target};
use crate::front::syntax::tree::{Ident, Path};
use crate::front::syntax::{Name, keywords};
use crate::report::{Diagnostic, FileId, library_modules};

impl Resolver<'_> {
    /// What a name means in the module before it. `kind` says what is looked for.
    pub(super) fn member<'n, Meaning>(
        &self,
        kind: &str,
        module: &Ident,
        name: &Ident,
        namespace: &'n Namespace<Meaning>,
    ) -> Result<&'n Entry<Meaning>, Diagnostic> {
        let Some(found) = self.unit.modules.get(&module.name) else { return Err(self.unknown_module(module, name)) };
        match namespace.find_in(&as_defined(&name.name), found) {
            Some(entry) if !entry.is_private => Ok(entry),
            Some(entry) if !entry.span.in_prelude() => Err(private(name, entry.span)),
            _ => Err(self.unknown_member(kind, module, found, name, namespace)),
        }
    }

    /// What a path means, if anything.
    pub(super) fn find<'n, Meaning>(
        Path { module, name }: &Path,
        namespace: &'n Namespace<Meaning>,
        unit: &Unit,
    ) -> Option<&'n Entry<Meaning>> {
        match module {
            Some(module) => namespace.find_in(&name.name, unit.modules.get(&module.name)?),
            None => namespace.find(&name.name, unit),
        }
    }

    /// Links the name of a module to the `as` that gives it.
    pub(super) fn link_module(&mut self, path: &Path) {
        let link = |module: &Ident| Some((module.span, self.unit.modules.get(&module.name)?.span));
        self.names.links.extend(path.module.as_ref().and_then(link));
    }

    /// Every value and constructor that a file can name.
    pub(super) fn in_scope(&self, unit: &Unit) -> FxHashMap<Name, Target> {
        let qualified = unit.modules.iter().flat_map(|(prefix, module)| {
            let offered = self.values.offered(module);
            offered.map(move |(name, target)| (format!("{prefix}.{}", as_member(name)).into(), *target))
        });
        self.values.visible(unit).map(|(name, target)| (name.clone(), *target)).chain(qualified).collect()
    }

    fn unknown_module(&self, module: &Ident, name: &Ident) -> Diagnostic {
        let error = Diagnostic::error(format!("unknown module `{}`", module.name))
            .label(module.span, "no `import … as` in this file gives this name");
        let library: Vec<Name> = library_modules().map(Name::from).collect();
        let meant = if &*module.name == "String" {
            None
        } else {
            nearest(&module.name, self.unit.modules.keys().chain(&library), self.meter)
        };
        match (meant, &*module.name) {
            (Some(meant), _) => error.help(format!("did you mean `{meant}`?")).fix(
                format!("Change to `{meant}`"),
                module.span,
                &**meant,
            ),
            _ if self.values.find(&name.name, self.unit).is_some() => {
                error.help(format!("`{}` needs no module before it", name.name))
            }
            (_, "String" | "Str") => error.help("the functions on strings are in `Text`"),
            (_, "Dict" | "HashMap") => error.help("the functions on maps are in `Map`"),
            _ => error.help(format!("a file becomes a module by `import \"…\" as {}`", module.name)),
        }
    }

    fn unknown_member<Meaning>(
        &self,
        kind: &str,
        prefix: &Ident,
        module: &Module,
        name: &Ident,
        namespace: &Namespace<Meaning>,
    ) -> Diagnostic {
        let error = Diagnostic::error(format!("`{}` has no {kind} `{}`", prefix.name, name.name))
            .label(name.span, "the module does not define this");
        if self.meter.spend(namespace.len() / 2).is_err() {
            return error;
        }
        let mut offered: Vec<Name> = namespace.offered(module).map(|(name, _)| as_member(name).into()).collect();
        offered.sort();
        match self.guess(&name.name, offered.iter()) {
            Some(meant) => error.help(format!("did you mean `{}.{meant}`?", prefix.name)).fix(
                format!("Change to `{meant}`"),
                name.span,
                &**meant,
            ),
            None if namespace.find(&name.name, self.unit).is_some() => {
                error.help(format!("`{}` needs no module before it", name.name))
            }
            None if module.span.in_prelude() && !offered.is_empty() => {
                error.note(format!("it has `{}`", offered.join("`, `")))
            }
            None => error,
        }
    }

    /// A module of this file that offers a name, for the error that the name alone is unknown.
    pub(super) fn module_with<Meaning>(&self, name: &str, namespace: &Namespace<Meaning>) -> Option<&Name> {
        let offers = |module| namespace.find_in(name, module).is_some_and(|entry| !entry.is_private);
        let is_library = |prefix: &Name| FileId::of_library(prefix).is_some();
        let prefixes = self.unit.modules.iter().filter(|(_, module)| offers(module)).map(|(prefix, _)| prefix);
        prefixes.min_by_key(|prefix| (is_library(prefix), *prefix))
    }
}

/// No definition can be called `fold`, so `Map.fold` means that module's `fold'`.
fn as_defined(member: &str) -> String {
    if keywords().any(|word| word == member) { format!("{member}'") } else { member.to_owned() }
}

/// How a definition is written after the name of its module.
pub fn as_member(defined: &str) -> &str {
    defined.strip_suffix('\'').filter(|stem| keywords().any(|word| word == *stem)).unwrap_or(defined)
}
