//! The tolerant reader of grammars: it finds the header and the rules, follows the file's habits,
//! and leaves the splitting of words to cfl's own parser.

pub(crate) mod draft;
pub(crate) mod habits;
mod header;
pub(crate) mod operators;
pub(crate) mod rules;

use self::habits::{Bodies, Guess, HABITS};
use self::rules::{Arrows, FORM, Rule};
use self::{draft::Draft, operators::Operators};
use super::{labels::Field, lines, sections::Sections};
use crate::foreign::productions::{Item, Production};
use crate::foreign::{dialect::Dialect, expansion::expand, prelude::*};

pub(crate) const GRAMMAR: Dialect =
    Dialect { extensions: List(""), signatures: &[], is_loose: true, lexis: Lexis::INFORMAL, read };

pub(crate) const PROBABILISTIC: &str = "a probabilistic grammar";

/// What the habits make of some tokens, by their places in the ledger.
type Respelled = FxHashMap<u32, String>;

fn read(tokens: Run<'_>, ledger: &mut Ledger, evidence: Evidence<'_>) -> Result<Translation> {
    let (lines, judge) = lines::of(tokens, ledger);
    if let Some(translation) = header::counted(&lines, ledger) {
        return translation;
    }
    let arrow = Arrows::of(&lines);
    let mut header =
        Sections::of(&lines, &judge, &arrow, ledger).map_err(|it| it.certain_if(false))?;
    let automatons = [Field::States, Field::Stack, Field::InitialStack, Field::Final, Field::Tape];
    if let Some(list) = header.lists.iter().find(|it| automatons.contains(&it.field)) {
        return Err(rules::not_a_rule(list.line).certain_if(false));
    }
    if let Some(line) = header.rest.iter().find(|it| it.within(48).starts("… δ ( … ) =")) {
        return Err(rules::not_a_rule(line).certain_if(false));
    }
    let has_rules = arrow.0.is_none() || header.has(&[Field::Body]) || tokens.has("| ε");
    let is_labelled =
        has_rules && header.has(&[Field::Variables, Field::Input]) && header.is_labelled();
    let found = rules::find(&header.rest, arrow, ledger);
    let (mut rules, outside) = found.map_err(|why| why.certain_if(is_labelled))?;
    if rules.is_empty() || arrow.0.is_some() && !is_labelled && !rules::are_connected(&rules) {
        let message = format!("this file has no rules that cfl can read. {FORM}");
        return Err(Remark::new(lines.first().map_or(Span::default(), |it| it.span()), message)
            .certain_if(is_labelled));
    }
    let is_terminated = rules.iter().all(|rule| rule.body.ends_in("; ."));
    let is_certain = is_labelled || is_terminated || arrow.0.is_some() && rules.len() > 1;
    let mut format = match () {
        _ if !header.lists.is_empty() => "a grammar with a labelled header",
        _ if !outside.is_empty() => "a grammar with header lines",
        _ if is_terminated => "a grammar whose rules have terminators",
        _ => "a grammar in another notation",
    };
    ledger.assume_all(arrow.0.map(|arrow| format!("`{arrow}` is the arrow")));
    header::tell_lists(&mut header, &outside, &rules, ledger)
        .map_err(|it| it.certain_if(is_certain))?;
    let start = header::start(&mut header, &rules, ledger)?;
    let is_larks = |name: &&str| evidence.extension == "lark" && *name == "start";
    let start = start.or(rules.iter().map(Rule::name).find(is_larks));
    let declared = header.given(Field::Input).unwrap_or_default();
    skip_patterns(&mut rules, &declared, ledger);
    let terminals =
        if declared.is_empty() { evidence.alphabet.unwrap_or_default() } else { &declared };
    let (mut respelled, is_typeset) = (Respelled::default(), ledger.extras.is_typeset);
    let is_sure = |it: &Guess<'_>| it.is_sure && !(is_typeset && it.changes[0].0.is("# $ & _"));
    for habit in HABITS {
        let Some(guess) = habit(&Bodies::new(&rules, terminals)).filter(is_sure) else { continue };
        format = if guess.clause == habits::PROBABILITIES { PROBABILISTIC } else { format };
        respelled.extend(guess.changes.into_iter().map(|(token, with)| (token.index, with)));
        ledger.assume(guess.clause);
        rules.iter_mut().for_each(|rule| follow(&mut rule.body, &respelled, ledger));
    }
    ledger.enter(rules.iter().map(|rule| &rule.arrow), Role::Markup);
    let productions = match Operators::find(&Bodies::new(&rules, terminals), true) {
        Some(operators) if operators.is_sure => {
            format = "an EBNF grammar";
            expand(&operators.definitions(ledger)?, None, ledger)?
        }
        _ => plain(&Bodies::new(&rules, &declared), &respelled, ledger),
    };
    ledger.extras.is_open = declared.is_empty();
    let symbols = tokens.lines().find(|it| it.starts("% ~symbols NAME")).map(|it| it[2].text());
    let draft = Draft { productions, header: &header, start, symbols };
    draft.translate(format, ledger).map_err(|why| why.certain_if(is_certain || outside.len() > 1))
}

