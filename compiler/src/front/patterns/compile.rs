//! Builds a decision tree, after Maranget, *Compiling pattern matching to good decision trees* (2008). The next place
//! to look at is always the leftmost that the first remaining arm tests.

use std::collections::VecDeque;

use la_arena::Arena;
use rustc_hash::{FxHashMap, FxHashSet};
use soft_runtime::deep;

use super::decision::{Branch, Decision, Entry, Node, NodeId, Outcome, Place, Word};
use super::example::{Examples, Fact, Modules};
use crate::front::names::Names;
use crate::front::syntax::tree::{ConstructorId, PatternId, PatternKind, Tree};
use crate::front::types::Typing;
use crate::ir::{DataId, Type};
use crate::report::{Depth, Meter};

/// How much of the budget a node takes. It becomes code, which a row that is only passed on does not.
const NODE_COST: usize = 10;

/// In bytes.
const KEPT_PER_STEP: usize = 24;

pub struct TooLarge;

pub struct Compiled {
    pub decision: Decision,
    pub missing: Examples,
    /// The alternatives through which some path reaches an arm.
    pub taken: FxHashSet<PatternId>,
}

/// An arm, with the tests that it has yet to pass. The next one is last.
#[derive(Clone)]
struct Row {
    arm: usize,
    guarded: bool,
    tests: Vec<Test>,
    /// The alternatives that this row stands for.
    chosen: Vec<(Place, PatternId)>,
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
    /// The row stands for several, one for each alternative, once this place is looked at.
    Or,
}

pub struct Compiler<'a> {
    tree: &'a Tree,
    names: &'a Names,
    typing: &'a Typing,
    meter: &'a Meter,
    budget: &'a mut usize,
    depth: Depth,
    nodes: Arena<Node>,
    arms: Vec<Outcome>,
    /// The place of each field, by the place around it, its constructor and its position.
    places: FxHashMap<(Place, usize, usize), Place>,
    /// What the path to the current node has found out.
    facts: FxHashMap<Place, Fact>,
    missing: Examples,
    modules: Modules,
    taken: FxHashSet<PatternId>,
}

impl<'a> Compiler<'a> {
    pub fn new(tree: &'a Tree, names: &'a Names, typing: &'a Typing, meter: &'a Meter, budget: &'a mut usize) -> Self {
        let (depth, nodes, arms, places, facts, missing, modules, taken) = Default::default();
        Compiler { tree, names, typing, meter, budget, depth, nodes, arms, places, facts, missing, modules, taken }
    }

    /// Takes each arm's pattern and whether it has a guard. With `folded`, the tree starts by looking at that type.
    pub fn compile(mut self, arms: &[(PatternId, bool)], folded: Option<DataId>) -> Result<Compiled, TooLarge> {
        let mut rows = Rows::new();
        for (arm, &(pattern, guarded)) in arms.iter().enumerate() {
            self.note_modules(pattern);
            let variables = self.variables(Place::WHOLE, pattern);
            self.arms.push(Outcome { variables, paths: 0 });
            let tests = self.test(Place::WHOLE, pattern).into_iter().collect();
            rows.push_back(Row { arm, guarded, tests, chosen: vec![] });
        }
        let root = match folded {
            Some(data) => self.on_data(Place::WHOLE, data, rows).map(|root| self.nodes.alloc(root))?,
            None => self.decide(rows)?,
        };
        let names_whole = arms.iter().any(|&(pattern, _)| self.tree.whole_variables(pattern).next().is_some());
        let decision = Decision { nodes: self.nodes, root, arms: self.arms, names_whole };
        Ok(Compiled { decision, missing: self.missing, taken: self.taken })
    }

    fn note_modules(&mut self, pattern: PatternId) {
        for part in self.tree.walk_pattern(pattern) {
            if let PatternKind::Named(path, _) = &self.tree[part].kind
                && let (Some(module), Some(constructor)) = (&path.module, self.names.constructor(self.tree, part))
            {
                self.modules.insert(constructor.data, module.name.clone());
            }
        }
    }

