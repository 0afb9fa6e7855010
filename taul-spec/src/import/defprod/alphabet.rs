//! Tokens for a grammar that has no lexer.
//!
//! Cutting the input into tokens must decide nothing for the parser. So a character is a token of its own, of a kind
//! that says which sets hold it, and a string is one token only if nothing else could match its first character.

use crate::import::draft::chars::CharSet;
use crate::import::draft::{Draft, Form, Id, NOWHERE, Place, RuleId};
use crate::ir::{Expr, Section};
use std::collections::{BTreeMap, BTreeSet};

/// Overlapping sets can cut the characters into ever more classes.
const MAX_CLASSES: usize = 500;

/// The strings and sets of parser rules, as nodes that are filled in once all are known.
#[derive(Default)]
pub(super) struct Alphabet {
    strings: BTreeMap<String, Vec<Id>>,
    sets: Vec<Set>,
}

struct Set {
    id: Id,
    chars: CharSet,
    /// What matches one of them in a lexer rule.
    matcher: Id,
    /// The rule that is just this set.
    rule: Option<RuleId>,
}

/// The characters that are in just these sets.
struct Class {
    chars: CharSet,
    sets: Vec<usize>,
}

impl Alphabet {
    pub(super) fn string(&mut self, draft: &mut Draft<'_>, text: &str, place: Place) -> Id {
        let id = draft.text(text, place);
        self.strings.entry(text.to_owned()).or_default().push(id);
        id
    }

    pub(super) fn set(&mut self, draft: &mut Draft<'_>, chars: CharSet, matcher: Id, rule: Option<RuleId>) -> Id {
        let id = draft.leaf(Expr::Token, draft.place(matcher));
        self.sets.push(Set { id, chars, matcher, rule });
        id
    }

    pub(super) fn define(mut self, draft: &mut Draft<'_>) {
        self.sets.sort_by_key(|set| draft.place(set.id).start);
        let Some(classes) = self.classes() else {
            let place = self.sets.last().map_or(NOWHERE, |set| draft.place(set.id));
            draft.untranslatable("a grammar with this many character types, or overlaps of them,", place);
            return;
        };
        let literals = self.split_strings(draft);
        let mut members: Vec<Vec<Form>> = self.sets.iter().map(|_| Vec::new()).collect();
        let literal_set = CharSet::of(literals.iter().copied());
        for (rank, class) in classes.iter().enumerate().filter(|(_, class)| !class.chars.minus(&literal_set).is_empty())
        {
            let token = self.token(draft, class, class.chars.and(&literal_set).is_empty());
            draft.rules[token].rank = rank;
            class.sets.iter().for_each(|&set| members[set].push(Form::Call(token)));
        }
        for (set, members) in self.sets.iter().zip(members) {
            let place = draft.place(set.id);
            let mut options: Vec<Id> = members.into_iter().map(|member| draft.add(member, place.clone())).collect();
            let held = literals.iter().filter(|&&glyph| set.chars.contains(glyph));
            options.extend(held.map(|glyph| draft.text(&glyph.to_string(), place.clone())));
            let either = match set.chars == CharSet::all() {
                true => draft.leaf(Expr::Token, place),
                false => draft.choice(options, place),
            };
            draft.replace(set.id, draft[either].clone());
        }
    }

    /// Those in the most sets come first, so that a lexer rule need not leave out the characters of earlier ones.
    fn classes(&self) -> Option<Vec<Class>> {
        let mut classes = vec![Class { chars: CharSet::all(), sets: Vec::new() }];
        for (index, set) in self.sets.iter().enumerate() {
            let halves = classes.into_iter().flat_map(|Class { chars, sets }| {
                let inside = Class { chars: chars.and(&set.chars), sets: [&sets[..], &[index]].concat() };
                [inside, Class { chars: chars.minus(&set.chars), sets }]
            });
            classes = halves.filter(|class| !class.chars.is_empty()).collect();
            (classes.len().max(index) <= MAX_CLASSES).then_some(())?;
        }
        classes.retain(|class| !class.sets.is_empty());
        classes.sort_by_key(|class| std::cmp::Reverse(class.sets.len()));
        Some(classes)
    }

    /// The lexer rule for a class. A character type that is just this class becomes that rule, if it `is_whole`.
    fn token(&self, draft: &mut Draft<'_>, class: &Class, is_whole: bool) -> RuleId {
        let sets = || class.sets.iter().map(|&index| &self.sets[index]);
        let common = sets().fold(CharSet::all(), |all, set| all.and(&set.chars));
        let smallest = sets().find(|set| set.chars == common);
        let body = match smallest {
            _ if class.chars.is_short() && common != CharSet::all() => draft.char_set(&class.chars, NOWHERE),
            Some(set) => set.matcher,
            None => {
                let mut items: Vec<Id> = sets().skip(1).map(|set| draft.check(set.matcher)).collect();
                items.extend(sets().next().map(|set| set.matcher));
                draft.sequence(items, NOWHERE)
            }
        };
        let own = sets().filter(|set| is_whole && set.chars == class.chars).find_map(|set| set.rule);
        let rule = own.unwrap_or_else(|| {
            let named = smallest.and_then(|set| set.rule).or(sets().find_map(|set| set.rule));
            let name = named.map_or("CHARACTER".to_owned(), |rule| draft.rules[rule].name.to_uppercase());
            draft.declare(&name, NOWHERE, Section::Lexer)
        });
        (draft.rules[rule].body, draft.rules[rule].section, draft.rules[rule].qualifier) = (body, Section::Lexer, None);
        rule
    }

    /// Spells out the strings that cannot be one token. Gives the characters that are literals.
    fn split_strings(&self, draft: &mut Draft<'_>) -> BTreeSet<char> {
        let in_sets = self.sets.iter().fold(CharSet::new(&[]), |all, set| all.or(&set.chars));
        let mut by_first: BTreeMap<char, Vec<&str>> = BTreeMap::new();
        for text in self.strings.keys() {
            text.chars().next().into_iter().for_each(|first| by_first.entry(first).or_default().push(text));
        }
        let is_contested = |first: char, texts: &[&str]| {
            in_sets.contains(first)
                || texts[0].len() == first.len_utf8()
                || texts.windows(2).any(|pair| pair[1].starts_with(pair[0]))
        };
        let mut pending: Vec<char> =
            by_first.keys().copied().filter(|first| is_contested(*first, &by_first[first])).collect();
        let mut literals = BTreeSet::new();
        while let Some(glyph) = pending.pop() {
            literals.insert(glyph);
            for text in by_first.remove(&glyph).unwrap_or_default() {
                pending.extend(text.chars());
                for &id in self.strings[text].iter().filter(|_| text.len() > glyph.len_utf8()) {
                    let glyphs = text.chars().map(|glyph| draft.text(&glyph.to_string(), draft.place(id))).collect();
                    draft.replace(id, Form::Sequence(glyphs));
                }
            }
        }
        literals
    }
}
