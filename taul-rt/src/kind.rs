//! The id of a kind of token or node.

/// A kind of token or of rule node within one grammar. [`Grammar::name`](crate::Grammar::name) gives its name.
///
/// The `TokenKind` and `RuleKind` enums of a generated module convert into it and compare equal to it.
/// A kind means nothing to another grammar, or to another version of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Kind(pub(crate) u16);

impl Kind {
    /// The token at the end of the input.
    pub const END: Kind = Kind(0);
    /// Text that no lexer rule matches.
    pub const FAILURE: Kind = Kind(1);

    /// A small number, unique within the grammar. Tokens come before rules.
    #[inline]
    pub const fn index(self) -> usize {
        self.0 as usize
    }

    #[doc(hidden)]
    #[inline]
    pub const fn from_index(index: u16) -> Kind {
        Kind(index)
    }
}

/// A view of a [`Kind`] as something to `match` on: the `TokenKind` and `RuleKind` enums of a generated module.
pub trait FromKind: Copy {
    /// The variant that stands for `kind`, if there is one.
    fn from_kind(kind: Kind) -> Option<Self>;
}

impl FromKind for Kind {
    #[inline]
    fn from_kind(kind: Kind) -> Option<Kind> {
        Some(kind)
    }
}
