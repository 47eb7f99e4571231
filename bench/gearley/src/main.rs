//! Recognizes an expression from standard input, and prints the verdict and the seconds it took.

use std::time::Instant;

use cfg::earley::Grammar;
use gearley::forest::NullForest;
use gearley::grammar::InternalGrammar;
use gearley::recognizer::Recognizer;

fn main() -> std::io::Result<()> {
    let text = std::io::read_to_string(std::io::stdin())?;
    let started = Instant::now();
    let mut grammar = Grammar::new();
    let (sum, product, atom, plus, times, open, close, letter) = grammar.sym();
    grammar.rule(sum).rhs([sum, plus, product]).rhs([product]);
    grammar.rule(product).rhs([product, times, atom]).rhs([atom]);
    grammar.rule(atom).rhs([open, sum, close]).rhs([letter]);
    grammar.set_start(sum);
    let grammar = InternalGrammar::from_grammar(&grammar);
    let mut recognizer = Recognizer::new(&grammar, NullForest);
    let read_all = text.bytes().all(|byte| {
        let symbol = match byte {
            b'+' => plus,
            b'*' => times,
            b'(' => open,
            b')' => close,
            _ => letter,
        };
        recognizer.begin_earleme();
        recognizer.scan(symbol, ());
        recognizer.end_earleme()
    });
    let accepted = read_all && recognizer.is_finished();
    println!("{accepted} {}", started.elapsed().as_secs_f64());
    Ok(())
}
