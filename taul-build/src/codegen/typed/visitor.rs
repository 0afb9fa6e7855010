//! Writes the `Visitor` trait.

use super::{Idents, number};
use proc_macro2::TokenStream;
use quote::quote;
use taul_spec::views::Views;

pub(super) fn generate(views: &Views, idents: &Idents) -> TokenStream {
    let visited: Vec<_> = (0..views.all.len()).filter_map(|id| Some((id, idents.of_visit(id)?))).collect();
    let ids = visited.iter().map(|&(id, _)| number(id));
    let types = visited.iter().map(|&(id, _)| idents.of_type(id));
    let methods: Vec<_> = visited.iter().map(|&(_, method)| method).collect();
    quote! {
        /// Sees the views of a tree in the order of the text. Override the methods that matter, and call `walk`.
        ///
        /// A node is shown as each view that it has, an enum before its variant. The walk does not recurse.
        pub trait Visitor<'t> {
            /// Visits `view` and, unless a method says otherwise, all that is below it.
            fn walk(&mut self, view: impl rt::View<'t>)
            where
                Self: Sized,
            {
                rt::walk(view, &mut |stop| show(self, stop));
            }

            /// Sees each token.
            fn token(&mut self, token: rt::Token<'t>) {}

            /// Sees each node again after its children, unless they were skipped.
            fn leave(&mut self, node: rt::Node<'t>) {}

            #(fn #methods(&mut self, node: ast::#types<'t>) -> rt::Visit { rt::Visit::Children })*
        }

        fn show<'t>(visitor: &mut impl Visitor<'t>, stop: rt::Stop<'t>) -> rt::Visit {
            match stop {
                rt::Stop::Token(token) => visitor.token(token),
                rt::Stop::Leave(node) => visitor.leave(node),
                rt::Stop::Enter(view, node) => return match view {
                    #(#ids => visitor.#methods(rt::Wrap::wrap(node)),)*
                    _ => rt::Visit::Children,
                },
            }
            rt::Visit::Children
        }
    }
}
