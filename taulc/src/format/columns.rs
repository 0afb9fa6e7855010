//! Lines of output, and the padding that puts like parts of neighbouring lines in one column.

use super::WIDTH;

/// A part of a line that is aligned with the same part of its neighbours.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Tab {
    Colon,
    ModeChange,
    NodeName,
}

pub struct Line {
    text: String,
    width: usize,
    indent: usize,
    /// Where padding may go, as offsets in `text`, in order.
    pub tabs: Vec<(Tab, usize)>,
    pub comment: Option<String>,
    pub continues_item: bool,
}

impl Line {
    pub fn new(indent: usize, text: &str) -> Line {
        let (text, width) = (" ".repeat(indent) + text, indent + text.chars().count());
        Line { text, width, indent, tabs: Vec::new(), comment: None, continues_item: false }
    }

    pub fn push(&mut self, text: &str) {
        self.text.push_str(text);
        self.width += text.chars().count();
    }

    pub fn tab(&mut self, tab: Tab) {
        self.tabs.push((tab, self.text.len()));
    }

    pub fn width(&self) -> usize {
        self.width
    }

    pub fn indent(&self) -> usize {
        self.indent
    }

    pub fn render(&self) -> String {
        self.comment.as_ref().map_or(self.text.clone(), |comment| format!("{} {comment}", self.text))
    }

    fn offset(&self, tab: Tab) -> Option<usize> {
        self.tabs.iter().find(|own| own.0 == tab).map(|own| own.1)
    }

    fn column(&self, tab: Tab) -> Option<usize> {
        self.offset(tab).map(|offset| self.text[..offset].chars().count())
    }

    /// Moves a tab to `column`, unless the line would get too long.
    fn pad(&mut self, tab: Tab, column: usize) {
        let Some((offset, own)) = self.offset(tab).zip(self.column(tab)) else { return };
        let padding = column - own;
        if self.width + padding <= WIDTH {
            self.text.insert_str(offset, &" ".repeat(padding));
            self.width += padding;
            self.tabs.iter_mut().filter(|later| later.1 > offset).for_each(|later| later.1 += padding);
        }
    }
}

pub fn align(lines: &mut [Line]) {
    let is_rule = |line: &Line| line.offset(Tab::Colon).is_some();
    for rules in lines.chunk_by_mut(|above, below| is_rule(above) && is_rule(below)) {
        align_tab(rules, Tab::Colon);
        align_tab(rules, Tab::ModeChange);
    }
    for item in lines.chunk_by_mut(|_, below| below.continues_item) {
        align_tab(item, Tab::NodeName);
    }
}

fn align_tab(lines: &mut [Line], tab: Tab) {
    if let Some(column) = lines.iter().filter_map(|line| line.column(tab)).max() {
        lines.iter_mut().for_each(|line| line.pad(tab, column));
    }
}
