//! Splits the glyphs into classes that no lexer rule or literal tells apart, so that a set of glyphs is a few bits.

use super::SymbolSet;
use super::kinds::Kinds;
use crate::ir::{Expr, ExprId, Ir, Section};
use crate::unicode::{case_variants, property_ranges};
use std::collections::{BTreeSet, HashMap};

const SURROGATES: u32 = 0xd800;
const AFTER_SURROGATES: u32 = 0xe000;
const AFTER_GLYPHS: u32 = 0x11_0000;
/// The glyphs of a captured set this small get a class each, which lets the DFA remember the capture.
const SMALL_CAPTURED_SET: u32 = 4;

type Ranges = Vec<(char, char)>;

/// The classes of glyphs. Class 0 is the end of the input.
#[derive(Clone, Debug)]
pub(crate) struct Alphabet {
    /// The first glyph of each stretch, in order, and the stretch's class.
    pub(crate) stretches: Vec<(u32, usize)>,
    /// The number of classes.
    pub(crate) len: usize,
}

impl Alphabet {
    pub(crate) fn new(ir: &Ir, kinds: &Kinds) -> Alphabet {
        let sets = distinct_sets(ir, kinds);
        let mut starts = BTreeSet::from([0, SURROGATES, AFTER_SURROGATES]);
        starts.extend(sets.iter().flatten().flat_map(|&(low, high)| [low as u32, high as u32 + 1]));
        starts.remove(&SURROGATES);
        starts.remove(&AFTER_GLYPHS);
        let mut alphabet = Alphabet { stretches: starts.into_iter().map(|start| (start, 0)).collect(), len: 0 };

        // Each set splits every class into the part inside it and the part outside.
        let mut next_class = 1;
        for set in &sets {
            let (fresh, mut inside) = (next_class, HashMap::new());
            for &range in set {
                for index in alphabet.covered(range) {
                    let class = &mut alphabet.stretches[index].1;
                    if *class < fresh {
                        *class = *inside.entry(*class).or_insert_with(|| {
                            next_class += 1;
                            next_class - 1
                        });
                    }
                }
            }
        }
        let mut numbers = HashMap::new();
        for (_, class) in &mut alphabet.stretches {
            let next = numbers.len() + 1;
            *class = *numbers.entry(*class).or_insert(next);
        }
        alphabet.len = numbers.len() + 1;
        alphabet
    }

    fn stretch_of(&self, glyph: char) -> usize {
        self.stretches.partition_point(|&(start, _)| start <= glyph as u32) - 1
    }

    fn covered(&self, (low, high): (char, char)) -> std::ops::RangeInclusive<usize> {
        self.stretch_of(low)..=self.stretch_of(high)
    }

    pub(crate) fn class(&self, glyph: char) -> usize {
        self.stretches[self.stretch_of(glyph)].1
    }

    /// The classes of a set that the grammar holds.
    pub(crate) fn set(&self, ranges: &[(char, char)]) -> SymbolSet {
        let stretches = ranges.iter().flat_map(|&range| self.covered(range));
        SymbolSet::of(self.len, stretches.map(|index| self.stretches[index].1))
    }

    /// The classes that one glyph of a string matches.
    pub(crate) fn glyph(&self, glyph: char, any_case: bool) -> SymbolSet {
        self.set(&glyph_ranges(glyph, any_case))
    }

    /// The glyphs of some classes, as sorted ranges that do not touch.
    pub(crate) fn ranges(&self, classes: &SymbolSet) -> Ranges {
        let mut ranges: Ranges = Vec::new();
        let mut joins_last = false;
        for (index, &(start, class)) in self.stretches.iter().enumerate() {
            let after = self.stretches.get(index + 1).map_or(AFTER_GLYPHS, |next| next.0);
            let last = if after == AFTER_SURROGATES { SURROGATES - 1 } else { after - 1 };
            let (Some(low), Some(high)) = (char::from_u32(start), char::from_u32(last)) else { continue };
            match ranges.last_mut() {
                _ if !classes.contains(class) => {}
                Some(range) if joins_last => range.1 = high,
                _ => ranges.push((low, high)),
            }
            joins_last = classes.contains(class);
        }
        ranges
    }

    /// By class: whether it holds exactly one glyph.
    pub(crate) fn single_glyphs(&self) -> Vec<bool> {
        let mut sizes = vec![0; self.len];
        for (index, &(start, class)) in self.stretches.iter().enumerate() {
            sizes[class] += self.stretches.get(index + 1).map_or(AFTER_GLYPHS, |next| next.0) - start;
        }
        sizes.into_iter().map(|size| size == 1).collect()
    }
}

fn glyph_ranges(glyph: char, any_case: bool) -> Ranges {
    let glyphs = if any_case { case_variants(glyph) } else { vec![glyph] };
    glyphs.into_iter().map(|glyph| (glyph, glyph)).collect()
}

/// Every set of glyphs that a lexer rule or a literal tests for.
fn distinct_sets(ir: &Ir, kinds: &Kinds) -> BTreeSet<Ranges> {
    let mut glyphs = BTreeSet::new();
    let mut properties = BTreeSet::new();
    let mut sets = BTreeSet::new();
    for literal in &kinds.literals {
        glyphs.extend(literal.text.chars().map(|glyph| (glyph, literal.any_case)));
    }
    let lexer_rules = ir.rules().filter(|(_, rule)| rule.section != Section::Parser);
    let mut pending: Vec<(ExprId, bool)> = lexer_rules.map(|(_, rule)| (rule.body, false)).collect();
    while let Some((id, captured)) = pending.pop() {
        match &ir[id] {
            Expr::Text { text, any_case } => glyphs.extend(text.chars().map(|glyph| (glyph, *any_case))),
            Expr::Property(name) => properties.extend([name]),
            Expr::Charset(ranges) => {
                let size: u64 = ranges.iter().map(|&(low, high)| (high as u64).saturating_sub(low as u64) + 1).sum();
                if captured && size <= u64::from(SMALL_CAPTURED_SET) {
                    glyphs.extend(ranges.iter().flat_map(|&(low, high)| low..=high).map(|glyph| (glyph, false)));
                }
                sets.insert(ranges.clone());
            }
            expr => pending.extend(expr.children().map(|child| (child, captured || matches!(expr, Expr::Label(..))))),
        }
    }
    sets.extend(glyphs.into_iter().map(|(glyph, any_case)| glyph_ranges(glyph, any_case)));
    sets.extend(properties.into_iter().filter_map(|name| property_ranges(name)));
    sets
}
