//! Finds rules that can reach themselves without consuming anything.
//!
//! A look-ahead lets only some symbols through, so a cycle only counts if one symbol can go all the way round.

use super::model::{Model, PartId, Pattern, PatternId};
use super::{Fault, SymbolSet};
use std::collections::HashSet;

/// A call that a part can make before it has consumed anything, and the next symbols on which it can.
struct LeadingCall {
    callee: PartId,
    call: PatternId,
    on: SymbolSet,
}

pub(super) fn find(model: &Model, faults: &mut Vec<Fault>) {
    let calls: Vec<Vec<LeadingCall>> = (model.parts.iter())
        .map(|part| {
            let mut calls = Vec::new();
            leading_calls(model, part.body, SymbolSet::full(model.symbols), &mut calls);
            calls
        })
        .collect();
    if cycles(&calls, |_| true).is_empty() {
        return;
    }
    let gates: HashSet<&SymbolSet> = calls.iter().flatten().map(|call| &call.on).collect();
    let (mut tried, mut reported) = (HashSet::new(), HashSet::new());
    for symbol in 0..model.symbols {
        if !tried.insert(gates.iter().map(|gate| gate.contains(symbol)).collect::<Vec<_>>()) {
            continue;
        }
        for cycle in cycles(&calls, |call| call.on.contains(symbol)) {
            let fresh = cycle.iter().all(|call| !reported.contains(&model.parts[call.callee].kind));
            if fresh {
                reported.extend(cycle.iter().map(|call| model.parts[call.callee].kind));
                faults
                    .push(Fault::LeftRecursion { cycle: cycle.iter().map(|call| model.origins[call.call]).collect() });
            }
        }
    }
}

fn leading_calls(model: &Model, id: PatternId, mut on: SymbolSet, calls: &mut Vec<LeadingCall>) {
    let mut in_order = |items: &[PatternId]| {
        for &item in items {
            if on.is_empty() {
                break;
            }
            leading_calls(model, item, on.clone(), calls);
            on = on.and(&model.facts[item].still);
        }
    };
    match model.patterns[id] {
        Pattern::Call(callee) => calls.push(LeadingCall { callee, call: id, on }),
        Pattern::Sequence(ref items) => in_order(items),
        Pattern::Separated { item, separator, .. } => in_order(&[item, separator]),
        Pattern::Choice(ref options) | Pattern::Ordered(ref options) => {
            options.iter().for_each(|&option| leading_calls(model, option, on.clone(), calls));
        }
        Pattern::Repeat { max: Some(0), .. } => {}
        Pattern::Repeat { body, .. } | Pattern::Check { body, behind: false, .. } => in_order(&[body]),
        ref pattern => in_order(pattern.wrapped().as_slice()),
    }
}

/// Cycles that share no part. If there is a cycle, at least one is found.
fn cycles(calls: &[Vec<LeadingCall>], open: impl Fn(&LeadingCall) -> bool) -> Vec<Vec<&LeadingCall>> {
    #[derive(Clone, Copy, PartialEq)]
    enum Visit {
        Ahead,
        OnPath(usize),
        Done,
    }
    let (mut found, mut visits) = (Vec::new(), vec![Visit::Ahead; calls.len()]);
    for root in 0..calls.len() {
        if visits[root] != Visit::Ahead {
            continue;
        }
        visits[root] = Visit::OnPath(0);
        // Each step is a part and the number of its calls that have been followed.
        let mut path = vec![(root, 0)];
        // Steps below this one may be in a cycle that has been found.
        let mut unclaimed = 0;
        while let Some((part, followed)) = path.last_mut() {
            let Some(call) = calls[*part].get(*followed) else {
                visits[*part] = Visit::Done;
                path.pop();
                unclaimed = unclaimed.min(path.len());
                continue;
            };
            *followed += 1;
            match visits[call.callee] {
                _ if !open(call) => {}
                Visit::Ahead => {
                    visits[call.callee] = Visit::OnPath(path.len());
                    path.push((call.callee, 0));
                }
                Visit::OnPath(start) if start >= unclaimed => {
                    found.push(path[start..].iter().map(|&(part, followed)| &calls[part][followed - 1]).collect());
                    unclaimed = path.len();
                }
                _ => {}
            }
        }
    }
    found
}
