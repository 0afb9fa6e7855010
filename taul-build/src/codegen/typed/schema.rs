//! Writes the views as the data that `taul-rt` reads.

use super::{Idents, number};
use proc_macro2::{Ident, TokenStream};
use quote::quote;
use taul_spec::views::{Body, Count, Key, Slot, ViewId, Views};

pub(super) fn generate(views: &Views, idents: &Idents) -> TokenStream {
    let tokens = number(views.tokens);
    let defs = (views.tokens..views.all.len()).map(|id| def(id, &views.all[id].body, idents));
    quote! {
        pub static SCHEMA: Schema = Schema { grammar: super::grammar, tokens: #tokens, defs: &[#(#defs),*] };
    }
}

fn def(id: ViewId, body: &Body, idents: &Idents) -> TokenStream {
    let slots = body.slots().iter().zip(idents.of_accessors(id)).map(|(each, name)| slot(each, name));
    match body {
        Body::Struct { kind, first, .. } => {
            let (name, kind, first) = (idents.of_type(id).to_string(), number(*kind), keys(first));
            quote!(Struct(#name, #kind, #first, &[#(#slots),*]))
        }
        Body::Only(kind, _) => {
            let kind = number(*kind);
            quote!(Only(#kind, #(#slots)*))
        }
        Body::Alias(_) => quote!(Alias(#(#slots)*)),
        Body::Enum(_) | Body::Token { .. } => {
            let names = idents.of_variants(id).iter().map(Ident::to_string);
            let views = body.variants().iter().map(|&(_, view)| number(view));
            quote!(Enum(&[#((#names, #views)),*]))
        }
    }
}

fn slot(slot: &Slot, name: &Ident) -> TokenStream {
    // `Debug` prints a name as the grammar has it, without what keeps it from being a keyword.
    let name = name.to_string().trim_end_matches('_').to_owned();
    let (keys, view, is_telling) = (keys(&slot.keys), number(slot.view), slot.is_telling);
    let count = match slot.count {
        Count::One(position) => {
            let position = number(position);
            quote!(One(#position))
        }
        Count::Optional => quote!(Optional),
        Count::Many => quote!(Many),
        Count::OneOrMore => quote!(OneOrMore),
    };
    quote!(Slot(#name, #keys, #view, #count, #is_telling))
}

fn keys(keys: &[Key]) -> TokenStream {
    let with = |variant: TokenStream, value: u16| {
        let value = number(value);
        quote!(#variant(#value))
    };
    let keys = keys.iter().map(|&key| match key {
        Key::Field(field) => with(quote!(Field), field),
        Key::Token(kind) => with(quote!(Token), kind),
        Key::Node(kind) => with(quote!(Node), kind),
        Key::AnyToken => quote!(AnyToken),
        Key::Nothing => quote!(Nothing),
    });
    quote!(&[#(#keys),*])
}
