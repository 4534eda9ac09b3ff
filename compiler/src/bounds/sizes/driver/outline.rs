//! What is read off the text of a recursive group before it is analysed.

use std::collections::BTreeSet;
use std::rc::Rc;

use rustc_hash::FxHashMap;
use soft_runtime::deep;

use super::counting::Counting;
use crate::bounds::charges;
use crate::bounds::sizes::content::{Content, Description};
use crate::bounds::sizes::context::Context;
use crate::bounds::sizes::limits::Limit;
use crate::ir::{Claim, Components, Expr, ExprKind, Function, FunctionId, FunctionKind, Label, Type};

pub struct Outline {
    /// In an order that does not depend on the rest of the program.
    pub functions: Vec<FunctionId>,
    places: FxHashMap<FunctionId, usize>,
    /// For each of them, whether it is a combinator that can be executed as a part of the others.
    in_place: Vec<bool>,
    pub expressions: usize,
    /// The most calls that a copy makes for one recursive constructor, in the group or in what it calls.
    pub most_children: u64,
    /// Some function of it has a `@cost`.
    pub declares_cost: bool,
    /// A run computes it at most once, so a use of it is not charged.
    pub is_constant: bool,
    /// The constants that it may use, directly or not, outside the body of any `@cost`.
    pub constants: Rc<BTreeSet<FunctionId>>,
    pub(super) content: Content,
    pub counting: Counting,
}

impl Outline {
    pub fn place(&self, function: FunctionId) -> Option<usize> {
        self.places.get(&function).copied()
    }

    /// Those that an activation from `first` can come to outside the body of any `@cost`, in order.
    pub fn visible_from(&self, first: FunctionId, context: &Context) -> Vec<FunctionId> {
        if !self.declares_cost {
            return self.functions.clone();
        }
        let (mut pending, mut is_visible) = (vec![first], vec![false; self.functions.len()]);
        while let Some(id) = pending.pop() {
            if self.place(id).is_some_and(|place| !std::mem::replace(&mut is_visible[place], true)) {
                pending.extend(visible_callees(&context.program[id]));
            }
        }
        self.functions.iter().zip(is_visible).filter(|(_, is_visible)| *is_visible).map(|(&id, _)| id).collect()
    }

    pub fn is_in_place(&self, function: FunctionId) -> bool {
        self.place(function).is_some_and(|place| self.in_place[place])
    }
}

