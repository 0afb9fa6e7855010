//! A tree as text: on one line, or one node a line.

use super::{Node, Tree, WalkEvent};
use alloc::string::{String, ToString};
use core::fmt;

/// Deeper nodes show their depth as a number, so that the output stays linear in the size of the tree.
const DEEPEST_INDENT: usize = 40;

/// Starts a line that is indented by `step` spaces, four at most, for each level of `depth`.
pub(crate) fn start_line(f: &mut fmt::Formatter<'_>, depth: usize, step: usize) -> fmt::Result {
    // Padding by `write!` would go a space at a time.
    const SPACES: &str = match core::str::from_utf8(&[b' '; 4 * DEEPEST_INDENT]) {
        Ok(spaces) => spaces,
        Err(_) => unreachable!(),
    };
    f.write_str("\n")?;
    f.write_str(&SPACES[..step * depth.min(DEEPEST_INDENT)])
}

impl Node<'_> {
    /// The node and all below it on one line: `(Sum NUMBER@0..1 '+'@1..2 (Term NUMBER@2..3))`.
    ///
    /// The name of a missing node has `?` before it, and that of a skipped token `!`.
    pub fn to_sexp(self) -> String {
        Sexp(self).to_string()
    }
}

struct Sexp<'t>(Node<'t>);

impl fmt::Display for Sexp<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for event in self.0.walk() {
            match event {
                WalkEvent::Enter(node) => {
                    let space = if node == self.0 { "" } else { " " };
                    let mark = match (node.is_missing(), node.is_skipped()) {
                        (true, _) => "?",
                        (_, true) => "!",
                        _ => "",
                    };
                    if node.is_token() {
                        write!(f, "{space}{mark}{node:?}")?;
                    } else {
                        write!(f, "{space}({mark}{}", node.name())?;
                    }
                }
                WalkEvent::Leave(node) if node.is_token() => {}
                WalkEvent::Leave(_) => f.write_str(")")?,
            }
        }
        Ok(())
    }
}

impl fmt::Debug for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let span = self.span();
        write!(f, "{}@{}..{}", self.name(), span.start, span.end)
    }
}

impl fmt::Display for Node<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut walk = self.walk();
        while let Some(event) = walk.next() {
            let WalkEvent::Enter(node) = event else { continue };
            let depth = walk.depth() - 1;
            if depth > 0 {
                start_line(f, depth, 2)?;
            }
            if depth > DEEPEST_INDENT {
                write!(f, "[{depth}] ")?;
            }
            if let Some(label) = node.label() {
                write!(f, "{label}: ")?;
            }
            write!(f, "{node:?}")?;
            if node.is_missing() {
                f.write_str(" (missing)")?;
            } else if node.is_token() {
                write!(f, " {:?}{}", node.text(), if node.is_skipped() { " (skipped)" } else { "" })?;
            }
        }
        Ok(())
    }
}

impl fmt::Display for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.root().map_or(Ok(()), |root| fmt::Display::fmt(&root, f))
    }
}

/// One line, or with `{:#?}` one node a line.
impl fmt::Debug for Tree<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.root() {
            None => f.write_str("()"),
            Some(root) if f.alternate() => fmt::Display::fmt(&root, f),
            Some(root) => fmt::Display::fmt(&Sexp(root), f),
        }
    }
}
