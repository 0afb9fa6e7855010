//! Lists the functions of a Lua file, by visiting its typed tree.

/// The parser generated from `grammars/lua.taul`.
pub mod lua {
    include!(concat!(env!("OUT_DIR"), "/lua.rs"));
}

use lua::{Visitor, ast};
use std::collections::HashMap;
use std::fmt;
use taul_rt::typed::Visit;

/// A function's definition. `Display` prints its signature.
#[derive(Debug)]
pub struct Function<'t> {
    /// What it is declared as or assigned to, if anything.
    pub name: Option<&'t str>,
    /// The names of its parameters, and perhaps `...`.
    pub parameters: Vec<&'t str>,
    /// The line of its parameters, from 1.
    pub line: usize,
}

/// Every function in a file, nested ones included, in the order of the text.
pub fn functions(chunk: ast::Chunk<'_>) -> Vec<Function<'_>> {
    let mut finder = Finder::default();
    finder.walk(chunk);
    finder.functions
}

#[derive(Default)]
struct Finder<'t> {
    functions: Vec<Function<'t>>,
    /// A statement is visited before the bodies in it, and leaves their names here.
    names: HashMap<taul_rt::Node<'t>, &'t str>,
}

impl<'t> Finder<'t> {
    fn name_lambdas(&mut self, assigned: impl IntoIterator<Item = (&'t str, ast::Exp<'t>)>) -> Visit {
        for (name, value) in assigned {
            if let ast::Exp::Lambda(lambda) = value {
                self.names.insert(lambda.function_body().node(), name);
            }
        }
        Visit::Children
    }
}

impl<'t> Visitor<'t> for Finder<'t> {
    fn visit_function(&mut self, function: ast::Function<'t>) -> Visit {
        self.names.insert(function.function_body().node(), function.function_name().text());
        Visit::Children
    }

    fn visit_local_function(&mut self, function: ast::LocalFunction<'t>) -> Visit {
        self.names.insert(function.function_body().node(), function.name().text());
        Visit::Children
    }

    fn visit_local(&mut self, local: ast::Local<'t>) -> Visit {
        self.name_lambdas(local.local_names().map(|local| local.name().text()).zip(local.exps()))
    }

    fn visit_assignment(&mut self, assignment: ast::Assignment<'t>) -> Visit {
        self.name_lambdas(assignment.variables().map(|variable| variable.text()).zip(assignment.exps()))
    }

    fn visit_named_field(&mut self, field: ast::NamedField<'t>) -> Visit {
        self.name_lambdas([(field.name().text(), field.exp())])
    }

    fn visit_function_body(&mut self, body: ast::FunctionBody<'t>) -> Visit {
        self.functions.push(Function {
            name: self.names.remove(&body.node()),
            parameters: body.parameters().map(|parameter| parameter.text()).collect(),
            line: body.node().location().line,
        });
        Visit::Children
    }
}

impl fmt::Display for Function<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}({})", self.name.unwrap_or("function"), self.parameters.join(", "))
    }
}
