//! The parts of the library that syntax stands for. A file's own names do not hide them.

use soft_runtime::WordOp;

use super::type_exprs::TypeName;
use super::{Resolver, Target};
use crate::front::syntax::DECIMAL;
use crate::front::syntax::tree::DefId;
use crate::ir::DataId;
use crate::report::FileId;

/// A definition that the compiler calls.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Helper {
    Append,
    ShowInt,
    ShowDecimal,
    /// This operation on `Decimal`s.
    Decimal(WordOp),
    /// Whether this operation on two `Int`s does not wrap.
    Fits(WordOp),
}

const PRELUDE_HELPERS: [(&str, Helper); 6] = [
    ("append", Helper::Append),
    ("show_int", Helper::ShowInt),
    ("sum_fits", Helper::Fits(WordOp::Add)),
    ("difference_fits", Helper::Fits(WordOp::Subtract)),
    ("product_fits", Helper::Fits(WordOp::Multiply)),
    ("quotient_fits", Helper::Fits(WordOp::Divide)),
];

const DECIMAL_HELPERS: [(&str, Helper); 5] = [
    ("show", Helper::ShowDecimal),
    ("add", Helper::Decimal(WordOp::Add)),
    ("sub", Helper::Decimal(WordOp::Subtract)),
    ("mul", Helper::Decimal(WordOp::Multiply)),
    ("div", Helper::Decimal(WordOp::Divide)),
];

impl Resolver<'_> {
    pub(super) fn find_library(&mut self) {
        let decimal = FileId::of_library(DECIMAL);
        let data = |name, file| match self.types.defined_in(name, file?)? {
            TypeName::Data(id) => Some::<DataId>(*id),
            _ => None,
        };
        (self.names.result, self.names.decimal) = (data("Result", Some(FileId::PRELUDE)), data(DECIMAL, decimal));
        for (file, helpers) in [(Some(FileId::PRELUDE), &PRELUDE_HELPERS[..]), (decimal, &DECIMAL_HELPERS)] {
            for (name, helper) in helpers {
                if let Some(&Target::Definition(id)) = file.and_then(|file| self.values.defined_in(name, file)) {
                    self.names.helpers.insert(*helper, id);
                }
            }
        }
    }

    pub(super) fn helper(&self, helper: Helper) -> DefId {
        self.names.helpers[&helper]
    }
}
