//! Writes the views as the data that `taul-rt` reads. Like the tables it is text, which is far quicker to make.

use super::Idents;
use proc_macro2::Ident;
use taul_spec::views::{Body, Slot, ViewId, Views};

pub(super) fn generate(views: &Views, idents: &Idents) -> String {
    let mut text = format!(
        "pub mod typed {{
    use super::super::__typed::schema::{{Count::*, Def::*, Key::*, Schema, Slot}};
    pub static SCHEMA: Schema = Schema {{ grammar: super::super::grammar, tokens: {}, defs: &[\n",
        views.tokens
    );
    for id in views.tokens..views.all.len() {
        text += &format!("        {},\n", def(id, &views.all[id].body, idents));
    }
    text + "    ] };\n}\n"
}

fn def(id: ViewId, body: &Body, idents: &Idents) -> String {
    let slots = body.slots().iter().zip(idents.of_accessors(id)).map(|(each, name)| slot(each, name));
    let slots = slots.collect::<Vec<_>>().join(", ");
    match body {
        Body::Struct { kind, first, .. } => {
            format!("Struct(\"{}\", {kind}, &{first:?}, &[{slots}])", idents.of_type(id))
        }
        Body::Only(kind, _) => format!("Only({kind}, {slots})"),
        Body::Alias(_) => format!("Alias({slots})"),
        Body::Enum(_) | Body::Token { .. } => {
            let views = body.variants().iter().map(|&(_, view)| view);
            format!("Enum(&{:?})", idents.of_variants(id).iter().map(Ident::to_string).zip(views).collect::<Vec<_>>())
        }
    }
}

fn slot(Slot { keys, view, count, is_telling, .. }: &Slot, name: &Ident) -> String {
    // `Debug` prints a name as the grammar has it, without what keeps it from being a keyword.
    format!("Slot({:?}, &{keys:?}, {view}, {count:?}, {is_telling})", name.to_string().trim_end_matches('_'))
}
