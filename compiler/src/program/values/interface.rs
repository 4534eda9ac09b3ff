//! What an entry takes and gives, and the conversion of its values to and from core data.

use std::collections::BTreeMap;
use std::sync::Arc;

use fastrand::Rng;
use smallvec::SmallVec;
use soft_runtime::Data;

use super::admit::{Excess, admit, within};
use super::encode::{Encoder, MAX_SIZE, Refusal, placed, too_large};
use super::generate::{Order, generate};
use super::largest::Largest;
use super::measure::Tally;
use super::memory::{Exhausted, Room};
use super::shapes::{MAX_PARTS, MAX_SHAPES, ShapeId, Shapes};
use super::sink::Halt;
use super::value::Value;
use crate::bounds::formula::{Aggregate, Formula, Measure};
use crate::front::types::show;
use crate::ir::sums::Sums;
use crate::ir::{DataGroups, DataType, Max, Type};
use crate::report::{Diagnostic, Error, Meter, counted};

/// A type taken apart at every arrow.
pub struct Signature {
    pub params: Vec<Type>,
    pub result: Type,
}

/// An entry's name and type, which has no variables and takes and gives only data.
pub struct Interface {
    pub name: String,
    pub ty: Type,
    /// The declarations that `ty` refers to.
    pub data: Vec<DataType>,
    /// The entry's own `@max`.
    pub max: Max,
    shapes: Arc<Shapes>,
    params: Vec<ShapeId>,
    result: ShapeId,
}

/// The arguments of a run, with the measures of each.
#[derive(Default)]
pub struct Arguments {
    pub data: SmallVec<[Data; 2]>,
    pub tallies: SmallVec<[Tally; 2]>,
}

impl Arguments {
    /// Of all of them together.
    pub fn size(&self) -> u64 {
        self.tallies.iter().map(|tally| tally.measure(&[], Aggregate::Whole)).sum()
    }
}

impl Signature {
    pub fn of(mut ty: &Type) -> Signature {
        let mut params = vec![];
        while let Type::Function(parts) = ty {
            params.push(parts[0].clone());
            ty = &parts[1];
        }
        Signature { params, result: ty.clone() }
    }

    /// Refuses the entry `name` of type `ty` if one of its values could hold a function.
    pub fn require_data(name: &str, data: &[DataType], ty: &Type) -> Result<(), Diagnostic> {
        let groups = DataGroups::of(data);
        let Signature { params, result } = Signature::of(ty);
        let problem = if params.iter().any(|param| groups.holds_function(param)) {
            "takes a function, which cannot be written as an argument"
        } else if groups.holds_function(&result) {
            "returns a function, which cannot be printed"
        } else {
            return Ok(());
        };
        Err(Diagnostic::error(format!("`{name}` {problem}"))
            .note(format!("its type is `{}`", show(data, ty)))
            .help("run a definition that takes and returns data"))
    }

    /// Refuses to run the entry `name` of type `ty` on the wrong number of arguments.
    pub fn require_count(name: &str, data: &[DataType], ty: &Type, given: usize) -> Result<(), Diagnostic> {
        let wanted = Signature::of(ty).params.len();
        if given == wanted {
            return Ok(());
        }
        let error = Diagnostic::error(format!("`{name}` takes {}, but was given {given}", counted(wanted, "argument")))
            .note(format!("its type is `{}`", show(data, ty)));
        Err(match given {
            _ if given < wanted => error.note("with too few it would return a function, which cannot be printed"),
            _ if wanted > 0 => error.help("in a shell, put quotes around a value that has spaces: '[1, 2]'"),
            _ => error,
        })
    }
}

impl Interface {
    /// The most work that one can take to make, in the units of a [`Meter`].
    pub const MOST_WORK: usize = MAX_PARTS / 8;

    /// The interface of an entry whose type has no variables.
    pub fn new(name: &str, data: &[DataType], ty: Type, sums: Sums) -> Result<Interface, Diagnostic> {
        Signature::require_data(name, data, &ty)?;
        let Signature { params, result } = Signature::of(&ty);
        let Some((shapes, mut params)) = Shapes::of(data, &[params, vec![result]].concat(), sums) else {
            let limits = format!("they may hold {MAX_SHAPES} different types, of {} parts each", Type::MAX_SIZE);
            return Err(Diagnostic::error(format!("the values of `{name}` have too large a type")).note(limits));
        };
        let result = params.pop().expect("the result is the last root");
        let (name, max) = (name.to_owned(), Max::default());
        Ok(Interface { name, ty, data: data.to_vec(), max, shapes: shapes.into(), params, result })
    }

    pub fn within(self, max: Max) -> Interface {
        Interface { max, ..self }
    }

    /// The steps that it took to make.
    pub fn work(&self) -> usize {
        self.shapes.work
    }

