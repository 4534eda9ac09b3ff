//! Checks that recursive types stand for infinite regular trees.
//!
//! Recursion must be *guarded*: it passes through a connective, so unfolding always gets somewhere. Among
//! abbreviations it must also be *regular*: its arguments do not grow, so it could be written with `μ`.

use petgraph::algo::kosaraju_scc;
use petgraph::graph::DiGraph;
use rustc_hash::{FxHashMap, FxHashSet};

use super::graph::{Binder, Graph, Shape, Ty};
use crate::deep;
use crate::text::quote;

/// `written` lists the nodes of each alias. An error comes with the alias at fault.
pub(super) fn check_abbreviations(graph: &mut Graph, written: &[Vec<Ty>]) -> Result<(), (usize, String)> {
    let mut heads = Heads::new(graph, (0..written.len()).collect());
    for (alias, nodes) in written.iter().enumerate() {
        heads.exposed_by(alias).and_then(|_| heads.check(nodes)).map_err(|message| (alias, message))?;
    }
    check_regular(graph, written)
}

pub(super) fn check_signature(graph: &mut Graph, written: &[Ty]) -> Result<(), String> {
    Heads::new(graph, FxHashSet::default()).check(written)
}

/// Finds the variable, if any, that a type comes to when it is unfolded and its quantifiers are dropped.
struct Heads<'a> {
    graph: &'a mut Graph,
    unvisited: FxHashSet<usize>,
    visiting: FxHashSet<usize>,
    known: FxHashMap<Ty, Option<u32>>,
}

impl<'a> Heads<'a> {
    fn new(graph: &'a mut Graph, unvisited: FxHashSet<usize>) -> Self {
        Heads { graph, unvisited, visiting: FxHashSet::default(), known: FxHashMap::default() }
    }

    fn check(&mut self, nodes: &[Ty]) -> Result<(), String> {
        nodes.iter().try_for_each(|&ty| self.head(ty).map(drop))
    }

    fn head(&mut self, ty: Ty) -> Result<Option<u32>, String> {
        if let Some(&head) = self.known.get(&ty) {
            return Ok(head);
        }
        let head = deep(|| match self.graph.shape(ty).clone() {
            Shape::Bound(index) => Ok(Some(index)),
            Shape::Binder(binder @ (Binder::Forall | Binder::Mu), name, body) => match self.head(body)? {
                Some(0) if binder == Binder::Mu => Err(unguarded(&name)),
                head => Ok(head.and_then(|index| index.checked_sub(1))),
            },
            Shape::Alias(alias, arguments) => self.exposed_by(alias)?.map_or(Ok(None), |at| self.head(arguments[at])),
            _ => Ok(None),
        })?;
        self.known.insert(ty, head);
        Ok(head)
    }

    fn exposed_by(&mut self, alias: usize) -> Result<Option<usize>, String> {
        if self.unvisited.remove(&alias) {
            self.visiting.insert(alias);
            let head = self.head(self.graph.aliases[alias].body)?;
            self.visiting.remove(&alias);
            let entry = &mut self.graph.aliases[alias];
            entry.exposes = head.map(|index| entry.arity - 1 - index as usize);
        }
        let entry = &self.graph.aliases[alias];
        if self.visiting.contains(&alias) { Err(unguarded(&entry.name)) } else { Ok(entry.exposes) }
    }
}

fn unguarded(name: &str) -> String {
    format!("{} is defined as itself; recursion in a type must pass through ⊸, !, ⊗, ⊕ or &", quote(name))
}

fn check_regular(graph: &Graph, written: &[Vec<Ty>]) -> Result<(), (usize, String)> {
    let mut uses = Vec::new();
    for (user, nodes) in written.iter().enumerate() {
        uses.extend(nodes.iter().filter_map(|&ty| match graph.shape(ty) {
            Shape::Alias(used, arguments) => Some((user, *used, arguments)),
            _ => None,
        }));
    }
    let mentions = DiGraph::<(), (), usize>::from_edges(uses.iter().map(|&(user, used, _)| (user, used)));
    let mut cycle_of = vec![0; written.len()];
    for (cycle, members) in kosaraju_scc(&mentions).into_iter().enumerate() {
        members.into_iter().for_each(|member| cycle_of[member.index()] = cycle);
    }
    let grows = |&argument: &Ty| graph.node(argument).loose > 0 && !matches!(graph.shape(argument), Shape::Bound(_));
    let irregular =
        uses.into_iter().find(|(user, used, with)| cycle_of[*user] == cycle_of[*used] && with.iter().any(grows));
    irregular.map_or(Ok(()), |(user, used, _)| {
        let name = quote(&graph.aliases[used].name);
        Err((user, format!("the recursive use of {name} changes its arguments, which no μ type can do")))
    })
}
