//! tree-sitter with its published JSON grammar, which accepts more than JSON.

pub fn parse(source: &str) -> Option<tree_sitter::Tree> {
    crate::tree_sitter(&tree_sitter_json::LANGUAGE.into(), source)
}
