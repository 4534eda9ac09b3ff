//! From the nests that the lowering recorded to a tree of loops, each at a place in the user's own source.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::ir::FunctionKind;
use crate::lower::{Cause, NestId, Nests, Site};
use crate::report::{Sources, Span};

/// Past this many loops, only the deepest one inside each is shown.
const MAX_LOOPS: usize = 200;

pub struct Loop {
    pub description: String,
    pub span: Span,
    /// The compiler added it, to copy, box or compare a value.
    pub is_derived: bool,
    /// The levels of boxes from here down, this one included.
    pub depth: u32,
    /// In the order of the source.
    pub inside: Vec<Loop>,
}

/// The deepest chain of loops, outermost first. A tie goes to loops that the user wrote, and then to the later place.
pub fn deepest(loops: &[Loop]) -> Vec<&Loop> {
    fn best(loops: &[Loop]) -> Option<&Loop> {
        loops.iter().min_by_key(|it| (Reverse(it.depth), deepest_derived(it), Reverse(it.span)))
    }
    fn deepest_derived(outer: &Loop) -> usize {
        let inner = outer.inside.iter().filter(|it| it.depth + 1 == outer.depth).map(deepest_derived).min();
        usize::from(outer.is_derived) + inner.unwrap_or(0)
    }
    std::iter::successors(best(loops), |outer| best(&outer.inside)).collect()
}

pub fn of(nests: &Nests, outermost: &[NestId], sources: &Sources) -> Vec<Loop> {
    let context = Context { span: None, purpose: None };
    Builder { nests, sources, shown: 0 }.loops(outermost.iter().map(|&nest| (nest, context)).collect())
}

/// What was passed on the way to a nest.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Context<'a> {
    /// The last place in the user's source.
    span: Option<Span>,
    /// The copy, capture or comparison that is being carried out.
    purpose: Option<&'a Site>,
}

struct Builder<'a> {
    nests: &'a Nests,
    sources: &'a Sources,
    shown: usize,
}

impl<'a> Builder<'a> {
    fn loops(&mut self, mut pending: Vec<(NestId, Context<'a>)>) -> Vec<Loop> {
        let (mut seen, mut found) = (FxHashSet::default(), FxHashMap::<_, (Loop, Vec<_>)>::default());
        while let Some((id, outer)) = pending.pop() {
            if !seen.insert((id, outer)) {
                continue;
            }
            let nest = &self.nests[id];
            let context = self.enter(&nest.site, outer);
            let inside = nest.inside.iter().map(|&inner| (inner, context));
            let (Some((description, is_derived)), Some(span)) = (describe(&nest.site, context), context.span) else {
                pending.extend(inside);
                continue;
            };
            let new =
                || (Loop { description: description.clone(), span, is_derived, depth: 0, inside: vec![] }, vec![]);
            let (known, all_inside) = found.entry((span, description.clone())).or_insert_with(new);
            known.depth = known.depth.max(nest.depth);
            all_inside.extend(inside);
        }
        let mut found: Vec<_> = found.into_values().collect();
        found.sort_by_key(|(it, _)| (Reverse(it.depth), it.is_derived, it.span, it.description.clone()));
        found.truncate(MAX_LOOPS.saturating_sub(self.shown).max(1));
        self.shown += found.len();
        let mut loops: Vec<Loop> =
            found.into_iter().map(|(it, inside)| Loop { inside: self.loops(inside), ..it }).collect();
        loops.sort_by_key(|it| it.span);
        loops
    }

    fn enter(&self, site: &'a Site, outer: Context<'a>) -> Context<'a> {
        let own = site.span.filter(|span| !span.in_prelude());
        match &*site.cause {
            Cause::Call(name) => {
                Context { span: own.map(|call| self.name_in(call, name)).or(outer.span), purpose: None }
            }
            Cause::Copy(_) | Cause::Capture(_) | Cause::Comparison => {
                Context { span: own.or(outer.span), purpose: Some(site) }
            }
            // A named function is shown at its call, since each call is a loop of its own.
            Cause::Loop(FunctionKind::Definition | FunctionKind::Local, _) => {
                Context { span: outer.span.or(own), ..outer }
            }
            Cause::Loop(..) => Context { span: own.or(outer.span), ..outer },
            Cause::Traversal(_) | Cause::Rebuild => outer,
        }
    }

    fn name_in(&self, call: Span, name: &str) -> Span {
        let start = call.range().start;
        if self.sources.snippet(call).starts_with(name) {
            Span::new(call.file, start..start + name.len())
        } else {
            call
        }
    }
}

/// What a box is for, and whether it is derived. A site that is no box has no description.
fn describe(site: &Site, context: Context) -> Option<(String, bool)> {
    let purpose = context.purpose.map_or(String::new(), |purpose| {
        let within = if purpose.span.is_some_and(Span::in_prelude) { " in the prelude" } else { "" };
        match &*purpose.cause {
            Cause::Copy(name) => format!("copying `{name}`, which is used twice{within}"),
            Cause::Capture(name) => format!("boxing `{name}`, which a loop captures{within}"),
            _ => format!("a comparison{within}"),
        }
    });
    Some(match &*site.cause {
        Cause::Loop(kind, names) => (recursion(*kind, names, site.span.is_some_and(Span::in_prelude)), false),
        Cause::Traversal(data) => (format!("{purpose}: a loop over a `{data}`"), true),
        Cause::Rebuild => (format!("{purpose}: the box itself"), true),
        Cause::Call(_) | Cause::Copy(_) | Cause::Capture(_) | Cause::Comparison => return None,
    })
}

fn recursion(kind: FunctionKind, names: &[String], in_prelude: bool) -> String {
    let names = names.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>();
    let described = match (kind, &names[..]) {
        (FunctionKind::For, []) => "a `for` loop".to_owned(),
        (FunctionKind::Fold, []) => "a `fold`".to_owned(),
        (_, []) => "calling a function that was built by a recursion".to_owned(),
        (_, [only]) => format!("the recursion of {only}"),
        _ => format!("the recursion through {}", names.join(", ")),
    };
    if in_prelude { format!("{described}, in the prelude") } else { described }
}
