//! Writes the `Values` trait, and the function that calls its methods.
//!
//! Values wait for their parent on one stack for each type, so none is ever boxed or checked for its type.

use super::{Idents, docs, number};
use proc_macro2::{Ident, Literal, TokenStream};
use quote::{ToTokens, format_ident, quote};
use std::collections::HashMap;
use taul_spec::Spec;
use taul_spec::views::{Body, Count, Origin, Slot, View, ViewId, Views};

struct Writer<'a> {
    views: &'a Views,
    idents: &'a Idents,
    /// By a view with a type of value of its own. Stack 0 is for the spans of all literals.
    stacks: HashMap<ViewId, usize>,
    /// By the name of a rule.
    comments: HashMap<&'a str, &'a str>,
}

pub(super) fn generate(spec: &Spec, views: &Views, idents: &Idents) -> TokenStream {
    let valued = || views.all.iter().enumerate().filter(|(_, view)| view.value.is_some());
    let owners: Vec<_> =
        valued().filter(|&(id, view)| view.value == Some(id) && !views.is_literal(id)).map(|(id, _)| id).collect();
    let comments = spec.ir().rules().map(|(_, rule)| (&*rule.name, &*rule.doc)).collect();
    let writer = Writer { views, idents, comments, stacks: owners.iter().copied().zip(1..).collect() };

    let (choices, types): (Vec<_>, Vec<_>) = owners.iter().partition(|&&id| views.all[id].origin == Origin::Choice);
    let choices = choices.into_iter().map(|id| writer.choice(id));
    let types = types.into_iter().map(|id| {
        let (doc, name) = (docs::line("The value of {}.", &views.all[id].name), idents.of_value(id));
        quote!(#doc type #name;)
    });
    let methods = valued().filter_map(|(id, view)| writer.method(id, view));
    let arms = valued().filter_map(|(id, view)| writer.arm(id, view));
    let stacks = owners.iter().map(|&id| writer.type_of(id, &quote!(V)));
    let rules = owners.iter().filter(|&&id| matches!(views.all[id].origin, Origin::Rule { .. })).map(|&id| {
        let (view, value, stack) = (idents.of_type(id), idents.of_value(id), writer.stack(id));
        quote!(#view #value #stack)
    });
    quote! {
        /// Computes a value for each rule from the values of its children, during the parse.
        ///
        /// The last argument of each method has the text and the span that the value is for.
        pub trait Values {
            #(#types)*
            #(#methods)*
        }

        #(#choices)*

        rt::stacks!(V, [#(#stacks),*] #(#rules)*);

        fn reduce<V: Values>(v: &mut V, s: &mut __Stacks<V>, at: &rt::Step<'_>) -> Result<()> {
            match at.view {
                #(#arms)*
                _ => s.0.put(at, Ok(at.matched.span())),
            }
        }
    }
}

impl Writer<'_> {
    fn stack(&self, view: ViewId) -> Literal {
        number(self.views.all[view].value.and_then(|owner| self.stacks.get(&owner)).copied().unwrap_or(0))
    }

    /// The type of a view's value, where `values` implements the trait.
    fn type_of(&self, view: ViewId, values: &TokenStream) -> TokenStream {
        match self.views.all[view].value.filter(|owner| self.stacks.contains_key(owner)) {
            None => quote!(Span),
            Some(choice) if self.views.all[choice].origin == Origin::Choice => {
                let name = self.idents.of_type(choice);
                let held = self.carriers(choice).map(|(_, held)| self.type_of(held, values));
                quote!(#name<#(#held),*>)
            }
            Some(owner) => {
                let name = self.idents.of_value(owner);
                quote!(#values::#name)
            }
        }
    }

    /// Each variant of a choice, with the view that it holds.
    fn variants(&self, choice: ViewId) -> impl Iterator<Item = (&Ident, ViewId)> {
        let held = self.views.all[choice].body.variants().iter().map(|&(_, variant)| self.views.held(variant));
        self.idents.of_variants(choice).iter().zip(held)
    }

    /// The variants that carry a value, as those of literals do not.
    fn carriers(&self, choice: ViewId) -> impl Iterator<Item = (&Ident, ViewId)> {
        self.variants(choice).filter(|&(_, held)| !self.views.is_literal(held))
    }

    fn choice(&self, id: ViewId) -> TokenStream {
        // The underscore keeps a parameter from hiding the enum's own name.
        let parameter = |variant: &Ident| format_ident!("_{}", variant);
        let (name, parameters) = (self.idents.of_type(id), self.carriers(id).map(|(name, _)| parameter(name)));
        let variants = self.variants(id).map(|(name, held)| match self.views.is_literal(held) {
            true => name.to_token_stream(),
            false => {
                let parameter = parameter(name);
                quote!(#name(#parameter))
            }
        });
        quote! {
            /// The value of one of the children that can stand in one place.
            #[derive(Clone, Copy, Debug, PartialEq, Eq)]
            pub enum #name<#(#parameters),*> { #(#variants),* }
        }
    }

    /// The name and the slot of each argument.
    fn arguments<'v>(&'v self, id: ViewId, view: &'v View) -> impl Iterator<Item = (&'v Ident, &'v Slot)> {
        self.idents.of_accessors(id).iter().zip(view.body.slots()).filter(|(_, slot)| slot.is_telling)
    }

    fn method(&self, id: ViewId, view: &View) -> Option<TokenStream> {
        let (name, values) = (self.idents.of_method(id)?, quote!(Self));
        let arguments = self.arguments(id, view).map(|(name, slot)| {
            let value = self.type_of(slot.view, &values);
            match slot.count {
                Count::One(_) => quote!(#name: #value),
                Count::Optional => quote!(#name: rt::Option<#value>),
                Count::Many => quote!(#name: rt::Vec<#value>),
                Count::OneOrMore => quote!(#name: NonEmpty<#value>),
            }
        });
        let value = self.type_of(id, &values);
        let rule = if let Origin::Alternative(owner) = view.origin { &self.views.all[owner] } else { view };
        let doc = docs::doc(self.comments.get(&*rule.name).unwrap_or(&""), "");
        // No accessor is called `node`, so no other argument is.
        Some(quote!(#doc fn #name(&mut self, #(#arguments,)* node: Matched<'_>) -> Result<#value>;))
    }

    fn arm(&self, id: ViewId, view: &View) -> Option<TokenStream> {
        let mut arguments = self.arguments(id, view).map(|(_, slot)| {
            // A value goes to the first slot with its key, from where the others with that key take theirs in turn.
            let index = view.body.slots().iter().take_while(|earlier| earlier.keys != slot.keys).count();
            let (stack, index) = (self.stack(slot.view), number(index));
            match slot.count {
                Count::One(_) => quote!(s.#stack.one(at, #index)),
                Count::Optional => quote!(s.#stack.optional(at, #index)),
                Count::Many => quote!(s.#stack.many(at, #index)),
                Count::OneOrMore => quote!(s.#stack.one_or_more(at, #index)),
            }
        });
        let value = match (self.idents.of_method(id), &view.body, view.value) {
            (Some(method), ..) => quote!(v.#method(#(#arguments,)* at.matched)),
            (None, Body::Alias(_), Some(choice)) => {
                let index = self.views.all[choice].body.variants().iter().position(|&(_, variant)| variant == id)?;
                let (name, variant) = (self.idents.of_type(choice), &self.idents.of_variants(choice)[index]);
                let held = arguments.next().map(|held| quote!((#held)));
                quote!(Ok(#name::#variant #held))
            }
            _ => return None,
        };
        let (stack, id) = (self.stack(id), number(id));
        Some(quote!(#id => { let value = #value; s.#stack.put(at, value) }))
    }
}
