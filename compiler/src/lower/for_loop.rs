//! A `for` is the paper's `It`, on a state made of the rest of the list and the accumulator.

use soft_runtime::Term;

use super::model::{Code, Header, Local, Site, Support};
use super::state::Lowering;

/// The parts of `for item in list with accumulator = … do next end`.
pub struct ForLoop {
    pub item: Local,
    pub rest: Local,
    pub accumulator: Local,
    pub next: Code,
}

impl Lowering<'_> {
    pub(super) fn for_loop(&mut self, header: &Header, site: &Site, parts: ForLoop) -> Code {
        let (ForLoop { item, rest, accumulator, next }, (list, clocked)) = (parts, header.driver());
        let state = self.plumbing("state");

        let (nil, unchanged, remaining) = (self.list(vec![]), self.var(accumulator), self.var(rest));
        let (idle, advance) = (self.pair(nil, unchanged), self.pair(remaining, next));
        let (items, whole) = (self.var(list), self.var(state));
        let round = self.select(items, vec![(vec![], idle), (vec![item, rest], advance)]);
        let round = self.let_pair(whole, [list, accumulator], round);
        let round = self.lambda(&[state], round);
        let round = self.boxed(site, round);

        let start = self.vars(&[list, accumulator]);
        let start = self.tuple(start);
        let (start, clocked) = (self.lambda(&[list], start), self.var(clocked));
        let last = self.support(Support::It, [round, start, clocked]);

        // A clock that is too short leaves items over, which must not pass for a result.
        let (left_over, result, stuck) = (self.var(rest), self.var(accumulator), self.constant(Term::Stuck));
        let checked = self.select(left_over, vec![(vec![], result), (vec![], stuck)]);
        self.let_pair(last, [rest, accumulator], checked)
    }
}