    fn test(&self, place: Place, mut pattern: PatternId) -> Option<Test> {
        while let PatternKind::Annotated(inner, _) | PatternKind::Alias([_, inner]) = self.tree[pattern].kind {
            pattern = inner;
        }
        let head = match (&self.tree[pattern].kind, &self.typing.patterns[pattern]) {
            (PatternKind::Int(value), _) => Head::Word(Word::Int(*value)),
            (PatternKind::Char(value), _) => Head::Word(Word::Char(*value)),
            (PatternKind::Tuple(parts), _) => Head::Tuple(parts.len()),
            (PatternKind::Or(_), _) => Head::Or,
            (PatternKind::Record(..), &Type::Data(data, _)) => Head::Constructor(ConstructorId { data, index: 0 }),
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
        let children = self.names.parts(self.tree, pattern, &self.typing.patterns[pattern]).into_iter().rev();
        children.map(|(position, child)| (self.field(place, constructor, position), child)).collect()
    }

    /// The variables of a pattern at `place`, but for those in its alternatives.
    fn variables(&mut self, place: Place, root: PatternId) -> Vec<(PatternId, Place)> {
        let (mut variables, mut pending) = (vec![], vec![(place, root)]);
        while let Some((place, pattern)) = pending.pop() {
            match &self.tree[pattern].kind {
                PatternKind::Variable(_) => variables.push((self.names.representative(pattern), place)),
                PatternKind::Or(_) => {}
                kind @ (PatternKind::Annotated(..) | PatternKind::Alias(_)) => {
                    pending.extend(kind.children().iter().rev().map(|&child| (place, child)));
                }
                _ => pending.extend(self.test(place, pattern).map(|test| self.inside(test)).unwrap_or_default()),
            }
        }
        variables
    }

    /// Replaces each row that has alternatives at `place` by one row for each of them.
    fn spread(&mut self, mut rows: Rows, place: Place) -> Result<Rows, TooLarge> {
        let mut spread = Rows::with_capacity(rows.len());
        while let Some(row) = rows.pop_front() {
            let Some(at) = row
                .tests
                .iter()
                .rposition(|test| test.place == place)
                .filter(|&at| matches!(row.tests[at].head, Head::Or))
            else {
                spread.push_back(row);
                continue;
            };
            for &alternative in self.tree[row.tests[at].pattern].kind.children().iter().rev() {
                self.spend(row.tests.len() + row.chosen.len())?;
                let mut row = row.clone();
                row.tests.splice(at..=at, self.test(place, alternative));
                row.chosen.push((place, alternative));
                rows.push_front(row);
            }
        }
        Ok(spread)
    }

    fn enter(&mut self, row: Row) -> Result<Entry, TooLarge> {
        self.arms[row.arm].paths += 1;
        self.taken.extend(row.chosen.iter().map(|&(_, alternative)| alternative));
        let variables: Vec<_> = row.chosen.iter().flat_map(|&(place, it)| self.variables(place, it)).collect();
        self.spend(row.chosen.len() + variables.len())?;
        Ok(Entry { arm: row.arm, variables })
    }

    fn spend(&mut self, work: usize) -> Result<(), TooLarge> {
        *self.budget = self.budget.checked_sub(work).ok_or(TooLarge)?;
        self.meter.allocate(work * KEPT_PER_STEP).map_err(|_| TooLarge)
    }

    fn decide(&mut self, mut rows: Rows) -> Result<NodeId, TooLarge> {
        self.spend(NODE_COST)?;
        self.depth.enter(self.meter).map_err(|_| TooLarge)?;
        while let Some(&Test { place, head: Head::Or, .. }) = rows.front().and_then(|row| row.tests.last()) {
            self.spend(rows.len())?;
            rows = self.spread(rows, place)?;
        }
        let node = deep(|| match rows.front().map(|row| (row.guarded, row.tests.last().copied())) {
            None => {
                let length = self.missing.length_of_next(&self.facts, &self.names.data);
                self.meter.allocate(length).map_err(|_| TooLarge)?;
                self.missing.add(&self.facts, &self.names.data, &self.modules);
                Ok(Node::Missing)
            }
            Some((guarded, None)) => {
                let entry = self.enter(rows.pop_front().expect("it has just been looked at"))?;
                Ok(if guarded { Node::Guard { entry, otherwise: self.decide(rows)? } } else { Node::Arm(entry) })
            }
            Some((_, Some(Test { place, head, .. }))) => match head {
                Head::Tuple(width) => self.on_tuple(place, width, rows),
                Head::Constructor(ConstructorId { data, .. }) => self.on_data(place, data, rows),
                Head::Word(_) => self.on_words(place, rows),
                Head::Or => unreachable!("the first row's alternatives have been spread"),
            },
        })?;
        self.depth.leave();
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
        for mut row in self.spread(rows, place)? {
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
        self.spend(width)?;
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
        let rows = self.spread(rows, place)?;
        self.meter.step(rows.iter().map(|row| 1 + row.tests.len() / 16).sum()).map_err(|_| TooLarge)?;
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
