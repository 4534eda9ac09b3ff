//! An explanation for a terminal.

use super::loops::{self, Loop};
use super::{Cost, Explanation, place};
use crate::bounds::shares::Share;
use crate::program::certified::Need;
use crate::report::{Sources, excerpt};

pub fn render(explanation: &Explanation, sources: &Sources, colour: bool) -> String {
    let Explanation { name, ty, loops, results, costs, capacity, certified } = explanation;
    let mut sections = vec![format!("{name} : {ty}\n{}\n", verdict(explanation))];
    if !loops.is_empty() {
        let chain = loops::deepest(loops).into_iter().zip(1..);
        let labels: Vec<_> = chain.map(|(it, level)| (it.span, format!("level {level}: {}", it.description))).collect();
        sections.push(excerpt("The deepest nest of loops", &labels, sources, colour));
        sections.push(format!("Every loop, under the one that it runs in:\n{}", outline(loops, 1, sources)));
    }
    if !costs.is_empty() {
        let share = |it: &Share| format!("    {}: {} ({})\n", it.description, it.bound, place(it.span, sources));
        let cost = |it: &Cost| {
            format!("  {}: at most {}\n{}", it.function, it.bound, it.shares.iter().map(share).collect::<String>())
        };
        sections.push(format!(
            "Costs of one call, and what each part adds:\n{}",
            costs.iter().map(cost).collect::<String>()
        ));
    }
    if !results.is_empty() {
        let lines = results.iter().map(|result| format!("  {}: at most {}\n", result.function, result.bound));
        sections.push(format!("Sizes of results, in recursive constructors:\n{}", lines.collect::<String>()));
    }
    if let Some(capacity) = capacity.as_ref().filter(|_| certified.depth > 0) {
        sections.push(format!("Capacity: no loop needs more than {capacity} rounds.\n"));
    }
    sections.join("\n")
}

/// How the degree follows from the depth and the capacity.
pub fn verdict(Explanation { certified, loops, .. }: &Explanation) -> String {
    let depth = certified.depth;
    let (Some(degree), Some(capacity)) = (certified.degree, &certified.capacity) else {
        let cause = match certified.needs {
            Some(Need::Ints) => "the Ints that it is given",
            Some(Need::DeclaredCost) => "the @cost that it runs under",
            Some(Need::Functions) | None => "the functions that it is given",
        };
        return format!("Its loops nest {depth} deep. Their length depends on {cause}.");
    };
    let reason = match (loops.is_empty(), degree) {
        (true, 0) => "it has no loop".to_owned(),
        (true, _) => "it has no loop, but its input has a size".to_owned(),
        _ if capacity.degree() == 0 => format!("loops nest {depth} deep, but their length is a constant"),
        _ => format!("loops nest {depth} deep, times a capacity of degree {}", capacity.degree()),
    };
    let on_top = if certified.higher_order { " The costs of its function arguments come on top." } else { "" };
    format!("Step degree {degree}: {reason}.{on_top}")
}

fn outline(loops: &[Loop], level: usize, sources: &Sources) -> String {
    let entry = |it: &Loop| {
        let (indent, inside) = ("  ".repeat(level), outline(&it.inside, level + 1, sources));
        format!("{indent}{level}. {} ({})\n{inside}", it.description, place(it.span, sources))
    };
    loops.iter().map(entry).collect()
}
