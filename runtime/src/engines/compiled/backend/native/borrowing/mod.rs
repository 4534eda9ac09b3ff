//! Decides who owns each reference, so that most counts never change and most cells are rebuilt in place.
//!
//! It starts from the last uses that [`ownership`](crate::engines::compiled::backend::ownership) found, and applies
//! Perceus's drop specialisation and reuse (Reinking, Xie, de Moura and Leijen, 2021) lazily: see [`holdings`].
//!
//! The whole program is known, so each call decides for itself which arguments it lends: those that the caller keeps
//! alive in any case. A function has an *instance* for each such choice. Lending therefore never keeps garbage alive,
//! and never costs a tail call.

mod cells;
mod control;
mod demand;
mod holdings;

use rustc_hash::{FxHashMap, FxHashSet};

use self::demand::Demand;
use self::holdings::{Holdings, Path, Source};
use super::counted::{self, Body, Instance, InstanceId};
use super::refused::Refused;
use crate::engines::compiled::backend::ownership::Operand;
use crate::engines::compiled::ir::flat::{KindId, Label, Program};
use crate::engines::compiled::ir::{Atom, ENTRY, FunctionId, Var};

/// Past this many instances of a function, its callers lend nothing.
const MAX_INSTANCES: usize = 4;

/// How many holdings may be looked at, in all.
const WORK: usize = 20_000_000;

type Planned<T> = Result<T, Refused>;

/// What a call goes to.
#[derive(Clone, PartialEq, Eq, Hash)]
struct Request {
    callee: Callee,
    /// For each argument, whether the caller keeps it alive.
    lent: Vec<bool>,
    results: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Callee {
    Function(FunctionId),
    Closure,
}

struct Planner<'a> {
    program: &'a Program<Operand>,
    requests: Vec<Request>,
    ids: FxHashMap<Request, InstanceId>,
    /// How many instances each function has.
    instances: Vec<usize>,
    work: usize,
    attempt: Attempt,
}

/// What is known of the instance being planned.
#[derive(Default)]
struct Attempt {
    function: FunctionId,
    results: usize,
    /// Which parameters stay lent through every restart.
    lent: Vec<bool>,
    /// The earlier variable that a later one is known to be.
    originals: FxHashMap<Var, Var>,
    /// The parameters of the function and of its loops that some round passes a value of its own.
    must_own: FxHashSet<Var>,
}

pub fn plan(program: &Program<Operand>, results: usize) -> Planned<counted::Program<'_>> {
    let mut planner = Planner {
        program,
        requests: Vec::new(),
        ids: FxHashMap::default(),
        instances: vec![0; program.functions.len()],
        work: 0,
        attempt: Attempt::default(),
    };
    let lent = vec![false; program.functions[ENTRY].parameters.len()];
    planner.request(Request { callee: Callee::Function(ENTRY), lent, results });
    let (mut instances, mut variables) = (Vec::new(), program.is_pointer.len());
    while let Some(request) = planner.requests.get(instances.len()).cloned() {
        let body = match request.callee {
            Callee::Function(function) => planner.function(function, &request, &mut variables)?,
            Callee::Closure => planner.dispatch(&request),
        };
        instances.push(Instance { parameters: request.lent.len(), results: request.results, body });
    }
    Ok(counted::Program { instances, kinds: &program.kinds, variables })
}

impl<'a> Planner<'a> {
    fn request(&mut self, request: Request) -> InstanceId {
        *self.ids.entry(request).or_insert_with_key(|request| {
            if let Callee::Function(function) = request.callee {
                self.instances[function] += 1;
            }
            self.requests.push(request.clone());
            self.requests.len() - 1
        })
    }

    fn fits(&self, function: FunctionId, request: &Request) -> bool {
        let function = &self.program.functions[function];
        function.parameters.len() == request.lent.len()
            && function.yields.as_ref().is_none_or(|yields| yields.len() == request.results)
    }