    /// The most that each measure of `formula` can be, if it has a limit, when the entry's own `@max` is `max`.
    pub fn largest<'f>(
        &self,
        max: Max,
        formula: &'f Formula,
        meter: &Meter,
    ) -> Option<BTreeMap<&'f Measure, Option<u64>>> {
        let mut largest = Largest::new(&self.shapes);
        let measures = formula.terms.iter().flat_map(|term| &term.factors).map(|factor| factor.measure());
        let most = measures.map(|it| (it, largest.measure(self.params[it.argument], max, &it.path, it.aggregate)));
        let most = most.collect();
        meter.step(largest.work).ok().and(Some(most))
    }

    fn has_limits(&self) -> bool {
        self.shapes.has_limits || !self.max.is_empty()
    }

    pub fn parameters(&self) -> usize {
        self.params.len()
    }

    pub fn has_parameters(&self) -> bool {
        !self.params.is_empty()
    }

    /// Whether some argument can be of any size.
    pub fn has_size(&self) -> bool {
        self.params.iter().any(|&param| self.shapes[param].has_size)
    }

    /// Checks the arguments against their types, and turns them into core data if a run with `memory` bytes has room for
    /// them. Their parts are measured down to `reach` fields.
    pub fn encode(&self, values: &[Value], reach: usize, memory: usize) -> Result<Arguments, Error> {
        if values.len() != self.params.len() {
            Signature::require_count(&self.name, &self.data, &self.ty, values.len())?;
        }
        let mut arguments = Arguments::default();
        let (mut room, mut size_left) = (Room::for_pieces(memory), MAX_SIZE);
        for (index, (&shape, value)) in self.params.iter().zip(values).enumerate() {
            let mut encoder = Encoder::new(&self.shapes, value.tape(), room, size_left);
            let data = encoder.encode(shape).map_err(|mismatch| match encoder.explain(&self.data, mismatch) {
                Ok(refusal) => self.refuse(index, value, refusal),
                Err(exhausted) => exhausted.in_arguments(),
            })?;
            room = room.less(size_of_val(data.pieces())).map_err(Exhausted::in_arguments)?;
            if self.has_limits() {
                admit(&self.shapes, shape, &data, self.max).map_err(|excess| self.refuse_excess(index, excess))?;
            }
            let tally = Tally::of(&self.shapes, shape, &data, reach);
            size_left = size_left
                .checked_sub(tally.measure(&[], Aggregate::Whole))
                .ok_or_else(|| Diagnostic::error(too_large()))?;
            arguments.tallies.push(tally);
            arguments.data.push(data);
        }
        within("total", self.max.total, MAX_SIZE - size_left).map_err(|message| {
            Diagnostic::error(message).note(format!("that is the size of all the arguments of `{}`", self.name))
        })?;
        Ok(arguments)
    }

    /// The result that `data` stands for, if it has the result's type and fits in `memory` bytes.
    pub fn decode(&self, data: Data, memory: usize) -> Result<Value, Error> {
        Value::of_result(&self.shapes, self.result, data, memory).map_err(|halt| match halt {
            Halt::Exhausted(exhausted) => exhausted.in_result(),
            Halt::WrongShape | Halt::Output(_) => {
                let ty = show(&self.data, self.shapes.ty(self.result));
                Diagnostic::error(format!("the result of `{}` is not a value of type `{ty}`", self.name)).into()
            }
        })
    }

    /// Arguments whose sizes are close to what `size` gives, if their types have values. They are made smaller until
    /// they keep to the limits.
    pub fn generate(&self, size: impl Fn(&mut Rng) -> usize, order: Order, random: &mut Rng) -> Option<Vec<Value>> {
        let mut ceiling = usize::MAX;
        loop {
            let mut largest = 0;
            let argument = |&shape: &ShapeId| {
                let size = size(random).min(ceiling);
                largest = largest.max(size);
                generate(&self.shapes, shape, size, order, random)
            };
            let arguments: Vec<_> = self.params.iter().map(argument).collect::<Option<_>>()?;
            if !self.has_limits() || self.encode(&arguments, 0, usize::MAX).is_ok() {
                return Some(arguments);
            }
            ceiling = (largest - largest / 4).checked_sub(1)?;
        }
    }

    fn refuse_excess(&self, index: usize, Excess { path, message }: Excess) -> Error {
        let note = format!("this is in argument {} of `{}`", index + 1, self.name);
        let mut error = Error::from(Diagnostic::error(placed(&path, message)).note(note));
        error.path = Some(path).filter(|path| !path.is_empty());
        error
    }

    fn refuse(&self, index: usize, value: &Value, refusal: Refusal) -> Error {
        let Refusal { node, path, message, notes } = refusal;
        // A value that was written out is shown in place.
        let message = if value.origin().is_none() { placed(&path, message) } else { message };
        let ty = show(&self.data, self.shapes.ty(self.params[index]));
        let diagnostic = notes.into_iter().fold(Diagnostic::error(message), Diagnostic::note);
        let diagnostic = diagnostic.note(format!("argument {} of `{}` has type `{ty}`", index + 1, self.name));
        let mut error = match value.origin() {
            Some(origin) => Error::refused([diagnostic.label(origin.spans[node], "here")], &origin.sources),
            None => diagnostic.into(),
        };
        error.path = Some(path).filter(|path| !path.is_empty());
        error
    }
}
