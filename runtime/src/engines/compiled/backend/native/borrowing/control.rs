//! Blocks, tests, loops and calls.

use rustc_hash::FxHashSet;

use super::demand::Demand;
use super::holdings::{Holdings, Path, Source};
use super::{Callee, MAX_INSTANCES, Planned, Planner, Request, WORK};
use crate::deep;
use crate::engines::compiled::backend::native::counted::{InstanceId, Op, Test};
use crate::engines::compiled::backend::native::refused::Refused;
use crate::engines::compiled::backend::ownership::Operand;
use crate::engines::compiled::ir::flat::{self, Op as Flat};
use crate::engines::compiled::ir::{Block, FunctionId, Statement, Var};

type Owned = Statement<Flat, Operand>;

/// A block whose statements are planned. How it gives its results depends on what it meets.
pub struct Ending<'a> {
    pub path: Path<'a>,
    /// `None` if control does not reach the end.
    yields: Option<&'a [Operand]>,
}

impl<'a> Planner<'a> {
    pub(super) fn block(&mut self, block: &'a Block<Flat, Operand>, mut path: Path<'a>) -> Planned<Ending<'a>> {
        block.walk(&mut |block| self.work += block.statements.len());
        for (statement, demands) in block.statements.iter().zip(Demand::along(block).array_windows()) {
            let Holdings { held, spares, constants } = &path.holdings;
            self.spend(1 + held.len() + spares.len() + constants.len())?;
            let &[now, after] = demands;
            path.demand = now;
            path.discard_surplus();
            if !deep(|| self.statement(&mut path, statement, after))? {
                return Ok(Ending { path, yields: None });
            }
            path.shed(|_, _, held| held.opened.is_none());
        }
        path.demand = Demand::default();
        Ok(Ending { path, yields: block.yields.as_deref() })
    }

    fn spend(&mut self, work: usize) -> Planned<()> {
        self.work += work;
        if self.work > WORK { Err(Refused) } else { Ok(()) }
    }

    /// Ends a block. It gives away a reference to each result that is not `lent`.
    pub(super) fn close(&self, block: &Block<Flat, Operand>, ending: &mut Ending, lent: &[bool]) -> Block<Op> {
        let Ending { path, yields } = ending;
        yields.inspect(|yields| self.leave(path, yields, lent));
        let (statements, yields) = (std::mem::take(&mut path.statements), yields.map(|yields| self.atoms(yields)));
        Block { parameters: block.parameters.clone(), steps: block.steps, cost: block.cost, statements, yields }
    }

    fn leave(&self, path: &mut Path, operands: &[Operand], lent: &[bool]) {
        path.demand = Demand::default();
        operands.iter().zip(lent).filter(|(_, is_lent)| !**is_lent).for_each(|(operand, _)| self.give(path, *operand));
        path.finish();
    }

    /// Whether control goes on to the next statement.
    fn statement(&mut self, path: &mut Path<'a>, statement: &'a Owned, after: Demand) -> Planned<bool> {
        let Statement { results, op, operands, .. } = statement;
        match *op {
            Flat::Release => operands.iter().for_each(|operand| _ = self.pass(path, *operand)),
            Flat::Unpack(kind) => self.unpack(path, kind, operands[0], results),
            Flat::Construct(kind) => self.construct(path, kind, operands, results[0]),
            Flat::Append { kind, hole } => self.append(path, kind, hole, operands),
            Flat::Compute(op) => path.emit(results.clone(), Op::Compute(op), self.atoms(operands)),
            Flat::Tick => path.emit(results.clone(), Op::Tick, self.atoms(operands)),
            Flat::Clock => path.emit(results.clone(), Op::Clock, Vec::new()),
            Flat::Trap(definition) => path.emit(Vec::new(), Op::Trap(definition), self.atoms(operands)),
            Flat::Budget(budget) => path.emit(Vec::new(), Op::Budget(budget), self.atoms(operands)),
            Flat::Work(work) => path.emit(Vec::new(), Op::Work(work), Vec::new()),
            // The constant itself is never released, so it anchors its value.
            Flat::Recall(constant) => path.emit(results.clone(), Op::Recall(constant), Vec::new()),
            Flat::Keep(constant) => {
                self.give(path, operands[0]);
                path.emit(Vec::new(), Op::Keep(constant), self.atoms(operands));
            }
            Flat::Idle(steps) => path.emit(Vec::new(), Op::Idle(steps), Vec::new()),
            Flat::Call(function) => self.call(path, Callee::Function(function), statement),
            Flat::Invoke => self.call(path, Callee::Closure, statement),
            Flat::Repeat => self.repeat(path, statement)?,
            Flat::Branch(test) => return self.branch(path, self.test(test, statement), statement, after),
            Flat::Jump(function) => {
                self.jump(path, function, operands);
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Gives away the operands that nothing else needs, and lends the others if it `may_lend`. Says which are lent. Each
    /// of those keeps a name until [`Self::recall`].
    fn offer(&self, path: &mut Path, operands: &[Operand], may_lend: impl Fn(usize) -> bool) -> Vec<bool> {
        let offer = |(place, operand): (usize, &Operand)| {
            let Some(value) = self.pass(path, *operand) else { return false };
            let is_kept = !path.holdings.is_unclaimed(value) || path.holdings.has_needed_part(value);
            let is_lent = is_kept && may_lend(place);
            if is_lent {
                path.holdings.name(value)
            } else {
                path.give(value)
            }
            is_lent
        };
        let lent = operands.iter().enumerate().map(offer).collect();
        path.shed_garbage();
        lent
    }

    fn recall(&self, path: &mut Path, operands: &[Operand], lent: &[bool]) {
        self.lent_values(operands, lent).for_each(|value| path.holdings.unname(value));
    }

    fn lent_values(&self, operands: &[Operand], lent: &[bool]) -> impl Iterator<Item = Var> {
        operands.iter().zip(lent).filter(|(_, is_lent)| **is_lent).filter_map(|(operand, _)| self.pointer(*operand))
    }

    /// The instance for a call. If the callee has too many, what was to be lent is shared instead.
    fn instance(&mut self, path: &mut Path, operands: &[Operand], mut request: Request) -> InstanceId {
        if let Callee::Function(function) = request.callee
            && self.instances[function] >= MAX_INSTANCES
            && !self.ids.contains_key(&request)
        {
            self.lent_values(operands, &request.lent).for_each(|value| path.share(value));
            request.lent.fill(false);
        }
        self.request(request)
    }

    fn call(&mut self, path: &mut Path, callee: Callee, Statement { results, operands, .. }: &Owned) {
        let lent = self.offer(path, operands, |_| callee != Callee::Closure);
        let instance = self.instance(path, operands, Request { callee, lent: lent.clone(), results: results.len() });
        path.emit(results.clone(), Op::Call(instance), self.atoms(operands));
        self.recall(path, operands, &lent);
        self.receive(path, results);
    }

    /// The frame is gone after a jump, so only what is anchored can be lent.
    fn jump(&mut self, path: &mut Path, function: FunctionId, operands: &[Operand]) {
        let op = if function == self.attempt.function {
            let lent = self.attempt.lent.clone();
            self.check_round(path, &self.program.functions[function].parameters, operands, &lent);
            self.leave(path, operands, &lent);
            Op::Restart
        } else {
            let is_lent = |operand: &Operand| self.pointer(*operand).is_some() && self.is_anchored(path, *operand);
            let lent: Vec<_> = operands.iter().map(is_lent).collect();
            self.leave(path, operands, &lent);
            let request = Request { callee: Callee::Function(function), lent, results: self.attempt.results };
            Op::Jump(self.instance(path, operands, request))
        };
        path.emit(Vec::new(), op, self.atoms(operands));
    }

    /// Notes the parameters that were taken to be lent, and are passed a value that nothing else keeps alive.
    fn check_round(&mut self, path: &Path, parameters: &[Var], operands: &[Operand], lent: &[bool]) {
        for ((parameter, operand), is_lent) in parameters.iter().zip(operands).zip(lent) {
            if *is_lent && !self.is_anchored(path, *operand) {
                self.attempt.must_own.insert(*parameter);
            }
        }
    }

    /// Whatever the body takes from outside is needed until the loop ends, so in the body it is anchored.
    fn repeat(&mut self, path: &mut Path<'a>, repeat: &'a Owned) -> Planned<()> {
        let (body, state) = (&repeat.blocks[0], &repeat.operands[1..]);
        let lent = self.offer(path, state, |place| !self.attempt.must_own.contains(&body.parameters[place]));
        let mut ending = self.block(body, self.entered(&body.parameters, &lent, path.fresh))?;
        ending.yields.inspect(|yields| self.check_round(&ending.path, &body.parameters, yields, &lent));
        let blocks = [self.close(body, &mut ending, &lent)].into_iter().collect();
        path.fresh = ending.path.fresh;
        let (results, operands) = (repeat.results.clone(), self.atoms(&repeat.operands));
        path.statements.push(Statement { results, op: Op::Repeat, operands, blocks });
        repeat.results.iter().zip(&lent).filter(|(_, is_lent)| **is_lent).for_each(|(result, _)| path.share(*result));
        self.recall(path, state, &lent);
        self.receive(path, &repeat.results);
        Ok(())
    }

    fn test(&self, test: flat::Test, branch: &Owned) -> Test {
        let finds_no_cell = |unpack: &Owned| {
            matches!(unpack.op, Flat::Unpack(_))
                && unpack.results.is_empty()
                && self.atom(unpack.operands[0]) == self.atom(branch.operands[0])
        };
        match test {
            flat::Test::Is(kind)
                if !self.program.kinds[usize::from(kind)].fields.is_empty()
                    && branch.blocks[1].statements.first().is_some_and(finds_no_cell) =>
            {
                Test::HasCell
            }
            flat::Test::Is(kind) => Test::Is(kind),
            flat::Test::Holds(op) => Test::Holds(op),
            flat::Test::Within => Test::Within,
            flat::Test::Walks { node, is_in_cell } => Test::Walks { node, is_in_cell },
        }
    }

    /// Both sides must leave what outlasts the test as they found it, and dispose of all else.
    fn branch(&mut self, path: &mut Path<'a>, test: Test, branch: &'a Owned, after: Demand) -> Planned<bool> {
        let dying = self.last_uses(branch)?;
        let lasting = prepare(path, &dying, after);
        let mut inside = path.holdings.clone();
        inside.spares = path.surplus(after);
        lasting.iter().for_each(|value| inside.name(*value));
        let mut endings = Vec::new();
        for side in branch.blocks.iter() {
            let start = Path { holdings: inside.clone(), statements: Vec::new(), ..*path };
            let ending = self.block(side, start)?;
            path.fresh = ending.path.fresh;
            endings.push(ending);
        }
        let is_anchored = |place: usize| {
            endings.iter().all(|side| side.yields.is_none_or(|yields| self.is_anchored(&side.path, yields[place])))
        };
        let lent: Vec<_> = (0..branch.results.len()).map(is_anchored).collect();
        let blocks = branch.blocks.iter().zip(&mut endings).map(|(side, ending)| self.close(side, ending, &lent));
        let (results, operands) = (branch.results.clone(), self.atoms(&branch.operands));
        path.statements.push(Statement { results, op: Op::Branch(test), operands, blocks: blocks.collect() });

        let holdings = &mut path.holdings;
        dying.iter().for_each(|value| holdings.unname(*value));
        let is_gone = |value: &Var| holdings.source(*value) == Source::Owned && !lasting.contains(value);
        let gone: Vec<_> = holdings.held.keys().copied().filter(is_gone).collect();
        gone.into_iter().for_each(|value| holdings.forget(value));
        self.receive(path, branch.results.iter().zip(&lent).filter(|(_, is_lent)| !**is_lent).map(|(var, _)| var));
        Ok(endings.iter().any(|side| side.yields.is_some()))
    }

    /// The value of each variable whose last use is within the test.
    fn last_uses(&mut self, branch: &Owned) -> Planned<Vec<Var>> {
        let (mut moved, mut work) = (FxHashSet::default(), 0);
        for side in branch.blocks.iter() {
            side.walk(&mut |block| {
                work += block.statements.len();
                moved.extend(block.operands().filter_map(|operand| match operand {
                    Operand::Move(var) => Some(*var),
                    _ => None,
                }));
            });
        }
        self.spend(work)?;
        Ok(moved.into_iter().map(|var| self.original(var)).collect())
    }
}

/// Dismantles the cells that should not wait until a test is over, and gives the values that outlast it.
fn prepare(path: &mut Path, dying: &[Var], after: Demand) -> FxHashSet<Var> {
    let lasting = |holdings: &Holdings| -> FxHashSet<Var> {
        let mut later = holdings.clone();
        dying.iter().for_each(|value| later.unname(*value));
        let values = later.held.keys().copied();
        values.filter(|value| later.source(*value) != Source::Anchored && later.is_needed(*value)).collect()
    };
    let before = lasting(&path.holdings);
    path.shed(|path, cell, held| {
        if before.contains(&cell) {
            // While a cell lasts, a side could only borrow or share a field that it might have had for its own.
            loses_part(&path.holdings, cell, &before)
        } else {
            let is_wanted = held.opened.as_ref().is_some_and(|cell| after.for_cells_of(cell.fields.len()) > 0);
            is_wanted && !path.holdings.has_needed_part(cell)
        }
    });
    lasting(&path.holdings)
}

/// Whether something inside `cell` is needed now, and is not among the `lasting`.
fn loses_part(holdings: &Holdings, cell: Var, lasting: &FxHashSet<Var>) -> bool {
    holdings.dependants(cell).any(|field| {
        if lasting.contains(&field) { deep(|| loses_part(holdings, field, lasting)) } else { holdings.is_needed(field) }
    })
}
