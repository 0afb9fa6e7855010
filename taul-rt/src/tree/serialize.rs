//! A tree for serde: a flat list, so that neither writing nor reading it recurses.

use super::{Node, Tree, WalkEvent};
use serde::ser::{Serialize, SerializeSeq, SerializeStruct, Serializer};

/// A struct of `source` and `nodes`, each node before its children. A node has `kind` (its name), `label`, `depth`
/// (0 for the root), `start` and `end` (its span), `text` (none for a rule node), `missing` and `skipped`.
impl Serialize for Tree<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut tree = serializer.serialize_struct("Tree", 2)?;
        tree.serialize_field("source", self.source())?;
        tree.serialize_field("nodes", &Nodes(self))?;
        tree.end()
    }
}

struct Nodes<'t>(&'t Tree<'t>);

impl Serialize for Nodes<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut nodes = serializer.serialize_seq(Some(self.0.nodes().count()))?;
        let mut walk = self.0.walk();
        while let Some(event) = walk.next() {
            if let WalkEvent::Enter(node) = event {
                nodes.serialize_element(&Entry { node, depth: walk.depth() - 1 })?;
            }
        }
        nodes.end()
    }
}

struct Entry<'t> {
    node: Node<'t>,
    depth: usize,
}

impl Serialize for Entry<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let (node, span) = (self.node, self.node.span());
        let mut entry = serializer.serialize_struct("Node", 8)?;
        entry.serialize_field("kind", node.name())?;
        entry.serialize_field("label", &node.label())?;
        entry.serialize_field("depth", &self.depth)?;
        entry.serialize_field("start", &span.start)?;
        entry.serialize_field("end", &span.end)?;
        entry.serialize_field("text", &node.is_token().then(|| node.text()))?;
        entry.serialize_field("missing", &node.is_missing())?;
        entry.serialize_field("skipped", &node.is_skipped())?;
        entry.end()
    }
}
