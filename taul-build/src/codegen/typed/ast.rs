//! Writes the structs and enums of the `ast` module.

use super::{Idents, docs, number};
use proc_macro2::TokenStream;
use quote::quote;
use std::collections::HashMap;
use taul_spec::Spec;
use taul_spec::ir::Rule;
use taul_spec::views::{Body, Count, Origin, View, ViewId, Views};

struct Writer<'a> {
    spec: &'a Spec,
    views: &'a Views,
    idents: &'a Idents,
    rules: HashMap<&'a str, &'a Rule>,
    alternatives: HashMap<&'a str, Vec<(&'a str, String)>>,
}

pub(super) fn generate(spec: &Spec, views: &Views, idents: &Idents) -> TokenStream {
    let rules = spec.ir().rules().map(|(_, rule)| (&*rule.name, rule)).collect();
    let writer = Writer { spec, views, idents, rules, alternatives: Views::named_alternatives(spec.ir()) };
    let item = |(id, view): (ViewId, &View)| match view.body {
        Body::Struct { .. } => writer.structure(id, view),
        Body::Enum(_) => writer.enumeration(id, view),
        _ => TokenStream::new(),
    };
    views.all.iter().enumerate().map(item).collect()
}

impl Writer<'_> {
    fn type_of(&self, view: ViewId) -> TokenStream {
        if view < self.views.tokens {
            return quote!(rt::Token<'t>);
        }
        let name = self.idents.of_type(view);
        quote!(#name<'t>)
    }

    fn doc(&self, view: &View) -> TokenStream {
        match view.origin {
            Origin::Rule { .. } => {
                let rule = self.rules[&*view.name];
                docs::doc(&rule.doc, &self.spec.rule_text(rule))
            }
            Origin::Named => {
                let alternatives = self.alternatives.get(&*view.name).into_iter().flatten();
                let lines: Vec<_> = alternatives.map(|(rule, text)| format!("{rule} : {text}")).collect();
                docs::doc("A named alternative.", &lines.join("\n"))
            }
            Origin::Alternative(owner) => docs::line("An alternative of {}.", &self.views.all[owner].name),
            Origin::Choice | Origin::Token => docs::line("One of the children that can stand in one place.", ""),
        }
    }

    /// The last arguments of `rt::view!`.
    fn as_rule(view: &View) -> Option<TokenStream> {
        let Origin::Rule { kind, is_below_root } = view.origin else { return None };
        let kind = number(kind);
        Some(quote!(; #kind, #is_below_root))
    }

    fn structure(&self, id: ViewId, view: &View) -> TokenStream {
        let mut accessors = Vec::new();
        for (index, (slot, name)) in view.body.slots().iter().zip(self.idents.of_accessors(id)).enumerate() {
            let (index, child) = (number(index), self.type_of(slot.view));
            accessors.push(match slot.count {
                Count::One(_) => quote!(pub fn #name(self) -> #child { rt::one(self, #index) }),
                Count::Optional => quote!(pub fn #name(self) -> rt::Option<#child> { rt::optional(self, #index) }),
                Count::Many => quote!(pub fn #name(self) -> rt::Many<'t, #child> { rt::many(self, #index) }),
                Count::OneOrMore => {
                    quote!(pub fn #name(self) -> rt::OneOrMore<'t, #child> { rt::one_or_more(self, #index) })
                }
            });
        }
        let (doc, name, id, rule) = (self.doc(view), self.idents.of_type(id), number(id), Self::as_rule(view));
        let accessors = (!accessors.is_empty()).then(|| quote!(impl<'t> #name<'t> { #(#[inline] #accessors)* }));
        quote! {
            #doc
            #[derive(Clone, Copy)]
            pub struct #name<'t>(rt::Node<'t>);
            #accessors
            rt::view!(#name = #id #rule);
        }
    }

    fn enumeration(&self, id: ViewId, view: &View) -> TokenStream {
        let variants = self.idents.of_variants(id);
        let held = view.body.variants().iter().map(|&(_, variant)| self.type_of(self.views.held(variant)));
        let mut numbered = variants.iter().enumerate().map(|(index, variant)| {
            let index = number(index);
            quote!(#index #variant)
        });
        let last = numbered.next_back();
        let (doc, name, id, rule) = (self.doc(view), self.idents.of_type(id), number(id), Self::as_rule(view));
        quote! {
            #doc
            #[derive(Clone, Copy)]
            pub enum #name<'t> { #(#variants(#held)),* }
            rt::view!(#name = #id, [#(#numbered)*] #last #rule);
        }
    }
}
