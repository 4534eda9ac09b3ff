//! Builds a decision tree, after Maranget, *Compiling pattern matching to good decision trees* (2008). The next place
//! to look at is always the leftmost that the first remaining arm tests.

use std::collections::VecDeque;

use la_arena::Arena;
use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::decision::{Branch, Decision, Node, NodeId, Outcome, Place, Word};
use super::example::{Examples, Fact};
use crate::front::names::Names;
use crate::front::syntax::tree::{ConstructorId, PatternId, PatternKind, Tree};
use crate::ir::DataId;

/// How much of the budget a node takes. It becomes code, which a row that is only passed on does not.
const NODE_COST: usize = 10;

pub struct TooLarge;

pub struct Compiled {
    pub decision: Decision,
    pub missing: Examples,
}

/// An arm, with the tests that it has yet to pass. The next one is last.
#[derive(Clone)]
struct Row {
    arm: usize,
    guarded: bool,
    tests: Vec<Test>,
}

type Rows = VecDeque<Row>;

#[derive(Clone, Copy)]
struct Test {
    place: Place,
    head: Head,
    pattern: PatternId,
}

#[derive(Clone, Copy)]
enum Head {
    Tuple(usize),
    Constructor(ConstructorId),
    Word(Word),
}

pub struct Compiler<'a> {
    tree: &'a Tree,
    names: &'a Names,
    budget: &'a mut usize,
    nodes: Arena<Node>,
    arms: Vec<Outcome>,
    /// The place of each field, by the place around it, its constructor and its position.
    places: FxHashMap<(Place, usize, usize), Place>,
    /// What the path to the current node has found out.
    facts: FxHashMap<Place, Fact>,
    missing: Examples,
}

impl<'a> Compiler<'a> {
    pub fn new(tree: &'a Tree, names: &'a Names, budget: &'a mut usize) -> Self {
        let (nodes, arms, places, facts, missing) = Default::default();
        Compiler { tree, names, budget, nodes, arms, places, facts, missing }
    }

    /// Takes each arm's pattern and whether it has a guard. With `folded`, the tree starts by looking at that type.
    pub fn compile(mut self, arms: &[(PatternId, bool)], folded: Option<DataId>) -> Result<Compiled, TooLarge> {
        let mut rows = Rows::new();
        for (arm, &(pattern, guarded)) in arms.iter().enumerate() {
            let variables = self.variables(pattern);
            self.arms.push(Outcome { variables, paths: 0 });
            rows.push_back(Row { arm, guarded, tests: self.test(Place::WHOLE, pattern).into_iter().collect() });
        }
        let root = match folded {
            Some(data) => self.on_data(Place::WHOLE, data, rows)?,
            None => return self.decide(rows).map(|root| self.finish(root)),
        };
        let root = self.nodes.alloc(root);
        Ok(self.finish(root))
    }

    fn finish(self, root: NodeId) -> Compiled {
        Compiled { decision: Decision { nodes: self.nodes, root, arms: self.arms }, missing: self.missing }
    }

    fn test(&self, place: Place, pattern: PatternId) -> Option<Test> {
        let pattern = self.tree.bare_pattern(pattern);
        let head = match &self.tree[pattern].kind {
            PatternKind::Int(value) => Head::Word(Word::Int(*value)),
            PatternKind::Char(value) => Head::Word(Word::Char(*value)),
            PatternKind::Tuple(parts) => Head::Tuple(parts.len()),
            _ => Head::Constructor(self.names.constructor(self.tree, pattern)?),
        };
        Some(Test { place, head, pattern })
    }

    fn field(&mut self, around: Place, constructor: usize, position: usize) -> Place {
        let next = Place(self.places.len() + 1);
        *self.places.entry((around, constructor, position)).or_insert(next)
    }

    /// The patterns directly inside a test, with their places, from the right.
    fn inside(&mut self, Test { place, head, pattern }: Test) -> Vec<(Place, PatternId)> {
        let constructor = if let Head::Constructor(id) = head { id.index } else { 0 };
        let children = self.tree[pattern].kind.children().iter().enumerate().rev();
        children.map(|(position, &child)| (self.field(place, constructor, position), child)).collect()
    }

    fn variables(&mut self, root: PatternId) -> Vec<(PatternId, Place)> {
        let (mut variables, mut pending) = (vec![], vec![(Place::WHOLE, root)]);
        while let Some((place, pattern)) = pending.pop() {
            match self.test(place, pattern) {
                Some(test) => pending.extend(self.inside(test)),
                None => variables.extend(self.tree.variables(pattern).map(|variable| (variable, place))),
            }
        }
        variables
    }

