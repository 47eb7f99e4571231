//! An informal file's parts: its prose, its header, and all other lines.

use super::labels::{self, Field, Label};
use super::{lines, prose::Judge};
use crate::foreign::prelude::*;

#[derive(Clone, Default)]
pub(super) struct Sections<'a> {
    pub(super) lists: Vec<Listing<'a>>,
    /// The rules or transitions, and any header lines without a label.
    pub(super) rest: Vec<Run<'a>>,
    pub(super) sentences: Vec<Run<'a>>,
    /// The names in a tuple such as `(V, Σ, R, S)`.
    pub(super) legend: Vec<&'a str>,
    /// The file has one of cfl's directives, so it has no header lines without a label.
    pub(super) has_directives: bool,
    in_braces: bool,
}

/// What a header line lists.
#[derive(Clone)]
pub(super) struct Listing<'a> {
    pub(super) field: Field,
    /// Empty for a line without a label.
    pub(super) key: &'a str,
    pub(super) line: Run<'a>,
    pub(super) values: Vec<&'a str>,
}

/// What only the reader of grammars, or that of automata, can tell.
pub(super) trait Items {
    /// Whether `line` is this label, and not a rule or a transition that starts with the same word.
    fn is_label(&self, label: &Label<'_>, line: Run<'_>, next: Run<'_>, judge: &Judge<'_>) -> bool;
    /// Whether `line` is a rule or a transition, and not more of the list above it.
    fn ends_list(&self, line: Run<'_>, list: &Listing<'_>) -> bool;
}

