//! Push-to-pop summaries, by saturation.
//!
//! A *level run* leaves the stack as it found it, and never looks into it. An *exit* is a point that
//! can pop. For each point p, exits(p) holds the exits that level runs from p reach. It is the least
//! solution of:
//!
//! - p ∈ exits(p), if p is an exit;
//! - exits(p) ⊇ exits(q), if p reads or skips to q;
//! - exits(p) ⊇ exits(r), if p pushes X to q, and some u ∈ exits(q) pops X to r.
//!
//! The last two give the edges p → q and p → r of the *level graph*.

use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::bit_set::{BitSet, BitSets, ones};
use super::lists::{Lists, bytes};
use super::steps::{Action, Point, Steps};
use super::sweep::{self, Sweep};
use crate::{Budget, Id, Limit, StackSymbol};

/// From this many exits on, looking up an answer is cheaper than finding it.
const MANY_EXITS: u32 = 32;

#[derive(Debug)]
pub(crate) struct Summaries {
    /// For each node of the level graph: the points, and then the hubs.
    exits: BitSets,
    level: Lists<u32>,
    ranks: Vec<u32>,
    pops: Pops,
}

impl Summaries {
    pub fn new(steps: &Steps, budget: &Budget) -> Result<Summaries, Limit> {
        budget.spend(24 * steps.point_count)?;
        let pops = Pops::new(steps);
        let ranks = sweep::ranks(steps);
        let points: Vec<usize> = (0..steps.point_count).filter(|&p| ranks[p] > 0).collect();
        let mut graph = Saturation {
            exits: BitSets::new(steps.point_count),
            edges: Vec::new(),
            last_edge_into: vec![NO_EDGE; steps.point_count],
            hubs: FxHashMap::default(),
            sweep: Sweep::successors_first(ranks),
            budget,
        };
        let mut pushes = Vec::new();
        for &p in &points {
            for step in &steps.from[p] {
                match step.action {
                    Action::Push(symbol) => pushes.push((step.to.index(), (p as u32, symbol))),
                    Action::Skip | Action::Read(_) => graph.link(p, step.to.index())?,
                }
            }
        }
        for (exit, point) in pops.points.iter().enumerate() {
            graph.exits.grow(point.index(), &BitSet::of(exit), budget)?;
            graph.sweep.push(point.index());
        }
        graph.saturate(&Lists::new(steps.point_count, pushes.into_iter()), &pops)?;

        let edges = graph.edges.iter().map(|edge| (edge.from as usize, edge.to));
        let level = Lists::new(graph.exits.len(), edges);
        Ok(Summaries { exits: graph.exits, level, ranks: graph.sweep.into_ranks(), pops })
    }

    pub fn exits(&self, point: Point) -> &BitSet {
        &self.exits[point.index()]
    }

    /// The point that has the number `exit`.
    pub fn exit(&self, exit: usize) -> Point {
        self.pops.points[exit]
    }

    /// With `symbol` on top at `point`: each exit from `least` on that can come to pop it, and where
    /// that pop leads.
    pub fn returns(
        &self,
        point: Point,
        symbol: StackSymbol,
        least: usize,
    ) -> impl Iterator<Item = (usize, Point)> {
        let exits = self.exits(point);
        self.pops.blocks(symbol, exits, least / 64).flat_map(move |block| {
            let skipped = least.saturating_sub(64 * block.word as usize);
            self.pops.returns(block, exits.word(block.word as usize) & u64::MAX << skipped)
        })
    }

    /// For each point, the symbols that runs from `begin` have on top there.
    pub fn tops(&self, steps: &Steps, budget: &Budget) -> Result<BitSets, Limit> {
        self.spread(steps, &BitSet::of(steps.bottom.index()), budget, |_, symbol, _, _, gained| {
            gained.insert(symbol.index());
            Ok(())
        })
    }