    fn spend(&mut self, work: usize) -> Result<(), TooLarge> {
        *self.budget = self.budget.checked_sub(work).ok_or(TooLarge)?;
        Ok(())
    }

    fn decide(&mut self, mut rows: Rows) -> Result<NodeId, TooLarge> {
        self.spend(NODE_COST)?;
        let node = deep(|| match rows.front().map(|row| (row.arm, row.guarded, row.tests.last().copied())) {
            None => {
                self.missing.add(&self.facts, &self.names.data);
                Ok(Node::Missing)
            }
            Some((arm, guarded, None)) => {
                self.arms[arm].paths += 1;
                rows.pop_front();
                Ok(if guarded { Node::Guard { arm, otherwise: self.decide(rows)? } } else { Node::Arm(arm) })
            }
            Some((.., Some(Test { place, head, .. }))) => match head {
                Head::Tuple(width) => self.on_tuple(place, width, rows),
                Head::Constructor(ConstructorId { data, .. }) => self.on_data(place, data, rows),
                Head::Word(_) => self.on_words(place, rows),
            },
        })?;
        Ok(self.nodes.alloc(node))
    }

    /// Deals the rows out to `count` branches. One that tests `place` goes to the branch that `choose` gives, with
    /// that test passed; any other goes to all of them.
    fn deal(
        &mut self,
        rows: Rows,
        place: Place,
        count: usize,
        choose: impl Fn(Head) -> usize,
    ) -> Result<Vec<Rows>, TooLarge> {
        let mut branches = vec![Rows::new(); count];
        for mut row in rows {
            let Some(at) = row.tests.iter().rposition(|test| test.place == place) else {
                self.spend(count * (1 + row.tests.len()))?;
                branches.iter_mut().for_each(|branch| branch.push_back(row.clone()));
                continue;
            };
            let test = row.tests[at];
            let inside = self.inside(test);
            self.spend(row.tests.len() - at + inside.len())?;
            row.tests.splice(at..=at, inside.into_iter().filter_map(|(place, pattern)| self.test(place, pattern)));
            branches[choose(test.head)].push_back(row);
        }
        Ok(branches)
    }

    /// Decides among `rows`, knowing `fact` of `place`.
    fn knowing(&mut self, place: Place, fact: Fact, rows: Rows) -> Result<NodeId, TooLarge> {
        self.facts.insert(place, fact);
        let next = self.decide(rows);
        self.facts.remove(&place);
        next
    }

    fn on_tuple(&mut self, place: Place, width: usize, rows: Rows) -> Result<Node, TooLarge> {
        let fields: Vec<Place> = (0..width).map(|position| self.field(place, 0, position)).collect();
        let rows = self.deal(rows, place, 1, |_| 0)?.remove(0);
        let next = self.knowing(place, Fact::Tuple(fields.clone()), rows)?;
        Ok(Node::Tuple { place, branch: Branch { fields, next } })
    }

    fn on_data(&mut self, place: Place, data: DataId, rows: Rows) -> Result<Node, TooLarge> {
        let constructors = &self.names.data[data.0].constructors;
        let choose = |head| if let Head::Constructor(id) = head { id.index } else { 0 };
        let mut branches = vec![];
        for (index, rows) in self.deal(rows, place, constructors.len(), choose)?.into_iter().enumerate() {
            let positions = 0..constructors[index].fields.len();
            self.spend(positions.len())?;
            let fields: Vec<Place> = positions.map(|position| self.field(place, index, position)).collect();
            let next = self.knowing(place, Fact::Constructor(ConstructorId { data, index }, fields.clone()), rows)?;
            branches.push(Branch { fields, next });
        }
        Ok(Node::Data { place, branches })
    }

    fn on_words(&mut self, place: Place, rows: Rows) -> Result<Node, TooLarge> {
        let (mut words, mut branch_of) = (vec![], FxHashMap::default());
        for test in rows.iter().flat_map(|row| &row.tests).filter(|test| test.place == place) {
            if let Head::Word(word) = test.head {
                branch_of.entry(word).or_insert_with(|| (words.len(), words.push(word)).0);
            }
        }
        let choose = |head| if let Head::Word(word) = head { branch_of[&word] } else { 0 };
        let mut branches = self.deal(rows, place, words.len() + 1, choose)?;
        let others = branches.pop().unwrap_or_default();
        let other = words[0].others().find(|word| !branch_of.contains_key(word)).unwrap_or(words[0]);
        let cases = words
            .into_iter()
            .zip(branches)
            .map(|(word, rows)| Ok((word, self.knowing(place, Fact::Word(word), rows)?)));
        let cases = cases.collect::<Result<_, _>>()?;
        Ok(Node::Words { place, cases, otherwise: self.knowing(place, Fact::Word(other), others)? })
    }
}
