//! Writes code that uses all that a generated module has: each accessor, each variant and each method of `Values`.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{FnArg, ImplItem, Item, TraitItem};

/// The items for a module that holds the generated `code`. They build on `tests/support`.
pub fn exercise(code: &str) -> TokenStream {
    let file = syn::parse_file(code).unwrap();
    let module = |name: &str| {
        let content = file.items.iter().find_map(|item| match item {
            Item::Mod(module) if module.ident == name => module.content.as_ref(),
            _ => None,
        });
        &content.unwrap().1
    };
    let views = module("ast").iter().map(|item| view(item, module("ast")));
    let values = module("values").iter().map(values);
    let names = module("ast").iter().filter_map(|item| match item {
        Item::Struct(syn::ItemStruct { ident, .. }) | Item::Enum(syn::ItemEnum { ident, .. }) => Some(ident),
        _ => None,
    });
    quote! {
        #(#views)*
        pub fn explore_casts(node: taul_rt::Node<'_>) {
            #(crate::support::Explore::explore(ast::#names::cast(node), &mut Vec::new());)*
        }
        const _: () = {
            use self::values::*;
            use taul_rt::typed::support as rt;
            #(#values)*
        };
    }
}

/// `Explore` for a view.
fn view(item: &Item, items: &[Item]) -> TokenStream {
    let (name, body) = match item {
        Item::Struct(view) => {
            let blocks = items.iter().filter_map(|item| if let Item::Impl(block) = item { Some(block) } else { None });
            let is_own = |block: &&syn::ItemImpl| matches!(&*block.self_ty, syn::Type::Path(own) if own.path.segments[0].ident == view.ident);
            let accessors = blocks.filter(is_own).flat_map(|block| &block.items).filter_map(|item| match item {
                ImplItem::Fn(accessor) => Some(&accessor.sig.ident),
                _ => None,
            });
            (&view.ident, quote!(#(crate::support::Explore::explore(self.#accessors(), seen);)*))
        }
        Item::Enum(view) => {
            let variants = view.variants.iter().map(|variant| &variant.ident);
            (
                &view.ident,
                quote!(match self { #(Self::#variants(held) => crate::support::Explore::explore(held, seen),)* }),
            )
        }
        _ => return TokenStream::new(),
    };
    quote! {
        impl<'t> crate::support::Explore<'t> for ast::#name<'t> {
            fn explore(self, seen: &mut ::std::vec::Vec<taul_rt::Node<'t>>) {
                assert!(Self::cast(self.node()).is_some());
                seen.push(self.node());
                #body
            }
        }
    }
}

/// `Values` whose every value is the spans of the tokens that went into it, and `Spans` for the enums.
fn values(item: &Item) -> TokenStream {
    match item {
        Item::Trait(values) => {
            let items = values.items.iter().map(|item| match item {
                TraitItem::Type(value) => {
                    let name = &value.ident;
                    quote!(type #name = crate::support::Tokens;)
                }
                TraitItem::Fn(method) => {
                    let signature = &method.sig;
                    let arguments = signature.inputs.iter().filter_map(|argument| match argument {
                        FnArg::Typed(argument) => Some(&argument.pat),
                        FnArg::Receiver(_) => None,
                    });
                    quote!(#signature { Ok(self.join(&[#(&#arguments),*])) })
                }
                _ => TokenStream::new(),
            });
            quote!(impl Values for crate::support::Collector { #(#items)* })
        }
        Item::Enum(choice) => {
            let (name, parameters) =
                (&choice.ident, choice.generics.type_params().map(|_| quote!(crate::support::Tokens)));
            let carriers = choice.variants.iter().filter(|variant| !variant.fields.is_empty()).map(|it| &it.ident);
            quote! {
                impl crate::support::Argument for #name<#(#parameters),*> {
                    fn add_to(&self, collector: &crate::support::Collector, all: &mut crate::support::Tokens) {
                        #(if let Self::#carriers(held) = self { held.add_to(collector, all) })*
                    }
                }
            }
        }
        _ => TokenStream::new(),
    }
}
