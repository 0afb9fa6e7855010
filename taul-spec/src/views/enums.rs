//! Keeps enums that hold enums finite, and shallow enough for the compiler.
//!
//! A variant holds a node's only child in the node's place. Where that would go round in a circle or too deep, it
//! holds a struct for the node instead.

use super::{Body, ViewId, Views};

const MAX_NESTING: usize = 8;

pub(super) fn bound_nesting(views: &mut Views) {
    // Circles go first, since every enum that leads into one is too deep until it is broken.
    for breaks_circles in [true, false] {
        for owner in 0..views.all.len() {
            for index in 0..views.all[owner].body.variants().len() {
                let variant = views.all[owner].body.variants()[index].1;
                let Body::Only(kind, slot) = &views.all[variant].body else { continue };
                let below = || levels(views, slot.view).take(MAX_NESTING);
                let is_bad = match breaks_circles {
                    true => below().any(|level| level.contains(&owner)),
                    false => below().count() == MAX_NESTING,
                };
                if is_bad {
                    let body = Body::Struct { kind: *kind, first: slot.keys.clone(), slots: vec![slot.clone()] };
                    views.all[variant].body = body;
                }
            }
        }
    }
}

/// `view` if it is an enum, then the enums that it holds, then those that they hold, and so on.
fn levels(views: &Views, view: ViewId) -> impl Iterator<Item = Vec<ViewId>> {
    let enums = |mut level: Vec<ViewId>| {
        level.retain(|&view| matches!(views.all[view].body, Body::Enum(_)));
        level.sort_unstable();
        level.dedup();
        (!level.is_empty()).then_some(level)
    };
    let first = enums(vec![view]);
    std::iter::successors(first, move |level| {
        let variants = level.iter().flat_map(|&view| views.all[view].body.variants());
        enums(variants.map(|&(_, variant)| views.held(variant)).collect())
    })
}
