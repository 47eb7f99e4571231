//! From alternatives and declarations to a model, through cfl's own parser.

use cfl_theory::{Grammar, Id, Model};
use rustc_hash::FxHashSet;

use super::{Parts, one_line, rules};
use crate::foreign::labels::Field;
use crate::foreign::sections::given;
use crate::foreign::translation::{Place, Translation};
use crate::foreign::{Remark, code, listed};
use crate::write::Style;
use crate::{Directive, File, Kind, Span, Splitting, lex};

impl Parts<'_> {
    pub(super) fn translate(mut self) -> Result<Translation, Remark> {
        for alternative in self.alternatives.iter_mut().filter(|_| self.sheet.is_yacc) {
            alternative.body = super::yacc::respell(self.sheet, &one_line(&alternative.body));
        }
        self.replace_epsilon();
        let start = self.start()?;
        let declared: Vec<String> =
            self.terminals().into_iter().flatten().map(lex::normalize).collect();
        let mut file = self.parse(start, &declared)?;
        let tokens = self.tokens(&file);
        if !tokens.is_empty() {
            file = self.parse(start, &[&declared[..], &tokens].concat())?;
            let is_terminal = |name: &&String| grammar(&file).terminals.get(name).is_some();
            let taken: Vec<String> = tokens.iter().filter(is_terminal).cloned().collect();
            self.assume(
                (!taken.is_empty())
                    .then(|| format!("names without rules are terminals: {}", listed(&taken))),
            );
        }
        if let Some(item) = context_sensitive(&file) {
            let head = self.alternatives[item].head_source;
            return Err(self.sheet.remark(head, rules::context_sensitive(head)));
        }
        let grammar = grammar(&file);
        if start.is_none() {
            let start = code(&grammar.variables[grammar.start]);
            self.assume(Some(format!("the start variable is {start}, the first rule's head")));
        }
        let known: FxHashSet<&str> = declared.iter().chain(&tokens).map(String::as_str).collect();
        let is_spelled = |name: &str| matches!(&declared[..], [only] if only.contains(name));
        let strays: Vec<&str> = grammar
            .terminals
            .iter()
            .map(|(_, name)| name)
            .filter(|it| !known.contains(it) && !is_spelled(it))
            .collect();
        let has_strays = !declared.is_empty() && !strays.is_empty();
        self.assume(has_strays.then(|| {
            format!("terminals that the header does not list are kept: {}", listed(strays))
        }));
        self.header.extras.assumptions.extend(crate::foreign::notes::as_assumptions(&file));
        let own = Style::of(&file);
        let quotes_terminals =
            own.quotes_terminals || self.has_tokens || self.format == super::EBNF && !own.glued;
        let style = Style {
            glued: own.glued && !quotes_terminals,
            quotes_terminals,
            quote: own.quote,
            ..Style::default()
        };
        let place = |it: &super::Alternative<'_>| Place {
            head: self.sheet.span(it.head_source),
            item: self.sheet.span(it.source),
        };
        Ok(Translation {
            format: self.format,
            places: self.alternatives.iter().map(place).collect(),
            style,
            model: file.model().clone(),
            extras: self.header.extras,
        })
    }

    /// The draft has one line for each alternative, and then its directives.
    fn parse(&self, start: Option<&str>, terminals: &[String]) -> Result<File, Remark> {
        let mut text: String = self
            .alternatives
            .iter()
            .map(|it| format!("{} -> {}\n", it.head, one_line(&it.body)))
            .collect();
        text.extend(start.map(|start| format!("%start {start}\n")));
        text += if self.has_tokens || self.has_words() { "%symbols words\n" } else { "" };
        // `Terminals: ab` may list two.
        let is_string = |name: &str| {
            terminals.len() == 1
                && !self
                    .alternatives
                    .iter()
                    .any(|it| it.body.split(' ').any(|word| word == name && it.body != name))
        };
        let terminals = terminals.iter().filter(|it| {
            !lex::spells_epsilon(it)
                && (lex::is_one_char(it) || !is_string(it) || !self.is_compact())
        });
        text.extend(
            terminals.filter_map(|name| Some(format!("%terminals {}\n", lex::quote(name, '\'')?))),
        );
        let variables = given(&self.header.lists, Field::Variables).into_iter().flatten();
        text.extend(variables.map(|name| format!("%variables {name}\n")));
        let file = File::parse(Kind::Grammar, &text);
        let place = |span: Span| match self
            .alternatives
            .get(lex::line_number(&text, span.start) - 1)
        {
            Some(alternative) => self.sheet.span(alternative.source),
            None => {
                self.header.lists.first().map_or(Span::default(), |list| self.sheet.span(list.line))
            }
        };
        if let Some(error) = file.errors().first() {
            return Err(Remark::new(place(error.span), &error.message));
        }
        // A comment or a joined line would mean that part of a body was lost.
        let lost = file
            .comments()
            .chain(
                file.statements()
                    .filter(|it| it.items.len() != 1 || it.span.of(&text).contains('\n'))
                    .map(|it| it.span),
            )
            .next();
        match lost {
            Some(span) => Err(Remark::new(
                place(span),
                "this alternative cannot be told from a comment or from several. Quote its terminals, as in `S -> 'a' '#'`",
            )),
            None => Ok(file),
        }
    }

    /// Most heads are words, and blanks stand between them.
    fn has_words(&self) -> bool {
        let words = self.alternatives.iter().filter(|it| is_word(it.head_source)).count();
        words * 2 > self.alternatives.len()
            && self.alternatives.iter().any(|it| it.body.contains(' '))
    }

    fn is_compact(&self) -> bool {
        self.alternatives.iter().all(|it| lex::is_letter_like(it.head_source))
    }

    /// The undefined variables that are a lexer's tokens: in yacc all of them, and elsewhere those
    /// in capitals, if the heads are not.
    fn tokens(&self, file: &File) -> Vec<String> {
        let variables = &grammar(file).variables;
        let is_capitals = |name: &str| {
            name.chars().count() > 1
                && !name.contains(char::is_lowercase)
                && !lex::is_letter_like(name)
                && !name.starts_with('<')
        };
        let names = || variables.iter().map(|(_, name)| name);
        let defined = file.reading.defined_variables;
        let stand_out = file.reading.splitting == Splitting::Words
            && names().take(defined).filter(|it| is_capitals(it)).count() * 2 < defined;
        let is_start = |name: &str| name == &variables[grammar(file).start];
        let tokens = names()
            .skip(defined)
            .filter(|it| !is_start(it) && (self.has_tokens || stand_out && is_capitals(it)));
        tokens.map(str::to_owned).collect()
    }
}

