//! Works out the parser's moves, by running its program from each state on sets of tokens.

use super::trace::Trace;
use crate::analysis::SymbolSet;
use std::collections::HashMap;
use std::rc::Rc;
use taul_rt::tables::{Action, MAX_MOVE, Move, MoveTable, Op, Pc, Program, Row, Tag, Then, TokenInfo};

/// Moves run through the rules that they call, unless that takes more steps in all than this. Then they hand over.
const FLAT_ACTIONS: usize = 600;
/// A rule is worth handing over to if it has this many moves.
const SHARED_MOVES: usize = 3;
/// Past these bounds the remaining states get no moves, and the engine's careful path runs them.
const MAX_CELLS: usize = 1 << 24;
const MAX_ACTIONS: usize = 1 << 20;
/// Each move holds a set of tokens until it is packed.
const MAX_SET_BITS: usize = 1 << 29;
const MAX_STEPS: usize = 1_000;
/// Where the tokens go that do not fit.
const FAILED: Pc = Program::NONE;

#[derive(Clone, PartialEq, Eq, Hash)]
struct Plan {
    actions: Vec<Action>,
    shift: Option<Tag>,
    then: Then,
    /// How many steps it takes before the token is consumed, with those of the moves it hands over to.
    steps: usize,
}

impl Plan {
    fn own_steps(&self) -> usize {
        self.actions.len() + usize::from(self.shift.is_some())
    }
}

/// The moves of one state, each with its tokens.
type Plans = Rc<Vec<(Plan, SymbolSet)>>;

struct Planner<'a> {
    program: &'a Program,
    /// The tokens that a move may be for, and those of them that are soft keywords.
    tokens: SymbolSet,
    soft: SymbolSet,
    hands_over: bool,
    /// Whether the program has attempts, to which a failure means more than a stop.
    attempts: bool,
    /// By state.
    rows: Vec<Option<Plans>>,
    row_count: usize,
    wanted: Vec<Pc>,
    actions: usize,
}

pub(super) fn build(program: &Program, starts: &[Pc], tokens: &[TokenInfo]) -> MoveTable {
    let having = |test: fn(&TokenInfo) -> bool| {
        SymbolSet::of(tokens.len(), (0..tokens.len()).filter(|&kind| test(&tokens[kind])))
    };
    let max_rows = MAX_CELLS / tokens.len();
    let attempts = program.ops.iter().any(|op| matches!(op, Op::Choose { .. } | Op::Check { .. }));
    let plan = |hands_over, budget| {
        let (tokens, soft) = (having(|token| !token.careful && !token.skip), having(|token| token.soft != 0));
        let wanted = starts.iter().rev().copied().collect();
        let mut planner = Planner {
            program,
            tokens,
            soft,
            hands_over,
            attempts,
            rows: vec![None; program.ops.len()],
            row_count: 0,
            wanted,
            actions: 0,
        };
        while planner.actions <= budget
            && planner.row_count <= max_rows
            && let Some(state) = planner.wanted.pop()
        {
            planner.row(state, 0);
        }
        planner
    };
    let planner = Some(plan(false, FLAT_ACTIONS)).filter(|planner| planner.actions <= FLAT_ACTIONS);
    pack(&planner.unwrap_or_else(|| plan(true, MAX_ACTIONS.min(MAX_SET_BITS / tokens.len()))).rows, tokens.len())
}