/// Takes the tokens that stand for nothing out of a body, and makes bars of those that stand for one.
fn follow(body: &mut Vec<Token<'_>>, respelled: &Respelled, ledger: &mut Ledger) {
    let mut is_after_gap = false;
    body.retain_mut(|token| {
        let with = respelled.get(&token.index).map(|it| it.trim());
        token.sort = [("|", Bar), ("ε", Name)]
            .iter()
            .find(|it| Some(it.0) == with)
            .map_or(token.sort, |it| it.1);
        token.gap = token.gap.max(if is_after_gap { Gap::Blank } else { Gap::None });
        is_after_gap = with == Some("");
        ledger.enter(is_after_gap.then_some(&*token), Role::Markup);
        !is_after_gap
    });
}

/// Each alternative as one text, for the parser to split.
fn plain(bodies: &Bodies<'_, '_>, respelled: &Respelled, ledger: &mut Ledger) -> Vec<Production> {
    let signs =
        if bodies.tokens().any(|it| it.is(Quoted)) { "{ [ ? , ; * + / %" } else { "{ [ ? , ;" };
    let bare =
        bodies.tokens().filter(|it| it.is((Sign, Arrow)) && !respelled.contains_key(&it.index));
    let is_unusual = |it: &Token<'_>| {
        !spelling::is_usual_terminal(it.text())
            || it.text() == bodies.rules[0].arrow.text() && it.is(Arrow)
    };
    let odd = bare.filter(|it| (it.is(signs) || is_unusual(it)) && !bodies.declares(it.text()));
    let odd = odd.filter(|_| !bodies.rules[0].name().contains(['[', '{'])).collect_vec();
    ledger.assume_of("these signs are terminals", odd.iter().map(|it| it.text()).sorted().dedup());
    if let Some(sign) = odd.iter().find(|it| is_unusual(it)) {
        ledger.doubt(sign, "a symbol, though an unusual one. If it is one, put it in quotes, and if not, remove it");
    }
    let escaped = |it: &Token<'_>| it.text().replace("\r\n", "\n").replace('\n', "\\n");
    let spell = |it: &Token<'_>| respelled.get(&it.index).cloned().unwrap_or_else(|| escaped(it));
    let mut all = Vec::new();
    for rule in bodies.rules {
        ledger.enter(rule.head.iter().chain(&rule.body), Role::Rule);
        let delimiters = [&rule.arrow].into_iter().chain(rule.body.iter().filter(|it| it.is(Bar)));
        for (body, delimiter) in rule.alternatives().zip(delimiters) {
            let text = [Item::Name(body.joined(spell))].into_iter();
            all.push(Production::new(rule.head, text, Place::item(body, delimiter.span)));
        }
    }
    all
}

/// The rules of declared terminals are a lexer's.
fn skip_patterns(rules: &mut Vec<Rule<'_>>, terminals: &[&str], ledger: &mut Ledger) {
    let terminals: Set<'_> = terminals.iter().copied().collect();
    let patterns = rules.extract_if(1.., |rule| terminals.contains(rule.name())).collect_vec();
    patterns.iter().for_each(|it| ledger.remark(&[it.head, &[it.arrow], &it.body].concat()));
    let clause = "the rules of declared terminals are taken for a lexer's, and skipped";
    ledger.assume_of(clause, patterns.iter().map(Rule::name));
}
