//! Recursions that do not walk down a constructor: loops on `Int`s, splits of a list, and declared limits.
//!
//! Each is near the edge of a rule of the analysis. Many never end, or end only by wrapping, and must be refused.

use super::generate::{Generator, Signature};
use super::generate_expr::apply;
use super::language::{Arm, Declared, Definition, Expr, Pattern, Type};

const COMPARISONS: [&str; 6] = ["<", "<=", ">", ">=", "==", "!="];
const EXTREMES: [i64; 6] = [i64::MIN, i64::MIN + 1, i64::MIN / 2, i64::MAX / 2 + 1, i64::MAX - 1, i64::MAX];

fn name(name: &str) -> Expr {
    Expr::Name(name.to_owned())
}

fn operator(left: Expr, operator: &'static str, right: Expr) -> Expr {
    Expr::Operator(operator, [left, right].into())
}

impl Generator<'_> {
    pub fn literal(&mut self) -> Expr {
        Expr::Int(if self.chance(6) { EXTREMES[self.rng.usize(..EXTREMES.len())] } else { self.rng.i64(-2..6) })
    }

    fn small(&mut self, usual: i64) -> Expr {
        if self.chance(70) { Expr::Int(usual) } else { self.literal() }
    }

    /// An `Int` that most often has bounds, from the list `items` and the word `given`.
    fn bounded(&mut self, items: &str, given: &str, depth: u32) -> Expr {
        match self.rng.u8(..if depth == 0 { 8 } else { 12 }) {
            0..=2 => apply("length", [name(items)]),
            3 | 4 => self.literal(),
            5 => operator(name(given), "%", self.small(7)),
            6 => apply("max", [self.small(0), apply("min", [name(given), self.small(9)])]),
            7 if self.chance(50) => name(given),
            7 => apply(["min", "max", "bit_and"][self.rng.usize(..3)], [name(given), self.small(6)]),
            _ => {
                let operation = ["+", "-", "*", "/", "%"][self.rng.usize(..5)];
                operator(self.bounded(items, given, depth - 1), operation, self.bounded(items, given, depth - 1))
            }
        }
    }

    /// The test that lets a loop on `i` and `n` go on, and their next values.
    fn round(&mut self, i: &str, n: &str) -> [Expr; 3] {
        let (i, n) = (|| name(i), || name(n));
        let middle = || operator(operator(i(), "+", n()), "/", Expr::Int(2));
        let (left, usual, right, next) = match self.rng.u8(..9) {
            0 | 1 => (i(), "<", n(), [operator(i(), "+", self.small(1)), n()]),
            2 => (n(), ">", self.small(0), [i(), operator(n(), "-", self.small(1))]),
            3 => (n(), ">", self.small(0), [i(), operator(n(), "/", self.small(2))]),
            4 => (n(), "!=", self.small(0), [n(), operator(i(), "%", n())]),
            5 => (i(), "<", n(), [operator(middle(), "+", self.small(1)), n()]),
            6 => (i(), "<", n(), [i(), operator(middle(), "-", self.small(0))]),
            7 => (n(), ">", self.small(0), [i(), apply("shift_right", [n(), self.small(1)])]),
            _ => (i(), "<", n(), [operator(i(), "+", self.small(2)), operator(n(), "+", self.small(1))]),
        };
        let comparison = if self.chance(70) { usual } else { COMPARISONS[self.rng.usize(..6)] };
        let [first, second] = next;
        [operator(left, comparison, right), first, second]
    }

    /// A loop on two `Int`s, and a definition that starts it.
    pub fn int_loop(&mut self) -> Vec<Definition> {
        let result = self.data_type(1);
        let (looping, starting) = (self.fresh("f"), self.fresh("f"));
        let inner = self.defined(&looping, &[Type::Int, Type::Int, result.clone()], |this, params| {
            let [test, i, n] = this.round(&params[0], &params[1]);
            let again = apply(&looping, [i, n, this.expr(&result, 1)]);
            let again = Expr::Let(Pattern::Name(this.bind(&result, false)), [again, this.expr(&result, 1)].into());
            Expr::If([test, again, name(&params[2])].into())
        });
        let params = vec![Type::Int.list(), Type::Int, result.clone()];
        let outer = self.defined(&starting, &params, |this, params| {
            let from = if this.chance(40) { Expr::Int(0) } else { this.bounded(&params[0], &params[1], 1) };
            apply(&looping, [from, this.bounded(&params[0], &params[1], 1), name(&params[2])])
        });
        self.finished.push(Signature { name: starting, params, result });
        vec![inner, outer]
    }

    /// A recursion on two parts of a list, which may overlap or be the whole.
    pub fn split(&mut self) -> Vec<Definition> {
        let (list, splitting) = (Type::Int.list(), self.fresh("f"));
        let definition = self.defined(&splitting, std::slice::from_ref(&list), |this, params| {
            let [head, second, rest] = [&Type::Int, &Type::Int, &list].map(|ty| this.bind(ty, false));
            let cons = |head: &str, rest| Pattern::Constructor("::", vec![Pattern::Name(head.to_owned()), rest]);
            let tail = Pattern::Name(rest.clone());
            let (pattern, source) = match this.chance(50) {
                true => (cons(&head, Pattern::As(rest.clone(), cons(&second, Pattern::Any).into())), &params[0]),
                false => (cons(&head, tail), if this.chance(75) { &rest } else { &params[0] }),
            };
            let [left, right] = this.parts(source, &head).map(|part| apply(&splitting, [part]));
            let right = if this.chance(50) { Expr::Constructor("::", vec![name(&head), right]) } else { right };
            let arms = [(pattern, operator(left, "++", right)), (Pattern::Any, name(&params[0]))];
            Expr::Case(name(&params[0]).into(), arms.map(|(pattern, body)| Arm { pattern, guard: None, body }).into())
        });
        self.finished.push(Signature { name: splitting, params: vec![list.clone()], result: list });
        vec![definition]
    }

    fn parts(&mut self, list: &str, pivot: &str) -> [Expr; 2] {
        let (kind, shared) = (self.rng.u8(..3), COMPARISONS[self.rng.usize(..6)]);
        [0, 1].map(|side| {
            let comparison = if kind == 1 && self.chance(80) { shared } else { COMPARISONS[self.rng.usize(..6)] };
            let against = if self.chance(90) { name(pivot) } else { self.literal() };
            let test = Expr::Fun("item".to_owned(), operator(name("item"), comparison, against).into());
            let half = operator(operator(apply("length", [name(list)]), "/", self.small(2)), "+", self.small(0));
            match kind {
                0 => apply(["take", "drop"][side], [half, name(list)]),
                1 => apply(["take_while", "drop_while"][side], [test, name(list)]),
                _ => apply("filter", [test, name(list)]),
            }
        })
    }

    fn defined(&mut self, name: &str, types: &[Type], body: impl FnOnce(&mut Self, &[String]) -> Expr) -> Definition {
        self.scoped(|this| {
            let names: Vec<String> = types.iter().map(|ty| this.bind(ty, false)).collect();
            let body = body(this, &names);
            let params = names.into_iter().zip(types.to_vec()).collect();
            Definition { name: name.to_owned(), params, body, declared: Declared::default() }
        })
    }

    /// Gives a definition limits, which are as likely to be too low as not.
    pub fn declare(&mut self, definition: &mut Definition, result: &Type) {
        let sizes = definition.params.iter().filter(|(_, ty)| ty.is_first_order() && *ty != Type::Int);
        let sizes: Vec<String> = sizes.map(|(param, _)| param.clone()).collect();
        let mut limit = |percent| {
            self.chance(percent).then(|| {
                let size = |param: &String| operator(Expr::Int(self.rng.i64(1..3)), "*", apply("size", [name(param)]));
                let sizes: Vec<Expr> = sizes.iter().map(size).collect();
                sizes.into_iter().fold(Expr::Int(self.rng.i64(-1..8)), |sum, size| operator(sum, "+", size))
            })
        };
        definition.declared = Declared { calls: limit(80), size: limit(if result.is_first_order() { 50 } else { 0 }) };
    }
}
