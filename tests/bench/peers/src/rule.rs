//! A rule on twenty numbers.

use std::hint::black_box;

use soft::{Limits, Program, Value};

use crate::{Outcome, race};

pub const IN_SOFT: &str = "def main xs = all (fun x -> x > 0) xs && any (fun x -> x % 7 == 0) xs";
const IN_CEL: &str = "xs.all(x, x > 0) && xs.exists(x, x % 7 == 0)";
const IN_LUA: &str = "function(xs)
  for i = 1, #xs do if xs[i] <= 0 then return false end end
  for i = 1, #xs do if xs[i] % 7 == 0 then return true end end
  return false
end";

/// Only the last is a multiple of 7.
const NUMBERS: [i64; 20] = [1, 2, 3, 4, 5, 6, 8, 9, 10, 11, 12, 13, 15, 16, 17, 18, 19, 20, 22, 21];

fn numbers() -> Vec<i64> {
    black_box(NUMBERS).to_vec()
}

pub fn in_soft(program: &Program) -> Outcome<bool> {
    Ok(program.run("main", &[Value::from(numbers())], &Limits::default())?.value.as_bool() == Some(true))
}

pub fn compare() -> Outcome {
    let (soft, cel, lua) = (Program::compile(IN_SOFT)?, cel::Program::compile(IN_CEL)?, mlua::Lua::new());
    let (function, functions): (mlua::Function, _) = (lua.load(IN_LUA).eval()?, cel::Context::default());
    let in_cel = || {
        let mut context = functions.new_inner_scope();
        context.add_variable_from_value("xs", numbers());
        Ok(cel.execute(&context)? == cel::Value::Bool(true))
    };
    race("A rule on twenty numbers", [&|| in_soft(&soft), &|| Ok(function.call(numbers())?), &in_cel])
}
