//! Parsing many chunks at once, on several threads if they are worth it.

use std::panic::resume_unwind;
use std::sync::Arc;
use std::thread;

use super::parse;
use crate::{Kind, Parsed, Words};

/// Less text than this is parsed sooner than another thread is started for it.
pub(crate) const BYTES_A_THREAD: usize = 128 << 10;

/// The same as [`parse`] on each text in turn, but for the numbers that new words get.
pub fn parse_all(kind: Kind, texts: &[&str], words: &mut Words) -> Vec<Parsed> {
    let threads = match texts.iter().map(|text| text.len()).sum::<usize>() / BYTES_A_THREAD {
        0 | 1 => 1,
        most => thread::available_parallelism().map_or(1, |cores| cores.get().min(most)),
    };
    on_threads(threads, kind, texts, words)
}

/// Each further thread numbers words by itself, and its numbers are translated afterwards.
fn on_threads(threads: usize, kind: Kind, texts: &[&str], words: &mut Words) -> Vec<Parsed> {
    let in_turn = |share: &[&str], words: &mut Words| -> Vec<Parsed> {
        share.iter().map(|text| parse(kind, text, words)).collect()
    };
    let mut shares = texts.chunks(texts.len().div_ceil(threads).max(1));
    let first = shares.next().unwrap_or_default();
    thread::scope(|scope| {
        let start = |share| {
            let work = move || {
                let mut own = Words::default();
                (in_turn(share, &mut own), own)
            };
            (share, thread::Builder::new().spawn_scoped(scope, work))
        };
        let others: Vec<_> = shares.map(start).collect();
        let mut all = in_turn(first, words);
        for (share, thread) in others {
            let Ok(thread) = thread else {
                all.extend(in_turn(share, words));
                continue;
            };
            let (mut parsed, own) = thread.join().unwrap_or_else(|panic| resume_unwind(panic));
            let numbers = words.absorb(&own);
            parsed.iter_mut().for_each(|it| Arc::make_mut(&mut it.content).renumber(&numbers));
            all.extend(parsed);
        }
        all
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn any_number_of_threads_gives_what_one_gives() {
        let rules = ["S -> 'a' B | \"'a'\"\n", "B -> S c |\n%start B\n", "-> x\n", "C -> 'c' a\n"];
        let moves = ["p, a, X -> q, YX\n", "%final r\n", "q 'a' Y r ε\n", "δ(r, b, X) = (p, Z)\n"];
        for (kind, texts) in [(Kind::Grammar, rules), (Kind::Pda, moves)] {
            for threads in 2..6 {
                let mut words = Words::default();
                let together = on_threads(threads, kind, &texts, &mut words);
                let known = words.len();
                assert_eq!(together, on_threads(1, kind, &texts, &mut words));
                assert_eq!(words.len(), known);
            }
        }
    }
}
