//! Certificates, outcomes and errors as JSON.

use std::fmt::Display;

use serde_json::{Value as Json, json};
use soft::{Certificate, Error, ErrorKind, Outcome};

pub struct Failure(pub Json);

impl Failure {
    /// The package has asked something that it should not.
    pub fn bug(why: impl Display) -> Failure {
        let message = format!("the question to the module is malformed: {why}");
        Failure(json!({ "kind": ErrorKind::Broken.name(), "message": message, "report": message, "places": [] }))
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Failure {
        let places = error.places().into_iter().map(|it| {
            json!({ "line": it.line, "column": it.column, "endLine": it.end_line, "endColumn": it.end_column, "label": it.label })
        });
        Failure(json!({
            "kind": error.kind().name(),
            "message": error.message(),
            "report": error.to_string(),
            "path": error.path(),
            "places": places.collect::<Json>(),
        }))
    }
}

pub fn count(count: Option<impl ToString>) -> Json {
    count.map(|count| count.to_string()).into()
}

pub fn certificate(certificate: &Certificate) -> Json {
    json!({
        "name": certificate.name,
        "type": certificate.ty,
        "costFormula": certificate.cost_formula,
        "costDegree": certificate.cost_degree,
        "maxCost": count(certificate.max_cost.clone()),
        "degree": certificate.degree,
        "restsOn": certificate.rests_on,
    })
}

pub fn outcome(Outcome { value, cost, cost_bound, steps, bound, .. }: Outcome<String>) -> Json {
    json!({
        "value": value,
        "cost": count(cost),
        "costBound": count(cost_bound),
        "steps": steps.to_string(),
        "bound": bound.to_string(),
    })
}
