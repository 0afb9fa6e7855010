//! Puts in order the records that were added out of place to keep each step of the parser constant in time.

use super::record::{Record, Tag};
use alloc::vec::Vec;

/// Makes closed nodes into a plain pre-order tree. Fields up to `labels` are labels.
pub(crate) fn arrange(records: &mut Vec<Record>, labels: usize) {
    if place_operands(records) {
        dissolve(records, labels);
    }
}

/// Moves each left operand's record in front of its children, and says whether any node is dissolved.
fn place_operands(records: &mut [Record]) -> bool {
    // Each with the index of its first child. Going backwards, a record only ever moves onto one that has been read.
    let mut operands: Vec<(Record, usize)> = Vec::new();
    let (mut free, mut has_dissolved) = (records.len(), false);
    for index in (0..records.len()).rev() {
        let mut record = records[index];
        has_dissolved |= record.is_dissolved();
        record.tag = record.tag.without(Tag::UNDECIDED);
        if record.tag.has(Tag::DISPLACED) {
            record.tag = record.tag.without(Tag::DISPLACED);
            operands.push((record, (index + 1).saturating_sub(record.size())));
        } else {
            free -= 1;
            records[free] = record;
        }
        while let Some((operand, _)) = operands.pop_if(|operand| operand.1 == index) {
            free -= 1;
            records[free] = operand;
        }
    }
    has_dissolved
}

/// Removes the dissolved nodes, and gives their children their field.
fn dissolve(records: &mut Vec<Record>, labels: usize) {
    /// An open node: where it ended, and its new index or, if it is dissolved, its tag.
    type Open = (usize, Result<usize, Tag>);
    let mut open: Vec<Open> = Vec::new();
    let mut kept = 0;
    for index in 0..records.len() {
        let mut record = records[index];
        if let Some(&(_, Err(parent))) = open.last() {
            let has_label = (1..=labels).contains(&usize::from(record.tag.field()));
            if parent.field() != 0 && !has_label {
                record.tag = record.tag.with_field(parent.field());
            }
            record.tag = record.tag.with(parent.0 & Tag::HIDDEN);
        }
        if !record.tag.has(Tag::TOKEN) {
            open.push((index + record.size(), if record.is_dissolved() { Err(record.tag) } else { Ok(kept) }));
        }
        if !record.is_dissolved() {
            records[kept] = record;
            kept += 1;
        }
        while let Some((_, node)) = open.pop_if(|node| node.0 <= index + 1) {
            if let Ok(node) = node {
                records[node].extent = (kept - node) as u32;
            }
        }
    }
    records.truncate(kept);
}
