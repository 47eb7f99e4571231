//! Reading a JFLAP grammar, pushdown automaton or finite automaton, with JFLAP's meaning.

use cfl_theory::{AcceptBy, Grammar, Id, Model, Names, Pda, State, Symbol, Transition, Variable};
use roxmltree::{Document, Node, ParsingOptions};
use rustc_hash::FxHashMap;

use super::BOTTOM;
use crate::foreign::translation::{Extras, Place, Translation, compact};
use crate::foreign::{Foreign, Import, Remark, code, fresh, listed};
use crate::{Directive, Span, lex, state_problem};

/// JFLAP nests five deep. The XML parser recurses, so the depth is checked first.
const MOST_DEPTH: usize = 32;

pub(in crate::foreign) fn read(text: &str) -> Foreign {
    if !text.contains("<structure") && !text.contains("JFLAP") {
        return Foreign::Settings;
    }
    // XML allows nothing before its declaration.
    let start = text.len() - text.trim_start_matches(lex::is_blank).len();
    match structure(&text[start..]) {
        Ok(mut import) => {
            import.origins.iter_mut().for_each(|(_, old)| *old = old.shift(start));
            Foreign::Imported(import)
        }
        Err(remark) => Foreign::Refused(Remark { span: remark.span.shift(start), ..remark }),
    }
}

fn structure(text: &str) -> Result<Import, Remark> {
    let document = parse(text)?;
    let root = document.root_element();
    let kind = root.descendants().find(|node| node.has_tag_name("type")).ok_or_else(|| {
        let message = "this XML has no `<type>`, which a JFLAP 7 file has in its `<structure>`";
        Remark::new(Span::at(span(root).start), message)
    })?;
    let other = |what: &str| {
        let message = format!(
            "this JFLAP file holds {what}. cfl reads JFLAP's context-free grammars, pushdown automata and finite automata"
        );
        Err(Remark::new(span(kind), message))
    };
    let mut translation = match content(kind).trim() {
        "grammar" => grammar(root)?,
        "pda" => automaton(root, true)?,
        "fa" => automaton(root, false)?,
        "turing" | "turingbb" => return other("a Turing machine"),
        "mealy" | "moore" => return other("a machine with output"),
        "re" => return other("a regular expression"),
        "lsystem" => return other("an L-system"),
        unknown => return other(&format!("the type {}", code(unknown))),
    };
    for note in root.descendants().filter(|node| node.has_tag_name("note")) {
        let note = field(note, "text");
        let lines = lex::lines(&note).map(|line| (Span::at(0), line.of(&note).to_owned()));
        translation.extras.comments.extend(lines);
    }
    let terminals = translation.model.terminals();
    if let Some(typed) = ["λ", "ε"].into_iter().find(|typed| terminals.get(typed).is_some()) {
        translation.extras.assumptions.push(format!(
            "the typed `{typed}` is an ordinary symbol, as in JFLAP, where the empty string is an empty field"
        ));
    }
    if terminals.get(" ").is_some() {
        translation.extras.assumptions.push("a blank is an input symbol, as in JFLAP".to_owned());
    }
    translation.finish(text)
}

fn parse(text: &str) -> Result<Document<'_>, Remark> {
    if let Some(at) = text.find("<!ENTITY") {
        let message =
            "this XML declares entities, which JFLAP never writes and cfl does not expand";
        return Err(Remark::new(Span::new(at, at + "<!ENTITY".len()), message));
    }
    if let Some(at) = too_deep(text) {
        let message = format!("this XML nests more than {MOST_DEPTH} deep, as no JFLAP file does");
        return Err(Remark::new(Span::at(at), message));
    }
    let options = ParsingOptions { allow_dtd: true, ..ParsingOptions::default() };
    Document::parse_with_options(text, options).map_err(|cause| {
        // The parser counts only line feeds.
        let lines = text.split_inclusive('\n').take(cause.pos().row as usize - 1);
        let at = lines.map(str::len).sum();
        let message = format!("this JFLAP file is damaged: {cause}. Save it from JFLAP again");
        Remark::new(Span::new(at, lex::line_end(text, at)), message)
    })
}

