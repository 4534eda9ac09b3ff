//! The questions of `src/compiled.ts`. Counts travel as decimal text, since they may pass 2⁵³.

use std::collections::HashMap;

use num_bigint::BigUint;
use serde::Deserialize;
use serde_json::{Value as Json, json};
use soft::{Certificate, Entry, Limits, Program};

use crate::replies::{self, Failure};

/// What has been compiled, by the handle that the caller chose for it.
#[derive(Default)]
pub struct Library(HashMap<u64, Compiled>);

enum Compiled {
    Source(Box<Program>),
    Built(Box<Entry>),
}

#[derive(Deserialize)]
#[serde(tag = "ask", rename_all = "camelCase", rename_all_fields = "camelCase")]
enum Question {
    Compile { handle: u64, source: String, max_work: Option<String> },
    Load { handle: u64, text: String },
    Run { handle: u64, entry: String, arguments: Vec<String>, limits: HashMap<String, String> },
    CostAt { handle: u64, name: String, sizes: Vec<String> },
    Free { handle: u64 },
}

impl Library {
    pub fn answer(&mut self, question: &str) -> String {
        let reply = serde_json::from_str(question).map_err(Failure::bug).and_then(|question| self.reply(question));
        reply.map_or_else(|Failure(error)| json!({ "error": error }), |ok| json!({ "ok": ok })).to_string()
    }

    fn reply(&mut self, question: Question) -> Result<Json, Failure> {
        match question {
            Question::Compile { handle, source, max_work } => {
                let work = max_work.as_deref().map(count).transpose()?;
                let limits = work.into_iter().fold(Limits::default(), Limits::max_compile_work);
                Ok(self.keep(handle, Compiled::Source(Program::compile_within(&source, &limits)?.into())))
            }
            Question::Load { handle, text } => Ok(self.keep(handle, Compiled::Built(Entry::from_built(&text)?.into()))),
            Question::Run { handle, entry, arguments, limits } => {
                let arguments: Vec<_> = arguments.iter().map(String::as_str).collect();
                let limits = limits.iter().try_fold(Limits::default(), with_limit)?;
                Ok(replies::outcome(match self.get(handle)? {
                    Compiled::Source(program) => program.run_json(&entry, &arguments, &limits)?,
                    Compiled::Built(entry) => entry.run_json(&arguments, &limits)?,
                }))
            }
            Question::CostAt { handle, name, sizes } => {
                let sizes: Vec<_> = sizes.iter().map(|size| count(size)).collect::<Result<_, _>>()?;
                let certificate = self.get(handle)?.certificates().into_iter().find(|it| it.name == name);
                Ok(replies::count(certificate.and_then(|certificate| certificate.cost_at(&sizes))))
            }
            Question::Free { handle } => Ok(self.0.remove(&handle).is_some().into()),
        }
    }

    fn keep(&mut self, handle: u64, compiled: Compiled) -> Json {
        let certificates = compiled.certificates().iter().map(replies::certificate).collect();
        self.0.insert(handle, compiled);
        certificates
    }

    fn get(&self, handle: u64) -> Result<&Compiled, Failure> {
        self.0.get(&handle).ok_or_else(|| Failure::bug("nothing has this handle"))
    }
}

impl Compiled {
    fn certificates(&self) -> Vec<Certificate> {
        match self {
            Compiled::Source(program) => program.certificates().to_vec(),
            Compiled::Built(entry) => vec![entry.certificate()],
        }
    }
}

fn with_limit(limits: Limits, (name, digits): (&String, &String)) -> Result<Limits, Failure> {
    match name.as_str() {
        "maxCost" => Ok(limits.max_cost(count(digits)?)),
        "fuel" => Ok(limits.fuel(count(digits)?)),
        "maxSteps" => Ok(limits.max_steps(digits.parse::<BigUint>().map_err(Failure::bug)?)),
        "maxMemory" => Ok(limits.max_memory(count(digits)?.try_into().unwrap_or(usize::MAX))),
        _ => Err(Failure::bug("there is no such limit")),
    }
}

/// One that is too large to reach is as good as the largest.
fn count(digits: &str) -> Result<u64, Failure> {
    Ok(digits.parse::<BigUint>().map_err(Failure::bug)?.try_into().unwrap_or(u64::MAX))
}
