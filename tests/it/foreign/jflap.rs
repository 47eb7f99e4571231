//! JFLAP's rules by brute force, sharing no code with the importer.

use std::collections::{BTreeMap, BTreeSet, HashSet};

/// A run is not followed once its stack is higher than this many of the longest pushes.
const MOST_PUSHES: usize = 14;

/// The strings of at most `length` characters. None for an automaton that JFLAP cannot start.
pub fn language(xml: &str, length: usize) -> Option<BTreeSet<String>> {
    if xml.contains("<type>grammar") { Some(derive(xml, length)) } else { run(xml, length) }
}

fn derive(xml: &str, length: usize) -> BTreeSet<String> {
    let rules: Vec<(String, String)> =
        elements(xml, "production").map(|it| (field(it, "left"), field(it, "right"))).collect();
    let mut strings: BTreeMap<String, BTreeSet<String>> = BTreeMap::new();
    loop {
        let before = strings.clone();
        for (left, right) in &rules {
            let made = right.chars().fold(BTreeSet::from([String::new()]), |starts, symbol| {
                let ends = match symbol.is_uppercase() {
                    true => before.get(&symbol.to_string()).cloned().unwrap_or_default(),
                    false => BTreeSet::from([symbol.to_string()]),
                };
                let joined = starts
                    .iter()
                    .flat_map(|start| ends.iter().map(move |end| format!("{start}{end}")));
                joined.filter(|it| it.chars().count() <= length).collect()
            });
            strings.entry(left.clone()).or_default().extend(made);
        }
        if strings == before {
            return strings[&rules[0].0].clone();
        }
    }
}

fn run(xml: &str, length: usize) -> Option<BTreeSet<String>> {
    let marked = |mark: &str| -> Vec<String> {
        let states = elements(xml, "state").filter(|state| state.contains(mark));
        states
            .map(|state| state.split("id=\"").nth(1).unwrap().split('"').next().unwrap().to_owned())
            .collect()
    };
    let finals = marked("<final");
    let moves: Vec<[String; 5]> = elements(xml, "transition")
        .map(|it| ["from", "read", "pop", "to", "push"].map(|name| field(it, name)))
        .collect();
    let highest = MOST_PUSHES * moves.iter().map(|[.., push]| push.len()).max().unwrap_or(0).max(1);
    let mut open = vec![(marked("<initial").pop()?, String::new(), "Z".to_owned())];
    let (mut seen, mut accepted) = (HashSet::new(), BTreeSet::new());
    while let Some((state, input, stack)) = open.pop() {
        if finals.contains(&state) || finals.is_empty() && stack.is_empty() {
            accepted.insert(input.clone());
        }
        for [_, read, pop, to, push] in moves.iter().filter(|[from, ..]| *from == state) {
            let Some(below) = stack.strip_prefix(pop) else { continue };
            let next = (to.clone(), format!("{input}{read}"), format!("{push}{below}"));
            if next.1.chars().count() <= length
                && next.2.chars().count() <= highest
                && seen.insert(next.clone())
            {
                open.push(next);
            }
        }
    }
    Some(accepted)
}

/// What stands between `<name` and `</name>`.
fn elements<'a>(xml: &'a str, name: &str) -> impl Iterator<Item = &'a str> {
    let parts: Vec<&str> = xml.split(&format!("</{name}>")).collect();
    let open = format!("<{name}");
    let inner: Vec<&str> =
        parts[..parts.len() - 1].iter().map(|part| part.rsplit_once(&open).unwrap().1).collect();
    inner.into_iter()
}

fn field(element: &str, name: &str) -> String {
    let text = elements(element, name).next().map_or("", |inner| &inner[1..]);
    text.replace("&lt;", "<").replace("&gt;", ">").replace("&amp;", "&")
}