/// The first tag that is nested too deep.
fn too_deep(text: &str) -> Option<usize> {
    let (mut depth, mut at) = (0_usize, 0);
    while depth <= MOST_DEPTH {
        at += text[at..].find('<')?;
        let rest = &text[at..];
        let skipped = [("<!--", "-->"), ("<![CDATA[", "]]>"), ("<?", "?>"), ("<!", "!")];
        if let Some((open, close)) = skipped.iter().find(|(open, _)| rest.starts_with(open)) {
            at += if *open == "<!" { 2 } else { open.len() + rest[open.len()..].find(close)? };
            continue;
        }
        let mut quote: Option<char> = None;
        let end = rest.find(|c: char| {
            match quote {
                None if matches!(c, '"' | '\'') => quote = Some(c),
                Some(open) if open == c => quote = None,
                _ => {}
            }
            quote.is_none() && c == '>'
        })?;
        depth = match rest.starts_with("</") {
            true => depth.saturating_sub(1),
            false => depth + usize::from(!rest[..end].ends_with('/')),
        };
        at += end;
    }
    Some(at)
}

fn grammar(root: Node<'_, '_>) -> Result<Translation, Remark> {
    let mut grammar = Grammar::new(Names::default(), Names::default(), Variable::new(0));
    let mut places = Vec::new();
    for production in children(root, "production") {
        let (left, right) = (field(production, "left"), field(production, "right"));
        if left.is_empty() && right.is_empty() {
            continue;
        }
        let place = |name: &str| {
            let node = child(production, name).unwrap_or(production);
            span(node.first_child().filter(Node::is_text).unwrap_or(node))
        };
        if !lex::is_one_char(&left) || !left.starts_with(char::is_uppercase) {
            let rule = code(&format!("{left} -> {right}"));
            let message = format!(
                "{rule} is not context-free: in JFLAP, the left side must be one capital letter, as in `S -> aSb`"
            );
            return Err(Remark::new(place("left"), message));
        }
        let head = grammar.variables.intern(&left);
        let symbol = |name: &str| match name.starts_with(char::is_uppercase) {
            true => Symbol::Variable(grammar.variables.intern(name)),
            false => Symbol::Terminal(grammar.terminals.intern(name)),
        };
        let body: Vec<Symbol> = characters(&right).map(symbol).collect();
        grammar.add_rule(head, &body);
        places.push(Place { head: place("left"), item: place("right") });
    }
    if places.is_empty() {
        return Err(Remark::new(
            Span::at(span(root).start),
            "this JFLAP grammar has no productions",
        ));
    }
    let start = code(&grammar.variables[grammar.start]);
    let assumptions =
        vec![format!("the start variable is {start}, the first production's left side")];
    Ok(Translation {
        format: "a JFLAP grammar",
        model: Model::Grammar(grammar),
        places,
        style: compact(),
        extras: Extras { assumptions, ..Extras::default() },
    })
}

fn automaton(root: Node<'_, '_>, has_stack: bool) -> Result<Translation, Remark> {
    let root = child(root, "automaton").unwrap_or(root);
    let (mut pda, mut extras, mut places) = (Pda::default(), Extras::default(), Vec::new());
    let states = states(root, &mut pda, &mut extras)?;
    if has_stack {
        pda.initial_stack.push(pda.stack_symbols.intern(BOTTOM));
    }
    for node in children(root, "transition") {
        let state = |end: &str| {
            let id = field(node, end);
            states.get(id.trim()).copied().ok_or_else(|| {
                let message =
                    format!("this transition's `<{end}>` is {}, the id of no state", code(&id));
                Remark::new(span(node), message)
            })
        };
        let (from, to, read) = (state("from")?, state("to")?, field(node, "read"));
        let [pop, push]: [Vec<_>; 2] = ["pop", "push"].map(|name| {
            let string = if has_stack { field(node, name) } else { String::new() };
            characters(&string).map(|name| pda.stack_symbols.intern(name)).collect()
        });
        let reads = range(&read).filter(|_| !has_stack).unwrap_or_else(|| vec![read]);
        for read in reads {
            let read = characters(&read).map(|name| pda.terminals.intern(name)).collect();
            pda.transitions.push(Transition {
                from,
                read,
                pop: pop.clone(),
                to,
                push: push.clone(),
            });
            places.push(Place { head: span(node), item: span(node) });
        }
    }
    if has_stack {
        note_stack(&mut pda, &mut extras.assumptions);
    }
    let comma = pda.terminals.get(",");
    if pda.transitions.iter().any(|t| t.read.len() > 2 && t.read.get(1).copied() == comma) {
        let hint = "a label such as `a,b` reads that whole string, comma and all, as in JFLAP";
        extras.assumptions.push(hint.to_owned());
    }
    let format = if has_stack { "a JFLAP pushdown automaton" } else { "a JFLAP finite automaton" };
    Ok(Translation { format, model: Model::Pda(pda), places, style: compact(), extras })
}

