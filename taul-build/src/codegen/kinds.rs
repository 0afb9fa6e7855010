//! Generates the `TokenKind` and `RuleKind` enums.

use super::names::Names;
use super::number;
use proc_macro2::TokenStream;
use quote::quote;
use taul_rt::{Grammar, Kind};

pub(super) fn generate(grammar: &Grammar, names: &Names) -> TokenStream {
    let (tokens, rules): (Vec<_>, Vec<_>) = grammar.kinds().partition(|&kind| grammar.is_token(kind));
    let tokens = kind_enum(grammar, names, quote!(TokenKind), " The kinds of token.", &tokens);
    let rules = kind_enum(grammar, names, quote!(RuleKind), " The kinds of rule node.", &rules);
    quote!(#tokens #rules)
}

fn kind_enum(grammar: &Grammar, names: &Names, name: TokenStream, doc: &str, kinds: &[Kind]) -> TokenStream {
    let variants: Vec<_> = kinds.iter().map(|&kind| names.variant(kind)).collect();
    let indices: Vec<_> = kinds.iter().map(|kind| number(kind.index() as u16)).collect();
    let docs = kinds.iter().map(|&kind| match grammar.name(kind) {
        written if written.contains('`') || !written.is_ascii() => " A literal token.".to_owned(),
        written => format!(" `{written}`"),
    });
    // An enum with no variants cannot be cast.
    let index = if kinds.is_empty() {
        quote!(match self {})
    } else {
        quote!(__rt::Kind::from_index(self as ::core::primitive::u16))
    };
    quote! {
        #[doc = #doc]
        #[allow(dead_code, unreachable_pub, nonstandard_style, clippy::all, clippy::pedantic, clippy::restriction)]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub enum #name {
            #(
                #[doc = #docs]
                #variants = #indices,
            )*
        }

        #[allow(unused, unreachable_pub, unused_qualifications, clippy::all, clippy::pedantic, clippy::nursery, clippy::restriction)]
        const _: () = {
            impl #name {
                /// This kind as an untyped `Kind`.
                #[inline]
                pub const fn kind(self) -> __rt::Kind {
                    #index
                }

                /// The name as the grammar writes it.
                pub fn name(self) -> &'static ::core::primitive::str {
                    &__generated::NAMES[self.kind().index()]
                }
            }

            impl __rt::FromKind for #name {
                #[inline]
                fn from_kind(kind: __rt::Kind) -> ::core::option::Option<Self> {
                    ::core::option::Option::Some(match kind.index() {
                        #(#indices => Self::#variants,)*
                        _ => return ::core::option::Option::None,
                    })
                }
            }

            impl ::core::convert::From<#name> for __rt::Kind {
                #[inline]
                fn from(kind: #name) -> Self {
                    kind.kind()
                }
            }

            impl ::core::cmp::PartialEq<#name> for __rt::Kind {
                #[inline]
                fn eq(&self, other: &#name) -> ::core::primitive::bool {
                    *self == other.kind()
                }
            }

            impl ::core::cmp::PartialEq<__rt::Kind> for #name {
                #[inline]
                fn eq(&self, other: &__rt::Kind) -> ::core::primitive::bool {
                    self.kind() == *other
                }
            }
        };
    }
}