impl Planner<'_> {
    fn row(&mut self, state: Pc, depth: usize) -> Plans {
        if let Some(row) = &self.rows[state as usize] {
            return row.clone();
        }
        let (mut plans, mut places) = (Vec::<(Plan, SymbolSet)>::new(), HashMap::new());
        let mut pending = vec![(state, self.tokens.clone(), Trace::default())];
        while let Some((pc, tokens, trace)) = pending.pop() {
            let Some((plan, mut tokens)) = self.follow(pc, tokens, trace, &mut pending, depth) else { continue };
            if plan.shift.is_none() && !matches!(plan.then, Then::Goto(_)) {
                // Whether a soft keyword is one here depends on the whole stack.
                tokens = tokens.minus(&self.soft);
            }
            self.actions += plan.own_steps();
            let place = *places.entry(plan.clone()).or_insert(plans.len());
            match plans.get_mut(place) {
                Some((_, known)) => known.add(&tokens),
                None => plans.push((plan, tokens)),
            }
        }
        plans.retain(|(_, tokens)| !tokens.is_empty());
        let row = Rc::new(plans);
        (self.rows[state as usize], self.row_count) = (Some(row.clone()), self.row_count + 1);
        row
    }

    /// Follows some of `tokens` to the end of their move, and leaves the others in `pending`.
    fn follow(
        &mut self,
        mut pc: Pc,
        mut tokens: SymbolSet,
        mut trace: Trace,
        pending: &mut Vec<(Pc, SymbolSet, Trace)>,
        depth: usize,
    ) -> Option<(Plan, SymbolSet)> {
        if pc == FAILED {
            return self.end(trace, Then::Fail, 0).map(|plan| (plan, tokens));
        }
        for _ in 0..MAX_STEPS {
            let op = self.program.op(pc);
            let goes_on = matches!(op, Op::Leave | Op::Return | Op::Rename { .. } | Op::Decide { .. });
            if trace.has_shifted() && !goes_on {
                return self.end(trace, Then::Goto(pc), 0).map(|plan| (plan, tokens));
            }
            if tokens.is_empty() || trace.steps() + 2 >= MAX_MOVE {
                break;
            }
            pc = match op {
                Op::Shift { set, next, .. } | Op::Expect { set, next } => {
                    let mut misfits = tokens.clone();
                    misfits.keep(self.program.set(set), false);
                    tokens.keep(self.program.set(set), true);
                    if self.attempts && !trace.has_committed && !misfits.is_empty() {
                        pending.push((FAILED, misfits, Trace::default()));
                    }
                    if let Op::Shift { tag, .. } = op {
                        trace.shift = Some(tag);
                    }
                    next
                }
                Op::Branch { set, then, otherwise } => {
                    let mut others = tokens.clone();
                    others.keep(self.program.set(set), false);
                    tokens.keep(self.program.set(set), true);
                    if tokens.is_empty() {
                        (pc, tokens) = (otherwise, others);
                        continue;
                    }
                    pending.extend((!others.is_empty()).then(|| (otherwise, others, trace.clone())));
                    then
                }
                Op::Enter { entry, next, .. } | Op::Call { entry, next } | Op::Commit { entry, next } => {
                    if self.attempts && matches!(op, Op::Commit { .. }) {
                        trace.commit();
                    }
                    trace.call(if let Op::Enter { tag, .. } = op { Some(tag) } else { None }, next);
                    if let Some((sure, steps)) = self.handover(entry, &tokens, trace.steps(), depth) {
                        pending.push((entry, tokens.minus(&sure), trace.clone()));
                        return self.end(trace, Then::Goto(entry), steps).map(|plan| (plan, sure));
                    }
                    entry
                }
                Op::Leave | Op::Return => match trace.finish_call() {
                    Some(next) => next,
                    None => {
                        let then = if op == Op::Leave { Then::Leave } else { Then::Return };
                        return self.end(trace, then, 0).map(|plan| (plan, tokens));
                    }
                },
                Op::Rename { kind, next } => {
                    trace.rename(kind);
                    next
                }
                Op::Decide { next } => {
                    trace.decide();
                    next
                }
                Op::Wrap { operand, next } if trace.wrap(operand) => next,
                _ => {
                    self.wanted.extend(op.next().into_iter().chain(trace.returns()));
                    match op {
                        Op::Choose { first, count, fallback, .. } => {
                            self.wanted.extend(self.program.candidates(first, count));
                            self.wanted.extend((fallback != Program::NONE).then_some(fallback));
                        }
                        Op::Check { entry, behind: 0, .. } => self.wanted.push(entry),
                        _ => return None,
                    }
                    // An attempt pushes one more frame.
                    return self.end(trace, Then::Attempt(pc), 1).map(|plan| (plan, tokens));
                }
            };
        }
        if !tokens.is_empty() {
            self.wanted.extend(trace.returns().chain([pc]));
        }
        None
    }

    /// Those of `tokens` that the moves of `entry` are sure to consume, and the most steps that they take.
    fn handover(&mut self, entry: Pc, tokens: &SymbolSet, steps: usize, depth: usize) -> Option<(SymbolSet, usize)> {
        let row = (self.hands_over && depth < MAX_MOVE).then(|| self.row(entry, depth + 1))?;
        let is_sure =
            |plan: &Plan| (plan.shift.is_some() || matches!(plan.then, Then::Goto(_))) && steps + plan.steps < MAX_MOVE;
        let sure: Vec<_> = row.iter().filter(|(plan, own)| is_sure(plan) && own.meets(tokens)).collect();
        let longest = sure.iter().map(|(plan, _)| plan.steps).max()?;
        let all = sure.iter().fold(tokens.minus(tokens), |all, (_, own)| all.or(own));
        (sure.len() >= SHARED_MOVES || longest >= 2 * SHARED_MOVES).then(|| (all.and(tokens), longest))
    }

    fn end(&mut self, trace: Trace, then: Then, later_steps: usize) -> Option<Plan> {
        self.wanted.extend(trace.returns());
        if let Then::Goto(state) = then {
            self.wanted.push(state);
        }
        let (shift, steps) = (trace.shift, trace.steps() + later_steps);
        Some(Plan { actions: trace.into_actions(later_steps > 0)?, shift, then, steps })
    }
}