/// By their ids. JFLAP's names need be neither distinct nor words.
fn states<'a>(
    root: Node<'a, '_>,
    pda: &mut Pda,
    extras: &mut Extras,
) -> Result<FxHashMap<&'a str, State>, Remark> {
    let (mut states, mut renamed) = (FxHashMap::default(), Vec::new());
    for node in children(root, "state") {
        let id = node.attribute("id").map(str::trim).filter(|id| !states.contains_key(id));
        let id = id.ok_or_else(|| Remark::new(span(node), "this state has no `id` of its own"))?;
        let default = format!("q{id}");
        let given = node.attribute("name").filter(|name| !name.is_empty()).unwrap_or(&default);
        let word: String =
            given.chars().map(|c| if lex::is_name_char(c) { c } else { '_' }).collect();
        let word =
            lex::normalize(&if state_problem(&word).is_some() { format!("q{word}") } else { word });
        let name = match pda.states.get(&word) {
            None => word,
            Some(_) => {
                fresh(&format!("{word}_{}", states.len()), |it| pda.states.get(it).is_some())
            }
        };
        if name != given {
            renamed.push(name.clone());
            extras
                .comments
                .push((Span::at(0), format!("{name} is JFLAP's state {}", one_line(given))));
        }
        let state = pda.states.intern(&name);
        states.insert(id, state);
        if child(node, "initial").is_some() {
            pda.start = vec![state];
            extras.directives.insert(0, (Directive::Start, span(node)));
        }
        if child(node, "final").is_some() {
            pda.finals.push(state);
            extras.directives.push((Directive::Final, span(node)));
        }
        let label = Some(field(node, "label")).filter(|label| !label.trim().is_empty());
        extras.comments.extend(label.map(|it| (Span::at(0), format!("{name}: {}", one_line(&it)))));
    }
    if !renamed.is_empty() {
        let names = listed(renamed);
        extras.assumptions.push(format!("states are renamed to be distinct words: {names}"));
    }
    if pda.start.is_empty() {
        let place = child(root, "state").map_or(Span::at(span(root).start), span);
        let message = "no state is initial, so JFLAP cannot run this automaton either. In JFLAP, right-click a state and choose Initial";
        return Err(Remark::new(place, message));
    }
    Ok(states)
}

fn note_stack(pda: &mut Pda, assumptions: &mut Vec<String>) {
    assumptions.push("the stack starts as `Z`, as in JFLAP".to_owned());
    if pda.finals.is_empty() {
        pda.accept_by = AcceptBy::EmptyStack;
        assumptions.push("it accepts by empty stack, since no state is final".to_owned());
    } else {
        assumptions.push("it accepts by final state, which a JFLAP file leaves open".to_owned());
    }
    if let Some(lower) = pda.stack_symbols.get("z")
        && pda.transitions.iter().any(|t| t.pop.contains(&lower))
        && pda.transitions.iter().all(|t| t.pop.contains(&lower) || !t.push.contains(&lower))
    {
        let hint = "`z` is popped but is never on the stack: did you mean JFLAP's capital `Z`?";
        assumptions.push(hint.to_owned());
    }
    let typed = ["λ", "ε"].into_iter().find(|typed| pda.stack_symbols.get(typed).is_some());
    assumptions.extend(typed.map(|it| format!("the typed `{it}` is a stack symbol, as in JFLAP")));
}

/// A finite automaton's label `[0-9]` reads any one of those characters.
fn range(label: &str) -> Option<Vec<String>> {
    match label.chars().collect::<Vec<char>>()[..] {
        ['[', first, '-', last, ']'] if first.is_ascii() && last.is_ascii() => {
            Some((first..=last).map(String::from).collect())
        }
        _ => None,
    }
}

fn characters(string: &str) -> impl Iterator<Item = &str> {
    string.char_indices().map(|(at, c)| &string[at..at + c.len_utf8()])
}

fn one_line(text: &str) -> String {
    text.replace(['\n', '\r'], " ")
}

fn children<'a, 'i>(node: Node<'a, 'i>, name: &str) -> impl Iterator<Item = Node<'a, 'i>> {
    node.children().filter(move |child| child.has_tag_name(name))
}

fn child<'a, 'i>(node: Node<'a, 'i>, name: &str) -> Option<Node<'a, 'i>> {
    children(node, name).next()
}

fn content(node: Node<'_, '_>) -> String {
    node.children().filter(Node::is_text).filter_map(|text| text.text()).collect()
}

/// Empty for a missing element. Nothing is trimmed.
fn field(node: Node<'_, '_>, name: &str) -> String {
    child(node, name).map(content).unwrap_or_default()
}

fn span(node: Node<'_, '_>) -> Span {
    Span::new(node.range().start, node.range().end)
}
