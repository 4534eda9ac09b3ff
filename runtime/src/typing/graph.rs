//! Types as the checker holds them: a hash-consed graph with de Bruijn indices.
//!
//! An abbreviation or a `μ` is unfolded one level at a time, and only when something asks what is inside. Equal
//! unfoldings are the same node, so a type that would be exponentially long as a tree stays small.

use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::builtin::Builtin;
use crate::deep;

/// A node of the graph.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Ty(u32);

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Binder {
    Forall,
    Exists,
    Mu,
}

#[derive(Clone, PartialEq, Eq, Hash)]
pub(super) enum Shape {
    /// A variable of an enclosing binder or abbreviation, counted from the innermost.
    Bound(u32),
    /// A variable about which nothing may be assumed.
    Rigid(Rc<str>),
    /// A type that is still to be inferred.
    Unknown,
    Arrow(Ty, Ty),
    Bang(Ty),
    Binder(Binder, Rc<str>, Ty),
    /// An index into [`Graph::aliases`], with its arguments.
    Alias(usize, Rc<[Ty]>),
}

pub(super) struct Node {
    pub shape: Shape,
    /// How many enclosing binders it refers to.
    pub loose: u32,
    /// No rigid variable in it is younger than this, nor may any that its unknowns come to hold.
    pub age: u32,
    /// The solution of an unknown, or the unfolding of anything else.
    pub link: Option<Ty>,
}

/// An abbreviation, built in or declared.
pub(super) struct Alias {
    pub name: Rc<str>,
    pub arity: usize,
    /// Its last parameter is `Bound(0)`.
    pub body: Ty,
    /// The parameter that it stands for, if it puts no connective around it, as in `type Same a = a`.
    pub exposes: Option<usize>,
}

/// How much to unfold in search of a type's outermost form.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Reach {
    Nothing,
    /// Abbreviations and `μ`, up to a connective.
    Abbreviations,
    /// Also the derived connectives, such as `⊗`, each of which is a `∀`.
    Connectives,
}

#[derive(Default)]
pub(super) struct Graph {
    nodes: Vec<Node>,
    shared: FxHashMap<Shape, Ty>,
    /// The built-in ones come first, in the order of [`Builtin::ALL`].
    pub aliases: Vec<Alias>,
    /// The pairs that are known to be equal, or are being compared.
    pub equal: FxHashSet<(Ty, Ty)>,
    /// The age of the youngest rigid variable.
    now: u32,
    /// The steps that remain. Every loop stops when there are none, and the checker then reports nothing else.
    fuel: usize,
}

impl Graph {
    pub fn new(fuel: usize) -> Graph {
        Graph { fuel, ..Graph::default() }
    }

    /// Allows more steps, unless it is too late.
    pub fn refuel(&mut self, steps: usize) {
        if !self.is_exhausted() {
            self.fuel = self.fuel.saturating_add(steps);
        }
    }

    /// Takes one step, if any remains.
    pub fn step(&mut self) -> bool {
        self.fuel = self.fuel.saturating_sub(1);
        !self.is_exhausted()
    }

    pub fn is_exhausted(&self) -> bool {
        self.fuel == 0
    }

    pub fn node(&self, ty: Ty) -> &Node {
        &self.nodes[ty.0 as usize]
    }

    pub fn node_mut(&mut self, ty: Ty) -> &mut Node {
        &mut self.nodes[ty.0 as usize]
    }

    pub fn shape(&self, ty: Ty) -> &Shape {
        &self.node(ty).shape
    }

    fn push(&mut self, shape: Shape, loose: u32, age: u32) -> Ty {
        self.step();
        self.nodes.push(Node { shape, loose, age, link: None });
        Ty(u32::try_from(self.nodes.len() - 1).expect("memory runs out before the graph holds 2^32 nodes"))
    }

    pub fn unknown(&mut self) -> Ty {
        self.push(Shape::Unknown, 0, self.now)
    }

    pub fn rigid(&mut self, name: Rc<str>) -> Ty {
        self.now += 1;
        self.push(Shape::Rigid(name), 0, self.now)
    }

    /// The one node of this shape.
    pub fn share(&mut self, shape: Shape) -> Ty {
        if let Some(&ty) = self.shared.get(&shape) {
            return ty;
        }
        let parts = || shape.parts().map(|part| self.node(part));
        let loose = parts().map(|part| part.loose).max().unwrap_or(0);
        let loose = match shape {
            Shape::Bound(index) => index + 1,
            Shape::Binder(..) => loose.saturating_sub(1),
            _ => loose,
        };
        let age = parts().map(|part| part.age).max().unwrap_or(0);
        let ty = self.push(shape.clone(), loose, age);
        self.shared.insert(shape, ty);
        ty
    }

    pub fn arrow(&mut self, from: Ty, to: Ty) -> Ty {
        self.share(Shape::Arrow(from, to))
    }

    pub fn builtin(&mut self, builtin: Builtin, arguments: &[Ty]) -> Ty {
        self.share(builtin.of(arguments))
    }

    /// Fills in all the loose variables of `body`. The last of `arguments` goes to the innermost.
    pub fn substitute(&mut self, body: Ty, arguments: &[Ty]) -> Ty {
        self.substitute_under(0, body, arguments)
    }

