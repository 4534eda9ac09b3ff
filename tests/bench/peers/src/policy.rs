//! An access policy, on a request that the host holds as a struct.

use std::hint::black_box;

use mlua::LuaSerdeExt;
use serde::Serialize;
use soft::{Limits, Program, Value};

use crate::{Outcome, race};

const IN_SOFT: &str = r#"data User = { name : String, roles : List String, team : String }
data Document = { owner : String, team : String, is_locked : Bool }
data Request = { user : User, action : String, document : Document }
def main { user, action, document } =
  (not document.is_locked || action == "read")
  && (user.name == document.owner
      || user.team == document.team && any (fun role -> role == "admin" || role == "editor" && action != "delete") user.roles)"#;

const IN_CEL: &str = r#"(!r.document.is_locked || r.action == "read")
  && (r.user.name == r.document.owner
      || r.user.team == r.document.team && r.user.roles.exists(role, role == "admin" || role == "editor" && r.action != "delete"))"#;

const IN_LUA: &str = r#"function(r)
  if r.document.is_locked and r.action ~= "read" then return false end
  if r.user.name == r.document.owner then return true end
  if r.user.team ~= r.document.team then return false end
  for _, role in ipairs(r.user.roles) do
    if role == "admin" or role == "editor" and r.action ~= "delete" then return true end
  end
  return false
end"#;

#[derive(Serialize)]
struct Request {
    user: User,
    action: &'static str,
    document: Document,
}

#[derive(Serialize)]
struct User {
    name: &'static str,
    roles: Vec<&'static str>,
    team: &'static str,
}

#[derive(Serialize)]
struct Document {
    owner: &'static str,
    team: &'static str,
    is_locked: bool,
}

pub fn compare() -> Outcome {
    let request = &Request {
        user: User { name: "ada", roles: vec!["viewer", "billing", "editor"], team: "docs" },
        action: "write",
        document: Document { owner: "grace", team: "docs", is_locked: false },
    };
    let (soft, cel, lua) = (Program::compile(IN_SOFT)?, cel::Program::compile(IN_CEL)?, mlua::Lua::new());
    let (function, functions): (mlua::Function, _) = (lua.load(IN_LUA).eval()?, cel::Context::default());
    let in_soft = || {
        let outcome = soft.run("main", &[Value::from_serde(black_box(request))?], &Limits::default())?;
        Ok(outcome.value.as_bool() == Some(true))
    };
    let in_cel = || {
        let mut context = functions.new_inner_scope();
        context.add_variable("r", black_box(request))?;
        Ok(cel.execute(&context)? == cel::Value::Bool(true))
    };
    race("An access policy", [&in_soft, &|| Ok(function.call(lua.to_value(black_box(request))?)?), &in_cel])
}
