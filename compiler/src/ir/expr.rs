//! Typed expressions.

use std::cmp::Ordering;
use std::collections::BTreeSet;

use soft_runtime::{WordOp, deep};

use super::{FunctionId, Type, VarId};
use crate::report::Span;

#[derive(Debug)]
pub struct Expr {
    pub kind: Box<ExprKind>,
    pub ty: Type,
    pub span: Span,
}

#[derive(Clone, Debug)]
pub enum ExprKind {
    Var(VarId),
    Int(i64),
    Char(char),
    Nat(usize),
    /// A list or string literal, kept flat.
    List(Vec<Expr>),
    Tuple(Vec<Expr>),
    /// A constructor of the expression's type, by its place in the declaration, with all its fields.
    Construct {
        constructor: usize,
        fields: Vec<Expr>,
    },
    /// An operation that makes an `Int` from two.
    Arithmetic(WordOp, Expr, Expr),
    /// The operands have one type, with no function in it.
    Compare(Comparison, Expr, Expr),
    /// The same word at the other of `Int` and `Char`.
    Reinterpret(Expr),
    /// The recursive constructors of a value with no function in it, as an `Int`.
    Size(Expr),
    /// An attribute of a definition or a local function, around its whole body. `limit` is an `Int` over the
    /// parameters, and the span is that of the attribute. Several nest in the order of [`Claim`], the first outermost.
    ///
    /// Specialisation writes the code that enforces it, and leaves this as a mark for the analysis, with a literal or
    /// a variable as its limit. That must have a bound. For [`Claim::Calls`], the enclosing function is called at most
    /// that often in this activation, from this call on.
    Declare {
        claim: Claim,
        limit: Expr,
        body: Expr,
    },
    /// A call with one argument for each parameter, and one type for each type parameter.
    Call {
        function: FunctionId,
        type_args: Vec<Type>,
        args: Vec<Expr>,
    },
    /// A `fun`. A function given too few arguments is one too, inside `Let`s for those that are not variables,
    /// literals or `Lambda`s.
    Lambda {
        param: VarId,
        body: Expr,
    },
    Apply {
        function: Expr,
        argument: Expr,
    },
    Let {
        var: VarId,
        value: Expr,
        body: Expr,
    },
    /// Takes a tuple apart.
    Split {
        value: Expr,
        parts: Vec<VarId>,
        body: Expr,
    },
    /// One branch for each constructor, in order. A variable that is matched does not occur in the branches: where
    /// the source uses it, it is rebuilt from its fields. The same holds for `Split`.
    Case {
        value: Expr,
        branches: Vec<Branch>,
    },
    /// An arm that several paths of a decision tree end in. `shared` may use the variables in scope here.
    Join {
        label: Label,
        params: Vec<VarId>,
        shared: Expr,
        body: Expr,
    },
    /// Continues at an enclosing `Join`, from a tail position of its `body`.
    Jump {
        label: Label,
        args: Vec<Expr>,
    },
    /// Ends the run, which has broken this claim. For a limit, this is the body of a `Let` that binds its value.
    Trap(Claim),
    /// Never evaluated: the call of a function type that has no values.
    Unreachable,
}

#[derive(Clone, Debug)]
pub struct Branch {
    pub fields: Vec<VarId>,
    pub body: Expr,
}

/// What a run is held to: a limit that an attribute declares, or that arithmetic has a result.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Claim {
    /// `@cost`
    Cost,
    /// `@calls`
    Calls,
    /// `@size`
    Size,
    /// Under `@checked`, no `Int` wraps.
    Overflow,
    /// Under `@checked`, no `Int` is divided by zero.
    DivisionByZero,
    DecimalOverflow,
    DecimalDivisionByZero,
}

impl Claim {
    pub const ALL: [Claim; 7] = [
        Claim::Cost,
        Claim::Calls,
        Claim::Size,
        Claim::Overflow,
        Claim::DivisionByZero,
        Claim::DecimalOverflow,
        Claim::DecimalDivisionByZero,
    ];

    /// Whether a bound can rest on it.
    pub fn is_limit(self) -> bool {
        matches!(self, Claim::Cost | Claim::Calls | Claim::Size)
    }
}

/// Names a `Join`, uniquely in its function.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Label(pub usize);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Comparison {
    Equal,
    NotEqual,
    Less,
    LessOrEqual,
    Greater,
    GreaterOrEqual,
}

