//! What code needs from its caller, and the boxes that those things pass through on their way in.
//!
//! Opening a `!A` gives any number of `A`, but never two `!A`. So a definition takes each thing once for each use,
//! boxed as deep as that use: one argument for all the uses would need one more box, and raise the degree.

use soft_runtime::{Term, Type as CoreType};

use super::model::{BoxedNeed, Cause, Code, Derivation, DraftId, Local, Need, Section, Site, Slot};
use super::state::Lowering;
use super::types;
use crate::ir::Type;

/// A definition that needs more clocks than this takes them as one bundle.
const MAX_LOOSE_CLOCKS: usize = 3;
const MAX_BUNDLE: usize = 16;

/// A path longer than this keeps its boxes and leaves out the rest.
const LONG_PATH: usize = 24;

/// A slot that has become a variable.
pub struct Requirement {
    pub boxed: BoxedNeed,
    pub local: Local,
    pub path: Vec<Site>,
}

impl Lowering<'_> {
    pub(super) fn need(&mut self, need: Need) -> Code {
        self.need_boxed(BoxedNeed { need, boxes: 0 })
    }

    pub(super) fn need_boxed(&mut self, boxed: BoxedNeed) -> Code {
        let mut code = self.constant(Term::Stuck);
        code.uses.slots.insert(boxed, vec![Slot { holes: vec![code.term], path: vec![] }]);
        code
    }

    /// `!code`, with what it needs and the data that it captures opened just outside the box.
    pub(super) fn boxed(&mut self, site: &Site, code: Code) -> Code {
        let captured: Vec<Local> = code.uses.locals.keys().copied().collect();
        let mut code = self.wrap(Term::Bang, code);
        for (BoxedNeed { need, boxes }, slots) in std::mem::take(&mut code.uses.slots).into_iter().rev() {
            let name = self.name_of(BoxedNeed { need, boxes });
            let mut open = |Slot { holes, path }| {
                let (value, var) = (self.module.add(Term::Stuck), self.fill(holes, &name));
                code.term = self.module.add(Term::LetBang { value, var, body: code.term });
                Slot { holes: vec![value], path }
            };
            let outer = slots.into_iter().map(&mut open).collect();
            code.uses.slots.insert(BoxedNeed { need, boxes: boxes + 1 }, outer);
        }
        let code = self.within(site, code);
        captured.into_iter().rev().fold(code, |code, local| {
            let rebuilt = self.derive_for(Derivation::Box, local, Cause::Capture);
            self.let_bang(rebuilt, local, code)
        })
    }

    /// Records that all of `code` happens at `site`.
    pub(super) fn within(&mut self, site: &Site, mut code: Code) -> Code {
        if site.is_box() || !code.uses.nests.is_empty() {
            code.uses.nests = vec![self.nests.add(site, std::mem::take(&mut code.uses.nests))];
        }
        let open = code.uses.slots.iter_mut().filter(|(boxed, _)| !boxed.need.is_clocks()).flat_map(|(_, slots)| slots);
        open.filter(|slot| site.is_box() || slot.path.len() < LONG_PATH).for_each(|slot| slot.path.push(site.clone()));
        code
    }

    /// Takes `code` to the place where a callee uses it.
    pub(super) fn along<'s>(&mut self, path: impl IntoIterator<Item = &'s Site>, code: Code) -> Code {
        path.into_iter()
            .fold(code, |code, site| if site.is_box() { self.boxed(site, code) } else { self.within(site, code) })
    }

    /// Turns the slots of `code` into variables, for a definition to bind.
    pub(super) fn requirements(&mut self, code: &mut Code) -> Vec<Requirement> {
        let mut requirements = vec![];
        for (boxed, slots) in std::mem::take(&mut code.uses.slots) {
            for Slot { holes, path } in slots {
                let local = self.plumbing(&self.name_of(boxed));
                code.uses.locals.insert(local, holes);
                requirements.push(Requirement { boxed, local, path });
            }
        }
        requirements
    }

    /// Makes `body` take its clocks out of a bundle, if they are many. Without bundles, a signature would list the
    /// loops of every path through the call graph.
    pub(super) fn bundle(&mut self, owner: &str, clocks: &mut Vec<Requirement>, mut body: Code) -> Code {
        while clocks.len() > MAX_LOOSE_CLOCKS {
            for chunk in std::mem::take(clocks).chunks(MAX_BUNDLE) {
                let boxed = BoxedNeed { need: Need::Bundle(self.define_bundle(owner, chunk)), boxes: 0 };
                let local = self.plumbing(&self.name_of(boxed));
                let (bundle, parts): (_, Vec<Local>) = (self.var(local), chunk.iter().map(|part| part.local).collect());
                body = self.split(bundle, &parts, body);
                clocks.push(Requirement { boxed, local, path: vec![] });
            }
        }
        body
    }

    fn define_bundle(&mut self, owner: &str, parts: &[Requirement]) -> DraftId {
        let contents = types::tensor(parts.iter().map(|part| self.type_of(part.boxed)).collect());
        let signature = self.types.abbreviate(&format!("Clocks_{owner}").replace('.', "_"), contents);
        let parts = parts.iter().map(|part| self.need_boxed(part.boxed)).collect();
        let body = self.tuple(parts);
        let body = self.supply_clocks(body);
        self.draft(Section::Start, &format!("clocks_{owner}"), signature, body)
    }

    /// Meets the needs of `code`, which are all for clocks, with the clock that a run sets.
    pub(super) fn supply_clocks(&mut self, mut code: Code) -> Code {
        for (BoxedNeed { need, boxes }, slots) in std::mem::take(&mut code.uses.slots) {
            let clocks = if let Need::Bundle(bundle) = need { bundle } else { DraftId::CLOCK };
            for mut hole in slots.into_iter().flat_map(|slot| slot.holes) {
                for _ in 0..boxes {
                    let inside = self.module.add(Term::Stuck);
                    self.module.replace(std::mem::replace(&mut hole, inside), Term::Bang(inside));
                }
                code.uses.references.push((clocks, hole));
            }
        }
        code
    }

    fn name_of(&self, BoxedNeed { need, boxes }: BoxedNeed) -> String {
        match need {
            Need::Clock if boxes > 0 => "inner".to_owned(),
            Need::Clock => "clock".to_owned(),
            Need::Bundle(_) => "clocks".to_owned(),
            Need::Derived(derivation, _) => derivation.name().to_owned(),
            Need::Function(param) => self.info(param).name.clone(),
        }
    }

    pub(super) fn type_of(&mut self, BoxedNeed { need, boxes }: BoxedNeed) -> CoreType {
        let inside = match need {
            Need::Clock => types::named("N"),
            Need::Bundle(bundle) => self[bundle].signature.clone(),
            Need::Derived(derivation, var) => self.derived_type(derivation, &Type::Var(var)),
            Need::Function(param) => self.type_of_local(param),
        };
        (0..boxes).fold(inside, |ty, _| types::bang(ty))
    }

    pub(super) fn type_of_local(&mut self, local: Local) -> CoreType {
        self.info(local).ty.clone().map_or(CoreType::One, |ty| self.types.encode(&ty))
    }
}