pub(in crate::foreign) fn is_word(head: &str) -> bool {
    !lex::is_letter_like(head) && head.chars().count() > 2 && !head.starts_with('<')
}

fn grammar(file: &File) -> &Grammar {
    match file.model() {
        Model::Grammar(grammar) => grammar,
        Model::Pda(_) => unreachable!("a draft is parsed as a grammar"),
    }
}

/// In a compact grammar, the first rule whose head is like `aB` or `CB`: spelled by other symbols.
pub(in crate::foreign) fn context_sensitive(file: &File) -> Option<usize> {
    /// Such grammars are written by hand.
    const MOST_RULES: usize = 200;
    let Model::Grammar(grammar) = file.model() else { return None };
    let letters = |name: &str| -> Vec<String> { name.chars().map(String::from).collect() };
    let is_spelled = |head: &str| {
        let is_capital = |letter: &String| letter.starts_with(char::is_uppercase);
        let is_variable =
            |letter: &String| is_capital(letter) && grammar.variables.get(letter).is_some();
        let starts_small = head.starts_with(|c: char| c.is_lowercase() || c.is_ascii_digit());
        (2..=4).contains(&head.len())
            && head.bytes().all(|b| b.is_ascii_alphanumeric())
            && (starts_small && letters(head).iter().any(is_capital)
                || letters(head).iter().all(is_variable))
    };
    if grammar.rule_count() > MOST_RULES || !lex::is_one_char(&grammar.variables[grammar.start]) {
        return None;
    }
    let (first, _) = grammar.rules().find(|(_, rule)| is_spelled(&grammar.variables[rule.head]))?;
    let head = file.statement_of(first.index()).first.span;
    let declares = |line: crate::PlacedDirective| {
        line.directive == Directive::Variables
            && line.arguments.iter().any(|&it| file.slice(it) == file.slice(head))
    };
    let is_compact = (0..grammar.rule_count())
        .all(|item| !file.slice(file.item(item).span).contains([' ', '\'', '"']));
    (is_compact && !file.directives().any(declares)).then_some(first.index())
}