impl Comparison {
    pub fn holds(self, order: Ordering) -> bool {
        match self {
            Comparison::Equal => order.is_eq(),
            Comparison::NotEqual => order.is_ne(),
            Comparison::Less => order.is_lt(),
            Comparison::LessOrEqual => order.is_le(),
            Comparison::Greater => order.is_gt(),
            Comparison::GreaterOrEqual => order.is_ge(),
        }
    }
}

macro_rules! children {
    ($kind:expr, $iter:ident, $($borrow:tt)+) => {{
        use ExprKind::*;
        match $kind {
            Var(_) | Int(_) | Char(_) | Nat(_) | Trap(_) | Unreachable => vec![],
            List(all) | Tuple(all) | Construct { fields: all, .. } | Call { args: all, .. } | Jump { args: all, .. } => {
                all.$iter().collect()
            }
            Reinterpret(only) | Size(only) | Lambda { body: only, .. } => vec![only],
            Arithmetic(_, first, second)
            | Compare(_, first, second)
            | Apply { function: first, argument: second }
            | Let { value: first, body: second, .. }
            | Declare { limit: first, body: second, .. }
            | Split { value: first, body: second, .. }
            | Join { body: first, shared: second, .. } => vec![first, second],
            Case { value, branches } => {
                [value].into_iter().chain(branches.$iter().map(|branch| $($borrow)+ branch.body)).collect()
            }
        }
    }};
}

macro_rules! binders {
    ($kind:expr, $iter:ident) => {
        match $kind {
            ExprKind::Lambda { param: var, .. } | ExprKind::Let { var, .. } => vec![var],
            ExprKind::Split { parts: vars, .. } | ExprKind::Join { params: vars, .. } => vars.$iter().collect(),
            ExprKind::Case { branches, .. } => branches.$iter().flat_map(|Branch { fields, .. }| fields).collect(),
            _ => vec![],
        }
    };
}

impl Expr {
    pub fn new(kind: ExprKind, ty: Type, span: Span) -> Expr {
        Expr { kind: Box::new(kind), ty, span }
    }

    /// The expressions directly inside this one, in the order of evaluation.
    pub fn children(&self) -> Vec<&Expr> {
        children!(&*self.kind, iter, &)
    }

    pub fn children_mut(&mut self) -> Vec<&mut Expr> {
        children!(&mut *self.kind, iter_mut, &mut)
    }

    /// The variables that this node binds.
    pub fn binders(&self) -> Vec<&VarId> {
        binders!(&*self.kind, iter)
    }

    pub fn binders_mut(&mut self) -> Vec<&mut VarId> {
        binders!(&mut *self.kind, iter_mut)
    }

    /// The variables that it uses and does not bind.
    pub fn free_variables(&self) -> BTreeSet<VarId> {
        let bound: BTreeSet<&VarId> = self.walk().flat_map(Expr::binders).collect();
        self.walk().filter_map(Expr::as_variable).filter(|var| !bound.contains(var)).collect()
    }

    pub fn as_variable(&self) -> Option<VarId> {
        match *self.kind {
            ExprKind::Var(var) => Some(var),
            _ => None,
        }
    }

    /// The body of a `Let` or a `Split`.
    pub fn scope(&self) -> Option<&Expr> {
        match &*self.kind {
            ExprKind::Let { body, .. } | ExprKind::Split { body, .. } => Some(body),
            _ => None,
        }
    }

    /// What is left after the `Let`s and `Split`s that it starts with.
    pub fn after_bindings(&self) -> &Expr {
        std::iter::successors(self.scope(), |expr| expr.scope()).last().unwrap_or(self)
    }

    /// This expression and all those inside it, outermost first.
    pub fn walk(&self) -> impl Iterator<Item = &Expr> {
        let mut pending = vec![self];
        std::iter::from_fn(move || pending.pop().inspect(|expr| pending.extend(expr.children().into_iter().rev())))
    }
}

impl Clone for Expr {
    fn clone(&self) -> Expr {
        Expr { kind: deep(|| self.kind.clone()), ty: self.ty.clone(), span: self.span }
    }
}

impl Drop for Expr {
    fn drop(&mut self) {
        deep(|| *self.kind = ExprKind::Unreachable);
    }
}