    /// For each point p, exits at which runs through p go on to accept if they get there by a level
    /// run. It has every such exit in exits(p), and may have some outside it.
    pub fn goals(&self, steps: &Steps, budget: &Budget) -> Result<BitSets, Limit> {
        let mut last = BitSet::default();
        self.returns(steps.root, steps.bottom, 0).for_each(|(exit, _)| _ = last.insert(exit));
        let mut known_blocks: FxHashMap<BitSet, FxHashMap<u32, u64>> = FxHashMap::default();
        let mut held = 0;
        self.spread(steps, &last, budget, |goals, symbol, to, known, gained| {
            // Those of a block's `exits` whose pop leads on to a goal.
            let leading_on = |block: &Block, exits: u64| {
                budget.spend(4 * (exits & block.mask).count_ones() as usize)?;
                let returns = self.pops.returns(block, exits);
                let good = returns.filter(|&(_, back)| self.exits(back).intersects(goals));
                Ok(good.fold(0, |found, (exit, _)| found | 1 << (exit % 64)))
            };
            let open = |block: &Block| {
                self.exits(to).word(block.word as usize)
                    & block.mask
                    & !known.word(block.word as usize)
            };
            let blocks = || self.pops.blocks(symbol, self.exits(to), 0);
            budget.spend(2 + self.exits(to).span().len())?;
            if blocks().map(|block| open(block).count_ones()).sum::<u32>() < MANY_EXITS {
                for block in blocks() {
                    gained.insert_word(block.word as usize, leading_on(block, open(block))?);
                }
                return Ok(());
            }
            // In a dense automaton many pushes have the same goals, so whole blocks are shared.
            let known_blocks = known_blocks.entry(goals.clone()).or_insert_with(|| {
                held += 128 + 8 * goals.span().len();
                FxHashMap::default()
            });
            for block in blocks().filter(|block| open(block) != 0) {
                let found = match known_blocks.entry(block.first) {
                    Entry::Occupied(entry) => *entry.get(),
                    Entry::Vacant(entry) => {
                        held += 32;
                        *entry.insert(leading_on(block, u64::MAX)?)
                    }
                };
                budget.spend(4)?;
                gained.insert_word(block.word as usize, found);
            }
            budget.hold(held)
        })
    }

    /// The least sets that begin with `at_root` and flow along the level graph. Across a push,
    /// `push(source's set, symbol, target, target's set, gained)` fills `gained`.
    fn spread(
        &self,
        steps: &Steps,
        at_root: &BitSet,
        budget: &Budget,
        mut push: impl FnMut(&BitSet, StackSymbol, Point, &BitSet, &mut BitSet) -> Result<(), Limit>,
    ) -> Result<BitSets, Limit> {
        let mut sets = BitSets::new(self.exits.len());
        let mut sweep = Sweep::predecessors_first(self.ranks.clone());
        if sets.grow(steps.root.index(), at_root, budget)? {
            sweep.push(steps.root.index());
        }
        let (mut set, mut gained) = (BitSet::default(), BitSet::default());
        while let Some(node) = sweep.pop() {
            budget.spend(Sweep::WORK)?;
            budget.hold(self.exits.bytes() + sets.bytes())?;
            set.assign(&sets[node]);
            for &to in &self.level[node] {
                if sets.grow(to as usize, &set, budget)? {
                    sweep.push(to as usize);
                }
            }
            if node < steps.point_count {
                for (symbol, to) in steps.pushes(Point::new(node)) {
                    gained.clear();
                    push(&set, symbol, to, &sets[to.index()], &mut gained)?;
                    if sets.grow(to.index(), &gained, budget)? {
                        sweep.push(to.index());
                    }
                }
            }
        }
        Ok(sets)
    }
}

const NO_EDGE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Edge {
    from: u32,
    to: u32,
    /// The edge before this one with the same `to`.
    previous: u32,
}

/// The level graph while it grows.
struct Saturation<'a> {
    exits: BitSets,
    edges: Vec<Edge>,
    last_edge_into: Vec<u32>,
    /// A hub is a node with edges to where some exits of one block lead. In a dense automaton many
    /// pushes have the same exits, and each then needs one edge in place of up to 64.
    hubs: FxHashMap<(u32, u64), usize>,
    sweep: Sweep,
    budget: &'a Budget<'a>,
}

