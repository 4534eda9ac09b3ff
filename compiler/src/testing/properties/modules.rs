//! What the library's modules compute, for the plain evaluator. A map is the list of its entries, in order.

use super::value::Value;

pub fn arity(name: &str) -> Option<usize> {
    Some(match name {
        "Map.from_list" | "Map.size" | "Map.values" => 1,
        "Map.insert" | "Map.update" => 3,
        _ if name == "with_default" || name.contains('.') => 2,
        _ => return None,
    })
}

pub fn call<'p>(name: &str, args: &[Value<'p>]) -> Option<Value<'p>> {
    let (first, last) = (&args[0], &args[args.len() - 1]);
    let characters = |text: &Value| text.items().iter().map(Value::int).collect::<Vec<_>>();
    Some(match (name, last.fields()) {
        ("with_default", []) => first.clone(),
        ("with_default", [held]) => held.clone(),
        ("Option.map" | "Option.and_then", []) => last.clone(),
        ("Option.map", [held]) => Value::data("Some", [first.call(held.clone())?]),
        ("Option.and_then", [held]) => first.call(held.clone())?,
        ("Map.size", _) => Value::Int(last.items().len() as i64),
        ("Map.values", _) => Value::list(last.items().iter().map(|entry| entry.fields()[1].clone()).collect()),
        ("Map.get", _) => get(first, last),
        ("Map.member", _) => Value::bool(!get(first, last).fields().is_empty()),
        ("Map.insert", _) => set(first, Some(&args[1]), last),
        ("Map.remove", _) => set(first, None, last),
        ("Map.update", _) => set(first, args[1].call(get(first, last))?.fields().first(), last),
        ("Map.from_list", _) => with_entries(first, Value::list(vec![])),
        ("Map.union", _) => with_entries(first, last.clone()),
        ("Text.starts_with", _) => Value::bool(characters(last).starts_with(&characters(first))),
        ("Text.join", _) => {
            Value::list(last.items().iter().map(Value::items).collect::<Vec<_>>().join(&first.items()[..]))
        }
        ("Text.split", _) => {
            let (separator, text, all) = (characters(first), characters(last), last.items());
            let (mut parts, mut at) = (vec![vec![]], 0);
            while at < text.len() {
                if !separator.is_empty() && text[at..].starts_with(&separator) {
                    parts.push(vec![]);
                    at += separator.len();
                } else {
                    parts.last_mut()?.push(all[at].clone());
                    at += 1;
                }
            }
            Value::list(parts.into_iter().map(Value::list).collect())
        }
        _ => panic!("`{name}` is not defined"),
    })
}

fn get<'p>(key: &Value<'p>, map: &Value<'p>) -> Value<'p> {
    let entry = map.items().into_iter().find(|entry| entry.fields()[0].compare(key).is_eq());
    entry.map_or(Value::data("None", []), |entry| Value::data("Some", [entry.fields()[1].clone()]))
}

fn set<'p>(key: &Value<'p>, value: Option<&Value<'p>>, map: &Value<'p>) -> Value<'p> {
    let mut entries = map.items();
    entries.retain(|entry| entry.fields()[0].compare(key).is_ne());
    entries.extend(value.map(|value| Value::data(",", [key.clone(), value.clone()])));
    entries.sort_by(Value::compare);
    Value::list(entries)
}

fn with_entries<'p>(entries: &Value<'p>, map: Value<'p>) -> Value<'p> {
    entries.items().iter().fold(map, |map, entry| set(&entry.fields()[0], Some(&entry.fields()[1]), &map))
}