    fn substitute_under(&mut self, binders: u32, ty: Ty, arguments: &[Ty]) -> Ty {
        self.step();
        if self.node(ty).loose <= binders {
            return ty;
        }
        let shape = self.shape(ty).clone();
        let mut inside = |binders, part| deep(|| self.substitute_under(binders, part, arguments));
        let shape = match shape {
            Shape::Bound(index) => return arguments[arguments.len() - 1 - (index - binders) as usize],
            Shape::Rigid(_) | Shape::Unknown => return ty,
            Shape::Arrow(from, to) => Shape::Arrow(inside(binders, from), inside(binders, to)),
            Shape::Bang(contents) => Shape::Bang(inside(binders, contents)),
            Shape::Binder(binder, name, body) => Shape::Binder(binder, name, inside(binders + 1, body)),
            Shape::Alias(alias, parts) => {
                Shape::Alias(alias, parts.iter().map(|&part| inside(binders, part)).collect())
            }
        };
        self.share(shape)
    }

    /// What `ty` stands for if it is a solved unknown, else `ty`.
    pub fn resolve(&mut self, ty: Ty) -> Ty {
        let mut root = ty;
        while let Node { shape: Shape::Unknown, link: Some(solution), .. } = self.node(root) {
            root = *solution;
        }
        let mut on_path = ty;
        while on_path != root {
            on_path = self.node_mut(on_path).link.replace(root).unwrap_or(root);
        }
        root
    }

    pub fn is_unknown(&mut self, ty: Ty) -> bool {
        let ty = self.resolve(ty);
        *self.shape(ty) == Shape::Unknown
    }

    /// Unfolds the outside of a closed type as far as `reach` allows.
    pub fn expose(&mut self, ty: Ty, reach: Reach) -> Ty {
        let mut ty = self.resolve(ty);
        while self.reach_to_unfold(ty).is_some_and(|needed| needed <= reach) && self.step() {
            let unfolded = self.node(ty).link.unwrap_or_else(|| self.unfold(ty));
            self.node_mut(ty).link = Some(unfolded);
            ty = self.resolve(unfolded);
        }
        ty
    }

    fn reach_to_unfold(&self, ty: Ty) -> Option<Reach> {
        match *self.shape(ty) {
            Shape::Alias(alias, _) if Builtin::at(alias).is_some_and(Builtin::is_connective) => {
                Some(Reach::Connectives)
            }
            Shape::Binder(Binder::Exists, ..) => Some(Reach::Connectives),
            Shape::Alias(..) | Shape::Binder(Binder::Mu, ..) => Some(Reach::Abbreviations),
            _ => None,
        }
    }

    fn unfold(&mut self, ty: Ty) -> Ty {
        match self.shape(ty).clone() {
            Shape::Alias(alias, arguments) => self.substitute(self.aliases[alias].body, &arguments),
            Shape::Binder(Binder::Mu, _, body) => self.substitute(body, &[ty]),
            // ∃a. A is ∀r. (∀a. A ⊸ r) ⊸ r.
            Shape::Binder(Binder::Exists, name, body) => {
                let [result, result_within] = [0, 1].map(|index| self.share(Shape::Bound(index)));
                let consume = self.arrow(body, result_within);
                let consumer = self.share(Shape::Binder(Binder::Forall, name, consume));
                let package = self.arrow(consumer, result);
                self.share(Shape::Binder(Binder::Forall, "r".into(), package))
            }
            _ => ty,
        }
    }

    /// Removes the leading quantifiers that `reach` finds, for rigid variables: the right rule of `∀`.
    pub fn generic(&mut self, ty: Ty, reach: Reach) -> Ty {
        self.open(ty, reach, Graph::rigid)
    }

    /// Removes the leading quantifiers that `reach` finds, for unknowns: the left rule of `∀`.
    pub fn instance(&mut self, ty: Ty, reach: Reach) -> Ty {
        self.open(ty, reach, |graph, _| graph.unknown())
    }

    fn open(&mut self, mut ty: Ty, reach: Reach, variable: fn(&mut Graph, Rc<str>) -> Ty) -> Ty {
        loop {
            let mut body = self.expose(ty, reach);
            let mut variables = Vec::new();
            while let Shape::Binder(Binder::Forall, name, inner) = self.shape(body).clone() {
                variables.push(variable(self, name));
                body = inner;
            }
            if variables.is_empty() || self.is_exhausted() {
                return self.resolve(ty);
            }
            ty = self.substitute(body, &variables);
        }
    }
}

impl Shape {
    pub fn parts(&self) -> impl Iterator<Item = Ty> {
        let (fixed, arguments): ([Option<Ty>; 2], &[Ty]) = match self {
            Shape::Bound(_) | Shape::Rigid(_) | Shape::Unknown => ([None, None], &[]),
            Shape::Arrow(from, to) => ([Some(*from), Some(*to)], &[]),
            Shape::Bang(inner) | Shape::Binder(_, _, inner) => ([Some(*inner), None], &[]),
            Shape::Alias(_, arguments) => ([None, None], arguments),
        };
        fixed.into_iter().flatten().chain(arguments.iter().copied())
    }

    /// Whether the two differ at most in their parts, and are built from parts.
    pub fn is_like(&self, other: &Shape) -> bool {
        match (self, other) {
            (Shape::Arrow(..), Shape::Arrow(..)) | (Shape::Bang(_), Shape::Bang(_)) => true,
            (Shape::Binder(ours, ..), Shape::Binder(theirs, ..)) => ours == theirs && *ours != Binder::Mu,
            (Shape::Alias(ours, _), Shape::Alias(theirs, _)) => ours == theirs,
            _ => false,
        }
    }
}

impl Builtin {
    pub fn of(self, arguments: &[Ty]) -> Shape {
        Shape::Alias(self as usize, arguments.into())
    }
}
