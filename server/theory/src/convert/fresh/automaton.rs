//! New states and stack symbols.

use rustc_hash::FxHashSet;

use crate::{Limit, Pda, StackSymbol, State};

/// Adds the state `name`, or else `name2`, `name3` and so on.
pub fn state(pda: &mut Pda, name: &str) -> State {
    let (mut free, mut number) = (name.to_owned(), 1);
    while pda.states.get(&free).is_some() {
        number += 1;
        free = format!("{name}{number}");
    }
    pda.states.intern(&free)
}

/// Adds `q5`, `q6` and so on to an automaton whose highest such state is `q4`.
pub struct NumberedStates {
    last: u64,
}

impl NumberedStates {
    pub fn new(pda: &Pda) -> NumberedStates {
        let number =
            |name: &str| name.strip_prefix('q')?.trim_start_matches('_').parse::<u32>().ok();
        let last = pda.states.iter().filter_map(|(_, name)| number(name)).max();
        NumberedStates { last: last.map_or(0, u64::from) }
    }

    pub fn add(&mut self, pda: &mut Pda) -> State {
        self.last += 1;
        state(pda, &format!("q{}", self.last))
    }
}

/// Adds a symbol for the bottom of the stack.
pub fn marker(pda: &mut Pda) -> Result<StackSymbol, Limit> {
    stack_symbol(pda, "$⊥@Z")
}

/// Adds a symbol to push and pop at once.
pub fn dummy(pda: &mut Pda) -> Result<StackSymbol, Limit> {
    stack_symbol(pda, "D")
}

/// One character that is in no stack symbol's name, since stack strings are written without blanks.
fn stack_symbol(pda: &mut Pda, preferred: &str) -> Result<StackSymbol, Limit> {
    let taken: FxHashSet<char> =
        pda.stack_symbols.iter().flat_map(|(_, name)| name.chars()).collect();
    // Some courses write E or Λ for ε.
    let letters = ('F'..='Z').chain('A'..='D').chain("ΓΔΘΞΠΦΨΩ".chars()).chain('一'..='龥');
    let free = preferred.chars().chain(letters.clone()).find(|letter| !taken.contains(letter));
    let refusal = || Limit::Size { what: "characters in stack symbols", most: letters.count() };
    Ok(pda.stack_symbols.intern(&free.ok_or_else(refusal)?.to_string()))
}