impl Saturation<'_> {
    fn saturate(
        &mut self,
        pushes_into: &Lists<(u32, StackSymbol)>,
        pops: &Pops,
    ) -> Result<(), Limit> {
        let point_count = self.exits.len();
        // The exits whose pops have been matched with the pushes into each point.
        let mut matched = BitSets::new(point_count);
        let mut exits = BitSet::default();
        while let Some(node) = self.sweep.pop() {
            self.budget.spend(Sweep::WORK)?;
            self.budget.hold(self.exits.bytes() + matched.bytes() + 2 * bytes(&self.edges))?;
            exits.assign(&self.exits[node]);
            let mut next = self.last_edge_into[node];
            while let Some(&Edge { from, previous, .. }) = self.edges.get(next as usize) {
                if self.exits.grow(from as usize, &exits, self.budget)? {
                    self.sweep.push(from as usize);
                }
                next = previous;
            }
            if node >= point_count || pushes_into[node].is_empty() {
                continue;
            }
            for &(from, symbol) in &pushes_into[node] {
                for block in pops.blocks(symbol, &exits, 0) {
                    self.budget.spend(2)?;
                    let all = exits.word(block.word as usize) & block.mask;
                    let new = all & !matched[node].word(block.word as usize);
                    if new.count_ones() > 2 {
                        let hub = self.hub(block, all, pops)?;
                        self.link(from as usize, hub)?;
                    } else {
                        for (_, back) in pops.returns(block, new) {
                            self.link(from as usize, back.index())?;
                        }
                    }
                }
            }
            matched.grow(node, &exits, self.budget)?;
        }
        Ok(())
    }

    fn hub(&mut self, block: &Block, exits: u64, pops: &Pops) -> Result<usize, Limit> {
        self.budget.spend(8)?;
        if let Some(&hub) = self.hubs.get(&(block.first, exits)) {
            return Ok(hub);
        }
        let hub = self.exits.push();
        self.hubs.insert((block.first, exits), hub);
        self.last_edge_into.push(NO_EDGE);
        self.sweep.add_node(pops.returns(block, exits).map(|(_, back)| back.index()));
        for (_, back) in pops.returns(block, exits) {
            self.link(hub, back.index())?;
        }
        Ok(hub)
    }

    fn link(&mut self, from: usize, to: usize) -> Result<(), Limit> {
        let previous = std::mem::replace(&mut self.last_edge_into[to], self.edges.len() as u32);
        self.edges.push(Edge { from: from as u32, to: to as u32, previous });
        self.budget.spend(4)?;
        if self.exits.grow_by(from, to, self.budget)? {
            self.sweep.push(from);
        }
        Ok(())
    }
}

/// The pops by their symbol, laid out to be matched with a set of exits a word at a time.
#[derive(Debug)]
struct Pops {
    /// The exits, in the order of their numbers.
    points: Vec<Point>,
    blocks: Lists<Block>,
    targets: Vec<Point>,
}

/// The exits in one word that pop one symbol. Where they lead is in `targets`, from `first` on.
#[derive(Clone, Copy, Debug)]
struct Block {
    word: u32,
    first: u32,
    mask: u64,
}

impl Pops {
    fn new(steps: &Steps) -> Pops {
        let symbol_count = steps.bottom.index() + 1;
        let is_exit = |point: &Point| !steps.pops[point.index()].is_empty();
        let points: Vec<Point> = (0..steps.point_count).map(Point::new).filter(is_exit).collect();
        let pops = points.iter().enumerate().flat_map(|(exit, point)| {
            steps.pops[point.index()].iter().map(move |&(x, to)| (x.index(), (exit, to)))
        });
        let by_symbol = Lists::new(symbol_count, pops);
        let (mut blocks, mut targets) = (Vec::new(), Vec::new());
        for symbol in 0..symbol_count {
            for pops in by_symbol[symbol].chunk_by(|a, b| a.0 / 64 == b.0 / 64) {
                let mask = pops.iter().fold(0, |mask, (exit, _)| mask | 1 << (exit % 64));
                let (word, first) = ((pops[0].0 / 64) as u32, targets.len() as u32);
                blocks.push((symbol, Block { word, first, mask }));
                targets.extend(pops.iter().map(|pop| pop.1));
            }
        }
        Pops { points, blocks: Lists::new(symbol_count, blocks.into_iter()), targets }
    }

    /// The blocks of `symbol` that may meet `exits`, from the word `least` on.
    fn blocks(
        &self,
        symbol: StackSymbol,
        exits: &BitSet,
        least: usize,
    ) -> impl Iterator<Item = &Block> {
        let (blocks, span) = (&self.blocks[symbol.index()], exits.span());
        let first = blocks.partition_point(|block| (block.word as usize) < span.start.max(least));
        blocks[first..].iter().take_while(move |block| (block.word as usize) < span.end)
    }

    /// Each of `exits` that is in the block, and where it leads.
    #[inline]
    fn returns(&self, block: &Block, exits: u64) -> impl Iterator<Item = (usize, Point)> {
        ones(exits & block.mask).map(move |bit| {
            let before = (block.mask & !(u64::MAX << bit)).count_ones();
            (64 * block.word as usize + bit, self.targets[(block.first + before) as usize])
        })
    }
}
