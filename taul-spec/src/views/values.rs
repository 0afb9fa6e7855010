//! Decides which views get a value, and which of them have a type of value of their own.

use super::{Body, Count, Origin, Slot, ViewId, Views};
use crate::analysis::model::Model;
use std::collections::HashSet;

pub(super) fn assign(views: &mut Views, model: &Model) {
    let uses = count_uses(views, &entry_points(views, model));
    for view in (0..uses.len()).filter(|&view| uses[view] > 0) {
        views.all[view].value = Some(view);
    }
    for owner in (0..uses.len()).filter(|&view| uses[view] > 0) {
        let mut variants = views.all[owner].body.variants().to_vec();
        for (name, variant) in &mut variants {
            // A struct that only this enum holds needs no type of its own: its method gives the enum's value.
            let is_exclusive = match views.all[*variant].origin {
                Origin::Named => uses[*variant] == 1 && views.all[owner].origin != Origin::Choice,
                origin => origin == Origin::Alternative(owner),
            };
            if !is_exclusive {
                let slot = Slot {
                    name: name.clone(),
                    is_label: false,
                    keys: Vec::new(),
                    view: *variant,
                    count: Count::One(0),
                    is_telling: !views.is_literal(*variant),
                };
                let full_name = format!("{}_{name}", views.all[owner].name);
                *variant = views.add(full_name, Origin::Alternative(owner), Body::Alias(slot));
            }
            views.all[*variant].value = Some(owner);
        }
        if !variants.is_empty() {
            views.all[owner].body = Body::Enum(variants);
        }
    }
}

/// The first rule, and those that no other rule uses.
fn entry_points(views: &Views, model: &Model) -> Vec<ViewId> {
    let mut called = HashSet::new();
    for (part, callees) in model.parts.iter().zip(model.callees()) {
        called.extend(callees.into_iter().map(|callee| model.parts[callee].kind).filter(|&kind| kind != part.kind));
    }
    let is_unused = |&view: &ViewId| match views.all[view].origin {
        Origin::Rule { kind, .. } => !called.contains(&usize::from(kind)),
        _ => false,
    };
    (0..views.all.len()).filter(is_unused).chain(views.root).collect()
}

/// By view: in how many places a parse from one of `roots` needs its value.
fn count_uses(views: &Views, roots: &[ViewId]) -> Vec<usize> {
    let (mut uses, mut pending) = (vec![0; views.all.len()], roots.to_vec());
    while let Some(view) = pending.pop() {
        uses[view] += 1;
        if uses[view] == 1 {
            let body = &views.all[view].body;
            pending.extend(body.slots().iter().filter(|slot| slot.is_telling).map(|slot| slot.view));
            pending.extend(body.variants().iter().map(|&(_, variant)| variant));
        }
    }
    uses
}
