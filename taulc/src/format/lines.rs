//! Breaks one item into lines and indents them. The author's line breaks are kept wherever they make sense.

use super::WIDTH;
use super::columns::{Line, Tab};
use super::words::{Item, Word};
use taul_spec::syntax::{RuleKind, TokenKind};

const INDENT: usize = 4;
/// Deeper groups are indented no further, so that the output stays linear in the input.
const DEEPEST_INDENT: usize = 80;

/// Where the lines inside a rule's body or a group start.
#[derive(Clone, Copy)]
struct Margin {
    /// The column of each `|` or `/`. The alternatives stand two further in.
    bar: usize,
    /// The column of the `)` or `;`.
    close: usize,
}

pub fn lay_out(Item { kind, mut words }: Item<'_>, lines: &mut Vec<Line>) {
    let Some(first) = words.first_mut() else { return };
    if kind == Some(RuleKind::Section) && first.above.first() != Some(&"") {
        first.above.insert(0, "");
    }
    if kind.is_none() {
        first.above.pop_if(|line| line.is_empty());
    }
    for comment in std::mem::take(&mut first.above) {
        if !comment.is_empty() || !lines.is_empty() {
            lines.push(Line::new(0, comment));
        }
    }
    if kind.is_some() {
        settle_breaks(&mut words);
        let first_line = lines.len();
        fill(&words, lines);
        // The names of one rule's alternatives are aligned, and the other parts of rules that have a line each.
        let is_broken = lines.len() > first_line + 1;
        for line in &mut lines[first_line..] {
            line.tabs.retain(|&(tab, _)| (tab == Tab::NodeName) == is_broken);
        }
        lines[first_line + 1..].iter_mut().for_each(|line| line.continues_item = true);
    }
}

/// Decides which words start a line, but for those that do because a line is full.
fn settle_breaks(words: &mut [Word<'_>]) {
    let colon = words.iter().position(|word| word.kind == TokenKind::Colon);
    for index in 1..words.len() {
        let [before, word] = &mut words[index - 1..=index] else { continue };
        word.above.retain(|line| !line.is_empty());
        // A bar or a colon that ends a line moves to the start of the next.
        let leads = before.is_bar() || before.kind == TokenKind::Colon;
        if leads && word.starts_line && !before.starts_line && !word.is_bar() && word.kind != TokenKind::Semi {
            before.starts_line = true;
            before.above.append(&mut word.above);
            if words[index - 1].above.is_empty() && words[index - 2].comment.is_none() {
                words[index - 2].comment = words[index - 1].comment.take();
            }
        }
        let [before, word] = &mut words[index - 1..=index] else { continue };
        let is_empty_alternative = word.is_bar() || word.kind == TokenKind::RParen;
        let stays = word.is_glued || word.kind == TokenKind::Semi || leads && !is_empty_alternative;
        let may_break = !stays && colon.is_none_or(|colon| index >= colon);
        word.starts_line = word.starts_line && may_break || before.comment.is_some() || !word.above.is_empty();
    }
    let is_top_bar = |word: &Word<'_>| word.is_bar() && word.depth == 0;
    let is_broken = words[1..].iter().any(|word| word.starts_line) || width(words) > WIDTH;
    if is_broken && words.iter().any(is_top_bar) {
        words.iter_mut().for_each(|word| word.starts_line |= is_top_bar(word) || word.kind == TokenKind::Semi);
    }
}

fn width(words: &[Word<'_>]) -> usize {
    words.iter().map(|word| word.text.chars().count() + usize::from(!word.is_glued)).sum::<usize>() - 1
}

/// Whether a full line may be broken before `word`. It must be a break that `settle_breaks` keeps.
fn can_wrap(before: &Word<'_>, word: &Word<'_>) -> bool {
    let opens = before.is_bar() || matches!(before.kind, TokenKind::Colon | TokenKind::LParen);
    !opens && !word.is_glued && !matches!(word.kind, TokenKind::Semi | TokenKind::RParen)
}

/// The width of the words that had best stay with the first: its whole group or alternative if that takes no more than
/// `room`, and else those that cannot be parted from it.
fn lookahead(words: &[Word<'_>], room: usize) -> usize {
    let (first, words) = (&words[0], &words[..words.len().min(WIDTH)]);
    let until = |ends: &dyn Fn(&Word<'_>) -> bool| {
        let is_break = |pair: &[Word<'_>]| ends(&pair[1]) && (pair[1].starts_line || can_wrap(&pair[0], &pair[1]));
        &words[..=words.windows(2).take_while(|pair| !is_break(pair)).count()]
    };
    let is_peer = |word: &Word<'_>| word.depth == first.depth && (word.is_bar() || !first.is_bar());
    let whole = until(&|word| word.depth < first.depth || is_peer(word));
    let is_one_piece = width(whole) <= room && !whole[1..].iter().any(|word| word.starts_line);
    width(if is_one_piece { whole } else { until(&|_| true) })
}

fn fill(words: &[Word<'_>], lines: &mut Vec<Line>) {
    let mut margins = vec![Margin { bar: INDENT - 2, close: 0 }];
    let mut line = Line::new(0, "");
    let mut is_in_head = words.iter().any(|word| word.kind == TokenKind::Colon);
    for (index, word) in words.iter().enumerate() {
        let margin = margins[margins.len() - 1];
        let indent = match word.kind {
            TokenKind::RParen | TokenKind::Semi => margin.close,
            _ if word.is_bar() => margin.bar,
            _ => margin.bar + 2,
        };
        let is_full = || {
            can_wrap(&words[index - 1], word) && line.width() + 1 + lookahead(&words[index..], WIDTH - indent) > WIDTH
        };
        if index > 0 && (word.starts_line || !is_in_head && is_full()) {
            lines.push(std::mem::replace(&mut line, Line::new(indent, "")));
            lines.extend(word.above.iter().map(|comment| Line::new(indent, comment)));
        } else if index > 0 && !word.is_glued {
            match word.kind {
                TokenKind::Colon => line.tab(Tab::Colon),
                TokenKind::MinusGt => line.tab(Tab::ModeChange),
                TokenKind::EqGt if word.depth == 0 => line.tab(Tab::NodeName),
                _ => {}
            }
            line.push(" ");
        }
        let column = line.width().min(DEEPEST_INDENT);
        line.push(word.text);
        line.comment = word.comment.map(str::to_owned);
        match word.kind {
            TokenKind::Colon => (margins[0], is_in_head) = (Margin { bar: column, close: column }, false),
            TokenKind::LParen if words.get(index + 1).is_some_and(|next| next.starts_line) => {
                let close = line.indent().min(DEEPEST_INDENT);
                margins.push(Margin { bar: close + INDENT - 2, close });
            }
            TokenKind::LParen => margins.push(Margin { bar: column, close: column }),
            TokenKind::RParen => _ = margins.pop(),
            _ => {}
        }
    }
    lines.push(line);
}
