//! The reasons that a type error can give.

use crate::front::syntax::tree::{ConstructorId, ExprId};
use crate::report::Span;

/// Why a type is expected.
#[derive(Clone, Copy)]
pub enum Why {
    /// Nothing is expected yet.
    Free,
    Annotation(Span),
    Argument {
        function: ExprId,
        index: usize,
    },
    Condition,
    /// An earlier branch has it.
    Branch(Span),
    /// An earlier element has it.
    Element(Span),
    /// The recursive calls of this function use its result so.
    Result(Span),
    /// The pattern of a `let` has it.
    Pattern(Span),
    /// The value that is matched has it.
    Matched(Span),
    Field(ConstructorId),
    /// A record declares this field with it.
    NamedField(Span),
    /// This function, after a `|>`, takes it.
    Piped(Span),
    /// This variable has it, in another alternative of the pattern.
    Alternative(Span),
    /// An earlier alternative has it.
    EarlierAlternative(Span),
    Folded,
    FoldedWhole,
    ForList,
    /// The elements of this list have it.
    Item(Span),
    /// The start value of a `for` has it.
    Accumulator(Span),
    /// It is the limit of a `@cost`, a `@calls` or a `@size`.
    Limit,
    /// It stands before a `?.`.
    Optional,
    /// It follows the `let?` of this value.
    Try(Span),
    /// This attribute makes the definition a test.
    Test(Span),
}