impl<'a> Sections<'a> {
    pub(super) fn of(
        all: &[Run<'a>],
        judge: &Judge,
        items: &dyn Items,
        ledger: &mut Ledger,
    ) -> Result<Self> {
        let lines = || all.iter().copied().zip(all.iter().copied().skip(1).chain([&[][..]]));
        let is_label = |it: &Label<'_>, line, next| {
            declares(it, line, judge) && items.is_label(it, line, next, judge)
        };
        let labels =
            lines().map(|(line, next)| labels::label(line).filter(|it| is_label(it, line, next)));
        let (labels, mut this, mut is_open) = (labels.collect_vec(), Sections::default(), false);
        let is_labelled = labels.iter().flatten().any(|label| label.field == Field::Body);
        let is_aside = |it: &Listing<'_>| {
            it.field == Field::Aside || it.field == Field::Unknown && it.key.contains(lex::is_blank)
        };
        for ((line, next), label) in lines().zip(labels) {
            this.has_directives |= line[0].is("%");
            let at_top = this.rest.is_empty() && this.lists.iter().take(16).all(is_aside);
            let may_be_title = at_top && !line.starts("NAME :") && !line.starts("NAME =");
            let open = this.lists.last_mut().filter(|_| is_open && !judge.is_sentence(line, false));
            let goes_on = |it: &Listing<'_>| {
                is_labelled && it.field != Field::Unknown && !line.starts("δ (")
                    || !items.ends_list(line, it)
            };
            let is_section = line.starts("[ NAME … ] END") && line.atoms().count() < 4;
            if lines::is_layout(line) {
                ledger.enter(line, Role::Markup);
                is_open &= line.len() > 3 && open.is_some_and(|list| list.values.is_empty());
                this.in_braces &= !line[0].is("}");
            } else if lines::tuple(line).is_some() {
                is_open = false;
                this.add_unlabelled(line, ledger);
            } else if let Some(label) = label {
                is_open = this.add_labelled(label, line, ledger);
            } else if is_section
                && line.atoms().all(|it| it.len() > 2 && !judge.is_symbol(it, line))
            {
                refuse!(
                    line.span(),
                    "cfl does not know what the section {} lists. It knows such as `[States]`, `[Start]` and `[Final]`",
                    code(line.text())
                );
            } else if let Some(list) = open.filter(|it| goes_on(it)) {
                let closes = line.ends_in("}") && list.line.has("{");
                list.values.extend(values(&line[..line.len() - usize::from(closes)]));
                ledger.enter(line, Role::Declaration);
            } else if judge.is_sentence(line, may_be_title) && !next.starts("|") {
                let what = if at_top { "a title" } else { "prose" };
                let clause = format!("{} is {what}, and is skipped", code(line.text()));
                ledger.assume_all((this.sentences.len() < 3).then_some(clause));
                ledger.remark(line);
                this.sentences.push(line);
            } else {
                is_open = false;
                this.add_items(line, ledger);
            }
        }
        // `Where:`
        let empty =
            this.lists.iter_mut().filter(|it| it.field == Field::Unknown && it.values.is_empty());
        empty
            .filter(|it| it.key.len() > 2 && !it.line.has("{"))
            .for_each(|it| it.field = Field::Aside);
        Ok(this)
    }

    /// Whether the list may go on below.
    fn add_labelled(&mut self, label: Label<'a>, line: Run<'a>, ledger: &mut Ledger) -> bool {
        let Label { field, key, value, .. } = label;
        if field == Field::Body
            || field == Field::Unknown && (value.text() == "{" || value.has(Arrow))
        {
            let start = line
                .iter()
                .position(|it| value.first().is_some_and(|first| first.index == it.index));
            let (line, items) = line.split_at(start.unwrap_or(line.len()));
            self.lists.push(Listing { field: Field::Body, key, line, values: Vec::new() });
            self.add_items(items, ledger);
            return false;
        }
        let opens = value.starts("{") && !value.has("}");
        self.lists.push(Listing { field, key, line, values: values(&value[usize::from(opens)..]) });
        field != Field::Aside && (value.is_empty() || opens)
    }

    /// Takes off the braces of `{S -> aA` … `A -> b}`.
    fn add_items(&mut self, line: Run<'a>, ledger: &mut Ledger) {
        let has_moves = line.starts("{ (") && line.atoms().count() > 4;
        let is_set = has_moves || line.starts("{ … ARROW") || line.starts("[ NAME ARROW");
        let (open, rest) = line.split_at(usize::from(is_set));
        let may_close = (self.in_braces || is_set) && rest.count("} ]") > rest.count("{ [");
        let end = rest.len() - usize::from(rest.ends_in(". ; ,"));
        let end = end.checked_sub(1).filter(|&at| may_close && rest[at].is("} ]"));
        self.in_braces = (self.in_braces || is_set) && end.is_none();
        let (items, close) =
            rest.split_at(if lines::is_layout(rest) { 0 } else { end.unwrap_or(rest.len()) });
        ledger.enter(open.iter().chain(close), Role::Markup);
        self.rest.extend((!items.is_empty()).then_some(items));
    }

    /// A header line without a label is one list, or a tuple of them.
    pub(super) fn add_unlabelled(&mut self, line: Run<'a>, ledger: &mut Ledger) {
        let list = |line| Listing { field: Field::Unknown, key: "", line, values: values(line) };
        let Some(mut parts) = lines::tuple(line) else { return self.lists.push(list(line)) };
        if !parts.iter().any(|part| part.starts("{")) {
            self.legend = parts.into_iter().map(Runs::text).collect();
            return ledger.remark(line);
        }
        let written = parts.extract_if(.., |it| it.starts("{ … ARROW")).collect_vec();
        written.iter().for_each(|rules| self.add_items(rules, ledger));
        // The rules' own name, and those of sets that other lines give.
        let rules = parts.iter().rposition(|it| List("δ Δ delta").has(it.text()));
        let rules =
            rules.or(parts.iter().position(|it| FUNCTIONS.has(it.text()) && it.text() != "T"));
        parts.drain(rules.map_or(0..0, |at| at..at + 1));
        parts.retain(|part| !List("Q K Σ Γ V F").has(part.text()));
        let is_listed =
            |at: Span| parts.iter().chain(&written).any(|part| part.span().contains(at));
        ledger.enter(line.iter().filter(|it| !is_listed(it.span)), Role::Declaration);
        self.lists.extend(parts.into_iter().map(list));
    }

    pub(super) fn all(&self, field: Field) -> impl Iterator<Item = &Listing<'a>> {
        self.lists.iter().filter(move |list| list.field == field)
    }

    pub(super) fn has(&self, fields: &[Field]) -> bool {
        self.lists.iter().any(|list| fields.contains(&list.field))
    }

    /// The values that `field` has in all lists. None if no list gives it.
    pub(super) fn given(&self, field: Field) -> Option<Vec<&'a str>> {
        self.has(&[field]).then(|| self.all(field).flat_map(|it| it.values.clone()).collect())
    }

    /// Whether known labels are several, and outnumber the others as they would in no settings file.
    pub(super) fn is_labelled(&self) -> bool {
        let known = self.lists.iter().filter(|it| it.field.is_structure() && !it.line[0].is("%"));
        known.count() * 2 > self.lists.len().max(2)
    }

    /// Enters the lists, once each has its field. What can have only one value must not have two.
    pub(super) fn settle(&mut self, ledger: &mut Ledger) -> Result<()> {
        for list in &self.lists {
            match list.field == Field::Aside && (list.values.is_empty() || !list.key.is_empty()) {
                true => ledger.remark(list.line),
                false => ledger.enter(list.line, Role::Declaration),
            }
            let accepts =
                [Field::Rejected, Field::Accepted].iter().position(|it| *it == list.field);
            let tests = accepts.map(|it| lines::tests(it == 1, list.values.iter().copied()));
            ledger.extras.footer.extend(tests.map(|it| (list.line.span(), it)));
        }
        for field in [Field::Start, Field::InitialStack] {
            let mut all = self.all(field).filter(|it| !it.values.is_empty());
            let Some(first) = all.next() else { continue };
            let adds = |it: &Listing<'_>| field == Field::Start && it.line[0].is("% -> →");
            all.find(|it| it.values != first.values && !adds(it))
                .map_or(Ok(()), |it| it.conflict(first))?;
        }
        let mut count = 0..;
        self.lists.retain(|it| it.field != Field::InitialStack || count.next() == Some(0));
        Ok(())
    }

    /// A sentence may say what `field` is in words that cfl does not follow. This refuses one that
    /// speaks of it and names some of `symbols`, but not the `assumed` ones.
    pub(super) fn check_prose(
        &self,
        field: Field,
        symbols: &Set,
        assumed: &[&str],
        example: &str,
    ) -> Result<()> {
        let asides = self.all(Field::Aside).filter(|it| !it.key.is_empty()).map(|it| &it.line);
        // A bare `Accept:` may be a heading among the transitions.
        let is_given = self.all(field).any(|it| !it.values.is_empty() || !it.line.ends_in(":"));
        for line in self
            .sentences
            .iter()
            .chain(asides.filter(|_| field == Field::Start))
            .filter(|_| !is_given)
        {
            let words = || line.atoms().map(|word| word.trim_end_matches('.'));
            let accepts = line.has("accepts") && line.has("state") || line.starts("… accepts in");
            let starts = line.starts("… begins in") || line.starts("… starts in");
            let speaks = if field == Field::Final { accepts } else { starts }
                || words().any(|it| labels::field(it) == Some(field));
            let differs =
                words().any(|it| symbols.contains(it)) && !words().any(|it| assumed.contains(&it));
            ensure!(
                !(speaks && differs),
                line.span(),
                "this sentence seems to declare something, but cfl cannot follow it. Write a line such as `{example}`"
            );
        }
        Ok(())
    }
}

