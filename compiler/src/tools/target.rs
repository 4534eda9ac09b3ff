//! Something that is ready to be reduced.

use soft_runtime::{DefId, Module, Run};

use crate::program::values::{Arguments, Value};
use crate::program::{Entry, Limits, Method, Outcome};
use crate::report::Error;

pub enum Target {
    Values(Box<Entry>, Box<Arguments>),
    /// A core definition whose type is not known, so that its result is a term.
    Term(Module, DefId),
}

/// What a [`Target`] reduces to.
pub enum Reduced {
    Value(Value),
    Term(String),
}

impl Target {
    pub fn applying(entry: Entry, values: &[Value]) -> Result<Target, Error> {
        Target::applying_within(entry, values, &Limits::default())
    }

    /// The same, unless the arguments alone would pass the limit on memory.
    pub fn applying_within(entry: Entry, values: &[Value], limits: &Limits) -> Result<Target, Error> {
        let arguments = entry.encode_within(values, limits)?;
        Ok(Target::Values(entry.into(), arguments.into()))
    }

    pub fn term(&self) -> Run<'_> {
        match self {
            Target::Values(entry, arguments) => entry.term(arguments),
            Target::Term(module, definition) => Run::new(module, *definition),
        }
    }

    /// A term is cut off after `width` characters.
    pub fn run(&self, method: Method, limits: &Limits, width: Option<usize>) -> Result<Outcome<Reduced>, Error> {
        if let Target::Values(entry, arguments) = self {
            return Ok(entry.run_by(method, arguments, limits)?.map(Reduced::Value));
        }
        let soft_runtime::Outcome { value, steps, cost, measures, .. } =
            method.apply(limits.admit(self.term(), None)?).normal_form()?;
        let soft_runtime::Measures { bound, depth, rank, .. } = measures;
        let value = Reduced::Term(value.module.show(value.term, width));
        Ok(Outcome { value, cost, cost_bound: None, cost_degree: None, steps, bound, degree: depth, depth, rank })
    }
}
