//! What all the engines have in common.

use crate::calculus::meter::{Allowance, Meter};
use crate::calculus::plain::Call;
use crate::calculus::reference::Reducer;
use crate::engines::general;
use crate::{RunError, Strategy, WellFormed, read};

/// No term breaks its true bound, so this hands each engine a false one.
#[test]
fn steps_past_the_bound_stop_every_engine() {
    let (module, _) = read("def main = #3 !(λx. x) (λx. x)").unwrap();
    let checked = WellFormed::check(&module).unwrap();
    let entry = checked.global(module.find("main").unwrap());
    let call = Call { plain: &checked.plain, entry, arguments: &[], is_pure: false };
    for (bound, expected) in [(6_u8, None), (5, Some(RunError::BoundBroken { steps: 6, bound: 5_u8.into() }))] {
        let meter = || Meter::new(Allowance { steps: bound.into(), ..Allowance::UNLIMITED }, None);
        let reducer = || Reducer::new(call, Strategy::Outermost, &mut meter()).unwrap();
        assert_eq!(general::data(call, &mut meter()).err(), expected);
        assert_eq!(general::normal_form(call, &mut meter()).err(), expected);
        assert_eq!(reducer().data(&mut meter()).err(), expected);
        assert_eq!(reducer().normal_form(&mut meter()).err(), expected);
    }
}
