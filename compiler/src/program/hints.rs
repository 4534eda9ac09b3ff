//! Adds to a refusal the declaration that would settle it, if one holds on generated arguments.

use fastrand::Rng;
use soft_runtime::WordOp;

use super::certificate::attribute;
use super::compile::MAIN;
use super::trials::{self, Explosion};
use super::values::{Order, Value};
use crate::bounds::sizes::{Refusal, Suspect};
use crate::ir::{Claim, DataGroups, Expr, ExprKind, Function, FunctionId, FunctionKind, Program, Type, UNNAMED, VarId};
use crate::report::{Diagnostic, ErrorKind, Meter, Span};

const CASES: usize = 60;
const LARGEST_SIZE: usize = 120;
/// A trial says nothing unless the least limit would be broken on this many cases.
const TELLING_CASES: usize = 6;
/// Limits are made of the sizes of this many parameters.
const MAX_PARAMETERS: usize = 3;

/// `factor` times the sum of the sizes of `params`, and `constant`.
struct Limit {
    factor: i64,
    params: Vec<VarId>,
    constant: i64,
}

struct Trial<'a> {
    program: &'a Program,
    meter: &'a Meter,
    claim: Claim,
    declared: FunctionId,
}

/// `meter` limits the trials. Once it is spent, the advice is only to measure.
pub fn advise(program: &Program, Refusal { diagnostic, suspect }: Refusal, meter: &Meter) -> Diagnostic {
    let find = |is_it: &dyn Fn(&Function) -> bool| program.functions.iter().position(is_it).map(FunctionId);
    let Some(Suspect { claim, function: span, refused }) = suspect.map(|it| *it) else { return diagnostic };
    let Some(declared) = find(&|it| it.span == span && !it.span.in_prelude()) else { return or_measure(diagnostic) };
    let function = &program[declared];
    let named = |name: &str| {
        find(&|it| it.kind == FunctionKind::Definition && it.name == name && it.span.file == function.span.file)
    };
    // What `main` passes is the most like what it will really be given.
    // The definition that was refused comes next: a declaration is of no use unless it lets that one pass.
    let owner = find(&|it| it.span == refused).and_then(|id| named(&program[id].owner));
    let mut subjects: Vec<_> = named(MAIN).into_iter().chain(owner).collect();
    subjects.dedup();
    if let Some((explosion, &id)) = subjects.iter().find_map(|id| Some((Explosion::find(program, *id, meter)?, id))) {
        return diagnostic.note(explosion.describe(&program[id].name));
    }
    let Some(claim) = claim else { return or_measure(diagnostic) };
    let trial = Trial { program, meter, claim, declared };
    let telling = subjects.into_iter().find_map(|subject| Some((subject, trial.telling_cases(subject)?)));
    let holds = |(subject, cases): (FunctionId, Vec<Vec<Value>>)| {
        let limit = trial.candidates().into_iter().find(|limit| trial.holds(limit, subject, &cases))?;
        Some((subject, limit))
    };
    let Some((subject, limit)) = telling.and_then(holds) else { return or_measure(diagnostic) };
    let declaration = format!("{}({})", attribute(claim), limit.text(function));
    let keyword = if function.kind == FunctionKind::Local { "let" } else { "def" };
    let advice = format!(
        "put `{declaration}` before the `{keyword}` of `{}`;\nit held for {CASES} generated calls of `{}`, so it is tried, but not proved",
        function.name, program[subject].name
    );
    let place = Span { end: function.span.start, ..function.span };
    or(diagnostic, &advice).fix(
        format!("Declare `{declaration}` (tried, not proved)"),
        place,
        format!("{declaration}\n"),
    )
}

fn or_measure(diagnostic: Diagnostic) -> Diagnostic {
    or(diagnostic, "declare its `@cost(…)`, which a run is then held to; `soft profile` measures one")
}

fn or(mut diagnostic: Diagnostic, advice: &str) -> Diagnostic {
    let help = diagnostic.help.take().map_or(advice.to_owned(), |help| format!("{help};\nor {advice}"));
    diagnostic.help(help)
}