impl Context<'_> {
    pub fn outline(&mut self, function: FunctionId) -> Result<Rc<Outline>, Limit> {
        if let Some(known) = &self.outlines[function.0] {
            return Ok(known.clone());
        }
        let mut functions = self.groups.around(function).to_vec();
        functions.sort_by_key(|&member| self.program[member].span);
        let places: FxHashMap<_, _> = functions.iter().copied().zip(0..).collect();
        let expressions = functions.iter().map(|&member| self.program[member].body.walk().count()).sum();
        self.meter.step(8 * expressions)?;
        let mut description = Description::default();
        for &member in &functions {
            deep(|| self.describe(member, &places, &mut description))?;
        }
        let (program, mut most_children) = (self.program, 1);
        for &member in &functions {
            for variable in &program[member].variables {
                let layout = self.layouts.of(&variable.ty)?;
                most_children = most_children.max(self.layouts[layout].most_children());
            }
            let callees = self.groups.callees(member).iter().filter_map(|callee| self.outlines[callee.0].as_ref());
            most_children = callees.map(|callee| callee.most_children).fold(most_children, u64::max);
        }
        let outline = Rc::new(Outline {
            most_children,
            is_constant: charges::is_constant(program, self.groups, function),
            constants: self.constants(&functions)?,
            declares_cost: functions
                .iter()
                .any(|&member| program[member].body.walk().any(|it| limit_of_cost(it).is_some())),
            in_place: self.combinators_on_no_cycle(&functions, &places),
            content: self.cache.contents().borrow_mut().name(description),
            counting: Counting::of(self, &functions)?,
            functions,
            places,
            expressions,
        });
        outline.functions.iter().for_each(|member| self.outlines[member.0] = Some(outline.clone()));
        Ok(outline)
    }

    fn constants(&self, functions: &[FunctionId]) -> Result<Rc<BTreeSet<FunctionId>>, Limit> {
        let mut constants = Rc::<BTreeSet<_>>::default();
        for callee in functions.iter().flat_map(|&id| visible_callees(&self.program[id])) {
            let Some(outline) = &self.outlines[callee.0] else { continue };
            if constants.is_empty() {
                constants = outline.constants.clone();
            }
            if outline.is_constant || !Rc::ptr_eq(&constants, &outline.constants) {
                let copied = if Rc::strong_count(&constants) > 1 { constants.len() } else { 0 };
                self.meter.allocate((copied + outline.constants.len()) * size_of::<FunctionId>())?;
                Rc::make_mut(&mut constants)
                    .extend(outline.constants.iter().chain(outline.is_constant.then_some(&callee)));
            }
        }
        Ok(constants)
    }

    /// Combinators that lead back to each other with no loop between them, as `twice twice` does, cannot be written out.
    /// Nor is it worth writing out the call of a closure that may be one of several.
    fn combinators_on_no_cycle(&self, functions: &[FunctionId], places: &FxHashMap<FunctionId, usize>) -> Vec<bool> {
        let has_one_case = |ty: &Type| matches!(ty, Type::Data(set, _) if self.program[*set].constructors.len() == 1);
        let is_plain = |function: &Function| {
            function.kind != FunctionKind::Apply || function.param_types().take(1).all(has_one_case)
        };
        let is_combinator = |id: &FunctionId| self.specialised.is_combinator(*id) && is_plain(&self.program[*id]);
        let callees = |id: &FunctionId| {
            let inside = self.groups.callees(*id).iter().filter(|callee| is_combinator(id) && is_combinator(callee));
            inside.filter_map(|callee| places.get(callee).copied()).collect::<Vec<_>>()
        };
        let Components { members, component_of } = Components::of(functions.iter().map(|id| callees(id).into_iter()));
        let is_alone = |place: usize| members[component_of[place]].len() == 1;
        let fits = |(place, id)| is_combinator(id) && is_alone(place) && !callees(id).contains(&place);
        functions.iter().enumerate().map(fits).collect()
    }

    /// It must leave out nothing that `paths` or `prove` reads. They read no name, and of a span only whose code it is.
    fn describe(
        &mut self,
        id: FunctionId,
        group: &FxHashMap<FunctionId, usize>,
        out: &mut Description,
    ) -> Result<(), Limit> {
        let function = &self.program[id];
        out.word(function.kind as u8);
        out.word(function.span.in_prelude());
        out.word(self.specialised.is_combinator(id));
        out.count(function.params.len());
        function.params.iter().for_each(|param| out.count(param.0));
        out.count(function.variables.len());
        for variable in &function.variables {
            self.describe_type(&variable.ty, out)?;
            out.word(variable.duplicated);
        }
        self.describe_type(&function.result, out)?;
        let mut labels = FxHashMap::default();
        for expr in function.body.walk() {
            self.describe_type(&expr.ty, out)?;
            self.describe_node(expr, function, &mut labels, out);
            if let ExprKind::Call { function: callee, .. } = *expr.kind {
                match group.get(&callee) {
                    Some(&place) => out.member(Content::OWN, place),
                    None => self.outline(callee).map(|it| out.member(it.content, it.places[&callee]))?,
                }
            }
        }
        Ok(())
    }

    fn describe_type(&mut self, ty: &Type, out: &mut Description) -> Result<(), Limit> {
        let layout = self.layouts.of(ty)?;
        let (family, place) = self.layouts[layout].content;
        out.member(family, place);
        Ok(())
    }

    fn describe_node(&self, expr: &Expr, within: &Function, labels: &mut FxHashMap<Label, u64>, out: &mut Description) {
        let mut number = |label: Label| {
            let next = labels.len() as u64;
            *labels.entry(label).or_insert(next)
        };
        let (kind, detail): (u8, u64) = match *expr.kind {
            ExprKind::Var(var) => (0, var.0 as u64),
            ExprKind::Int(word) => (1, word.cast_unsigned()),
            ExprKind::Char(character) => (2, character.into()),
            ExprKind::Nat(number) => (3, number as u64),
            ExprKind::List(_) => (4, 0),
            ExprKind::Tuple(_) => (5, 0),
            ExprKind::Construct { constructor, .. } => (6, constructor as u64),
            ExprKind::Arithmetic(operator, ..) => (7, operator as u64),
            ExprKind::Compare(comparison, ..) => (8, comparison as u64),
            ExprKind::Reinterpret(_) => (9, 0),
            ExprKind::Declare { claim, .. } => (10, claim as u64),
            ExprKind::Call { .. } => (11, expr.span.in_prelude().into()),
            ExprKind::Let { .. } => (12, 0),
            ExprKind::Split { .. } => (13, 0),
            ExprKind::Case { .. } => (14, 0),
            ExprKind::Join { label, .. } => (15, number(label)),
            ExprKind::Jump { label, .. } => (16, number(label)),
            ExprKind::Trap(_) => (17, 0),
            ExprKind::Unreachable => (18, 0),
            ExprKind::Size(_) | ExprKind::Lambda { .. } | ExprKind::Apply { .. } => {
                unreachable!("the program is specialised")
            }
        };
        let binders = expr.binders();
        [kind.into(), detail, charges::operation(self.program, expr, within)].into_iter().for_each(|it| out.word(it));
        out.count(expr.children().len());
        out.count(binders.len());
        binders.iter().for_each(|var| out.count(var.0));
    }
}

fn limit_of_cost(expr: &Expr) -> Option<&Expr> {
    if let ExprKind::Declare { claim: Claim::Cost, limit, .. } = &*expr.kind { Some(limit) } else { None }
}

/// The functions that it calls outside the body of a `@cost`.
fn visible_callees(function: &Function) -> Vec<FunctionId> {
    let (mut pending, mut callees) = (vec![&function.body], vec![]);
    while let Some(expr) = pending.pop() {
        callees.extend(if let ExprKind::Call { function, .. } = *expr.kind { Some(function) } else { None });
        pending.extend(limit_of_cost(expr).map_or_else(|| expr.children(), |limit| vec![limit]));
    }
    callees
}
