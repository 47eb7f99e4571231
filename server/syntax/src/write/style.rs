//! How a file writes things, so that what is added looks as if its author had typed it.

use rustc_hash::FxHashSet;

use crate::{File, Kind, Meaning, Placed, Role, Shape, Span, Splitting, lex};

/// A file's habits show in its first statements.
const SAMPLE: usize = 2000;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Style {
    /// With the blanks around it.
    pub arrow: String,
    /// With the blanks around it.
    pub bar: String,
    /// Empty in a file that writes nothing for ε.
    pub epsilon: String,
    /// Symbols stand together, as in `aSb`.
    pub glued: bool,
    pub quote: char,
    pub quotes_terminals: bool,
    /// Each alternative has a line, with its head.
    pub rule_a_line: bool,
    /// The width that heads are padded to, in a file whose arrows line up.
    pub head_width: usize,
    pub line_ending: String,
}

impl Default for Style {
    fn default() -> Style {
        Style {
            arrow: " -> ".to_owned(),
            bar: " | ".to_owned(),
            epsilon: "ε".to_owned(),
            glued: false,
            quote: '\'',
            quotes_terminals: false,
            rule_a_line: false,
            head_width: 0,
            line_ending: "\n".to_owned(),
        }
    }
}

impl Style {
    pub fn of(file: &File) -> Style {
        let (quotes_terminals, line_ending) =
            (file.reading.quotes_terminals, file.line_ending().to_owned());
        let mut style = Style { quotes_terminals, line_ending, ..Style::default() };
        let statements: Vec<Placed> = file
            .statements()
            .filter(|statement| !statement.items.is_empty())
            .take(SAMPLE)
            .collect();
        style.learn_symbols(file, &statements);
        if let Some(first) = statements
            .iter()
            .find(|statement| !matches!(statement.shape, Shape::Delta { .. } | Shape::Plain { .. }))
        {
            style.arrow = padded(file, file.item(first.items.start).delimiter);
        }
        if file.kind == Kind::Grammar {
            style.learn_rules(file, &statements);
        }
        style
    }

    /// What carries over to a file of the other kind: the arrow, ε and the line ends.
    pub fn portable(&self) -> Style {
        let epsilon = if lex::spells_epsilon(&self.epsilon) { &self.epsilon } else { "ε" };
        let arrow = self.arrow.trim().replace("::=", "->");
        Style {
            arrow: format!(" {arrow} "),
            epsilon: epsilon.to_owned(),
            line_ending: self.line_ending.clone(),
            quote: self.quote,
            ..Style::default()
        }
    }

    fn learn_symbols(&mut self, file: &File, statements: &[Placed]) {
        let (mut glued, mut spaced, mut epsilon, mut quote, mut bare_epsilon) =
            (0, 0, None, None, false);
        for item in statements.iter().flat_map(|statement| statement.items.clone()).take(SAMPLE * 4)
        {
            bare_epsilon |= file.item(item).span.is_empty();
            let mut previous: Option<crate::Occurrence> = None;
            for symbol in file
                .item_symbols(item)
                .filter(|symbol| !matches!(symbol.meaning, Meaning::State(_)))
            {
                let source = file.slice(symbol.span);
                if symbol.meaning == Meaning::Epsilon {
                    epsilon = epsilon
                        .or((symbol.span == symbol.word && symbol.role != Role::Body)
                            .then_some(source));
                } else if let Some(last) = previous.filter(|last| last.role == symbol.role) {
                    let gap = file.slice(Span::new(last.span.end, symbol.span.start));
                    glued += usize::from(gap.is_empty());
                    spaced += usize::from(!gap.is_empty() && gap.trim().is_empty());
                }
                quote = quote.or(lex::unquote(source)
                    .filter(|inner| !inner.contains(['\'', '"']))
                    .and(source.chars().next()));
                previous = Some(symbol);
            }
        }
        self.glued = glued >= spaced
            && (file.kind == Kind::Pda || file.reading.splitting == Splitting::Chars)
            && !self.quotes_terminals;
        self.quote = quote.unwrap_or(self.quote);
        let declared = file.reading.header.epsilons.first().map(|spelling| &**spelling);
        if let Some(epsilon) = epsilon.or(declared).or(bare_epsilon.then_some("")) {
            self.epsilon = epsilon.to_owned();
        }
    }

    fn learn_rules(&mut self, file: &File, statements: &[Placed]) {
        let later = statements
            .iter()
            .flat_map(|statement| statement.items.clone().skip(1))
            .map(|item| file.item(item));
        let starts_line =
            |at: usize| file.slice(Span::new(file.line_at(at).start, at)).trim().is_empty();
        let mut inner =
            later.filter(|item| !item.span.is_empty() && !starts_line(item.delimiter.start));
        match inner.next() {
            Some(item) => self.bar = padded(file, item.delimiter),
            None if !self.arrow.contains(' ') => self.bar = "|".to_owned(),
            None => {}
        }
        let mut heads = FxHashSet::default();
        let repeats = !statements.iter().all(|statement| heads.insert(statement.first.meaning));
        let with_bars = statements.iter().filter(|statement| statement.items.len() > 1).count();
        self.rule_a_line = repeats
            && with_bars * 10 < statements.len()
            && (with_bars == 0 || heads.len() * 2 < statements.len());
        let width = |end: usize, statement: &Placed| {
            file.slice(Span::new(statement.span.start, end)).chars().count()
        };
        let column =
            |statement: &Placed| width(file.item(statement.items.start).delimiter.start, statement);
        let columns: FxHashSet<usize> = statements.iter().map(column).collect();
        if let (1, Some(&column)) = (columns.len(), columns.iter().next())
            && statements
                .iter()
                .any(|statement| width(statement.first.span.end, statement) + 1 < column)
        {
            self.head_width = column - 1;
        }
    }
}

/// A delimiter, with one blank on each side where the file has any.
fn padded(file: &File, delimiter: Span) -> String {
    let line = file.line_at(delimiter.start);
    let before = file.slice(Span::new(line.start, delimiter.start)).ends_with(lex::is_blank);
    let after = file.slice(Span::new(delimiter.start, line.end))[delimiter.len()..]
        .chars()
        .next()
        .map_or(before, lex::is_blank);
    let pad = |blank: bool| if blank { " " } else { "" };
    [pad(before), file.slice(delimiter), pad(after)].concat()
}