impl Listing<'_> {
    /// `3`, which many formats put before three things.
    pub(super) fn count(&self) -> Option<usize> {
        self.values.iter().exactly_one().ok().filter(|_| self.key.is_empty())?.parse().ok()
    }

    /// `L = {aⁿbⁿ | n ≥ 0}`
    pub(super) fn may_be_language(&self) -> bool {
        let is_named = self.key.starts_with('L') || self.key.ends_with(" L");
        self.field == Field::Unknown && is_named && self.line.has("{")
    }

    pub(super) fn conflict(&self, earlier: &Listing<'_>) -> Result<()> {
        let [this, earlier] = [self, earlier].map(|it| code(it.line.text()));
        refuse!(self.line.span(), "{this} conflicts with the earlier {earlier}. Keep one of them")
    }
}

/// `The start state is p` declares, and `The start state is where it begins` does not.
fn declares(label: &Label<'_>, line: Run<'_>, judge: &Judge<'_>) -> bool {
    let is_long = label.key.contains(lex::is_blank) || line.words().count() > 3;
    let may_be_prose = !label.is_firm || label.field == Field::Unknown && is_long;
    let is_symbol = |it: &str| judge.is_symbol(it, line) || is_letter_like(it) || it == "empty";
    !(may_be_prose && label.field != Field::AcceptBy && judge.is_sentence(line, label.is_firm))
        || !label.value.is_empty() && values(label.value).into_iter().all(is_symbol)
}

/// `a b`, `a, b`, `{a, b}`, `[a b]` or `a and b`, without any quotes.
fn values<'a>(run: Run<'a>) -> Vec<&'a str> {
    let run =
        run.inside("{ [").filter(|it| !it.is_empty() || run[1].gap == Gap::None).unwrap_or(run);
    // In `( ) , x` the comma is a symbol.
    let is_symbol =
        run.count(",") == 1 && run.words().count() > 3 && run.words().any(|it| it.text() == ",");
    let words = run.words().flat_map(|word| word.split(|it| it.is(",") && !is_symbol));
    let mut words = words.map(Runs::text).collect_vec();
    if matches!(words[..], [_, .., "and", last] if is_letter_like(last)) {
        words.remove(words.len() - 2);
    }
    let words = words.into_iter().filter(|it| !matches!(*it, "" | "∅"));
    words.map(|word| lex::unquote(word).filter(|it| !it.is_empty()).unwrap_or(word)).collect()
}