impl Trial<'_> {
    /// Arguments for `subject`, as `soft test` makes them, if enough of them lead to the function that is declared.
    fn telling_cases(&self, subject: FunctionId) -> Option<Vec<Vec<Value>>> {
        let least = Limit { factor: 0, params: vec![], constant: i64::from(self.claim == Claim::Calls) };
        let (entry, mut random) = (self.entry(&least, subject)?, Rng::with_seed(0));
        let case = |case: usize| {
            let largest = (case * case * LARGEST_SIZE).div_ceil(CASES * CASES);
            let order = [Order::Awkward, Order::Random, Order::Awkward, Order::Ascending, Order::Equal][case % 5];
            entry.interface.generate(|random| random.usize(..=largest), order, &mut random)
        };
        let cases: Vec<_> = (1..=CASES).map(case).collect::<Option<_>>()?;
        let broken =
            cases.iter().filter(|it| trials::probe(&entry, it, self.meter) == Err(ErrorKind::FalseDeclaration));
        (broken.take(TELLING_CASES).count() == TELLING_CASES).then_some(cases)
    }

    /// The tighter come first.
    fn candidates(&self) -> Vec<Limit> {
        let (function, groups) = (&self.program[self.declared], DataGroups::of(&self.program.data));
        let can_be_measured = |&param: &VarId| {
            let it = &function[param];
            groups.has_size(&it.ty) && !groups.holds_function(&it.ty) && it.name != UNNAMED
        };
        let params: Vec<_> = function.params.iter().copied().filter(can_be_measured).take(MAX_PARAMETERS).collect();
        let mut limits: Vec<_> = params.iter().map(|&it| Limit { factor: 1, params: vec![it], constant: 2 }).collect();
        limits.extend((params.len() > 1).then(|| Limit { factor: 1, params: params.clone(), constant: 2 }));
        limits.push(Limit { factor: 0, params: vec![], constant: 100 });
        limits.extend((!params.is_empty()).then_some(Limit { factor: 8, params, constant: 8 }));
        limits
    }

    /// Whether `subject` is accepted with the limit, and gives a value on every case.
    fn holds(&self, limit: &Limit, subject: FunctionId, cases: &[Vec<Value>]) -> bool {
        let entry = self.entry(limit, subject);
        entry.is_some_and(|entry| cases.iter().all(|arguments| trials::probe(&entry, arguments, self.meter).is_ok()))
    }

    fn entry(&self, limit: &Limit, subject: FunctionId) -> Option<super::Entry> {
        self.meter.step(self.program.functions.iter().map(|it| 8 * it.variables.len()).sum()).ok()?;
        let limit = limit.expr(&self.program[self.declared]);
        trials::entry(&trials::with_declaration(self.program, self.declared, self.claim, limit), subject, self.meter)
            .ok()
    }
}

impl Limit {
    fn expr(&self, function: &Function) -> Expr {
        let int = |kind| Expr::new(kind, Type::Int, function.span);
        let size = |&param: &VarId| {
            int(ExprKind::Size(Expr::new(ExprKind::Var(param), function[param].ty.clone(), function.span)))
        };
        let add = |left, right| int(ExprKind::Arithmetic(WordOp::Add, left, right));
        let scaled = |sum| int(ExprKind::Arithmetic(WordOp::Multiply, int(ExprKind::Int(self.factor)), sum));
        self.params.iter().map(size).reduce(add).map(scaled).into_iter().fold(int(ExprKind::Int(self.constant)), add)
    }

    fn text(&self, function: &Function) -> String {
        let sizes: Vec<_> = self.params.iter().map(|&param| format!("size {}", function[param].name)).collect();
        let (sum, Limit { factor, constant, .. }) = (sizes.join(" + "), self);
        match (sizes.len(), factor) {
            (0, _) => constant.to_string(),
            (_, 1) => format!("{sum} + {constant}"),
            (1, _) => format!("{factor} * {sum} + {constant}"),
            _ => format!("{factor} * ({sum}) + {constant}"),
        }
    }
}