    fn dispatch(&mut self, request: &Request) -> Body {
        let mut targets = Vec::new();
        for (id, kind) in (0..=KindId::MAX).zip(&self.program.kinds) {
            if let Label::Function(function) = kind.label
                && self.fits(function, request)
            {
                targets.push((id, self.request(Request { callee: Callee::Function(function), ..request.clone() })));
            }
        }
        Body::Dispatch(targets)
    }

    /// Takes all that may be lent to be so, and plans again for as long as some round shows otherwise.
    fn function(&mut self, id: FunctionId, request: &Request, variables: &mut usize) -> Planned<Body> {
        if !self.fits(id, request) {
            return Err(Refused);
        }
        let function = &self.program.functions[id];
        let parameters = || function.parameters.iter().copied().zip(request.lent.iter().copied());
        let mut must_own = FxHashSet::default();
        loop {
            let known = must_own.len();
            let lent: Vec<_> = parameters().map(|(var, is_lent)| is_lent && !must_own.contains(&var)).collect();
            let path = self.entered(&function.parameters, &lent, self.program.is_pointer.len());
            self.attempt = Attempt { function: id, results: request.results, lent, must_own, ..Attempt::default() };
            let mut ending = self.block(function, path)?;
            let block = self.close(function, &mut ending, &vec![false; request.results]);
            *variables = ending.path.fresh.max(*variables);
            must_own = std::mem::take(&mut self.attempt.must_own);
            if must_own.len() == known {
                let shared = parameters().filter(|(var, is_lent)| *is_lent && must_own.contains(var));
                return Ok(Body::Code { shared_on_entry: shared.map(|(var, _)| var).collect(), block });
            }
        }
    }

    /// The start of a function or of a loop's body.
    fn entered(&self, parameters: &[Var], lent: &[bool], fresh: usize) -> Path<'a> {
        let (kinds, holdings) = (&self.program.kinds[..], Holdings::default());
        let mut path = Path { kinds, holdings, statements: Vec::new(), demand: Demand::default(), fresh };
        self.receive(&mut path, parameters.iter().zip(lent).filter(|(_, is_lent)| !**is_lent).map(|(var, _)| var));
        path
    }

    /// Takes on the references that new variables come with.
    fn receive<'v>(&self, path: &mut Path, variables: impl IntoIterator<Item = &'v Var>) {
        for &var in variables.into_iter().filter(|var| self.program.is_pointer[**var]) {
            path.holdings.hold(var, Source::Owned);
        }
    }

    fn original(&self, var: Var) -> Var {
        self.attempt.originals.get(&var).copied().unwrap_or(var)
    }

    fn atom(&self, operand: Operand) -> Atom {
        match operand {
            Operand::Constant(bits) => Atom::Constant(bits),
            Operand::Copy(var) | Operand::Move(var) => Atom::Var(self.original(var)),
        }
    }

    fn atoms(&self, operands: &[Operand]) -> Vec<Atom> {
        operands.iter().map(|operand| self.atom(*operand)).collect()
    }

    /// The value of an operand that may refer to a cell.
    fn pointer(&self, operand: Operand) -> Option<Var> {
        match operand {
            Operand::Copy(var) | Operand::Move(var) if self.program.is_pointer[var] => Some(self.original(var)),
            _ => None,
        }
    }

    /// Passes a use of an operand, which may be its last, and gives its value if that may refer to a cell.
    fn pass(&self, path: &mut Path, operand: Operand) -> Option<Var> {
        let value = self.pointer(operand)?;
        if let Operand::Move(_) = operand {
            path.holdings.unname(value);
        }
        Some(value)
    }

    fn give(&self, path: &mut Path, operand: Operand) {
        self.pass(path, operand).inspect(|value| path.give(*value));
    }

    fn is_anchored(&self, path: &Path, operand: Operand) -> bool {
        self.pointer(operand).is_none_or(|value| path.holdings.source(value) == Source::Anchored)
    }
}
