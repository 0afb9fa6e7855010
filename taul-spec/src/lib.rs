//! The TAUL grammar language.

mod analysis;
mod check;
mod checked;
mod compiler;
mod diagnostic;
pub mod ir;
mod limits;
mod lower;
mod origins;
mod rule_sets;
mod source;
mod spec;
#[doc(hidden)]
pub mod syntax;
mod tables;
mod unicode;
#[doc(hidden)]
pub mod views;
mod warnings;

pub use checked::Checked;
pub use compiler::{Compiler, Level};
pub use diagnostic::{Diagnostic, Error, Label, Severity, codes, explain};
pub use limits::Limits;
pub use rule_sets::{RuleSets, Symbols};
pub use source::{Source, Span};
pub use spec::Spec;