fn pack(rows: &[Option<Plans>], tokens: usize) -> MoveTable {
    let mut packed = vec![Row::default().to_words(); rows.len()];
    let (mut cells, mut actions) = (Vec::new(), Vec::<Action>::new());
    let mut moves = vec![Move { first: 0, count: 0, shift: None, room: 0, then: Then::Stop }];
    let mut move_ids = HashMap::new();
    for (state, plans) in rows.iter().enumerate() {
        let Some(plans) = plans else { continue };
        let mut row = vec![0; tokens];
        let mut default = (0, tokens - plans.iter().map(|(_, tokens)| tokens.len()).sum::<usize>());
        for (plan, kinds) in plans.iter() {
            let goes_on = plan.shift.is_none() && matches!(plan.then, Then::Goto(_) | Then::Attempt(_));
            let room = if goes_on { plan.steps } else { plan.own_steps() } as u8;
            let id = *move_ids.entry((&plan.actions, plan.shift, plan.then, room)).or_insert_with(|| {
                let (first, count) = (actions.len() as u32, plan.actions.len() as u16);
                actions.extend(&plan.actions);
                moves.push(Move { first, count, shift: plan.shift, room, then: plan.then });
                moves.len() as u32 - 1
            });
            kinds.iter().for_each(|kind| row[kind] = id);
            default = if kinds.len() > default.1 { (id, kinds.len()) } else { default };
        }
        let low = row.iter().position(|&id| id != default.0).unwrap_or(0);
        let high = row.iter().rposition(|&id| id != default.0).map_or(0, |last| last + 1);
        let (first, count) = (cells.len() as u32, (high - low) as u16);
        packed[state] = Row { first, low: low as u16, count, default: default.0 }.to_words();
        cells.extend(row[low..high].iter().map(|id| id.to_le_bytes()));
    }
    let has_attempts = moves.iter().any(|chosen| matches!(chosen.then, Then::Attempt(_)));
    MoveTable { rows: packed.into(), cells: cells.into(), moves: moves.into(), actions: actions.into(), has_attempts }
}
