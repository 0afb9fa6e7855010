//! Questions about a grammar's IR that several tools ask.

use taul_spec::ir::{Expr, ExprId, Ir, Qualifier, Rule};

/// An expression and all inside it that `enters` lets the walk reach, in the order they were written.
pub fn descendants(ir: &Ir, root: ExprId, enters: impl Fn(&Expr) -> bool) -> Vec<ExprId> {
    let (mut found, mut pending) = (Vec::new(), vec![root]);
    while let Some(id) = pending.pop() {
        found.push(id);
        let first_child = pending.len();
        pending.extend(ir[id].children().filter(|_| enters(&ir[id])));
        pending[first_child..].reverse();
    }
    found
}

/// Whether a top-level alternative of `rule` is an operator: it starts with the name of its `precedence` rule.
pub fn is_operator(ir: &Ir, rule: &Rule, alternative: ExprId) -> bool {
    let mut first = ir[alternative].children().next();
    while let Some(Expr::Label(_, body) | Expr::Drop(body)) = first.map(|id| &ir[id]) {
        first = Some(*body);
    }
    let is_own_name = |id| matches!(&ir[id], Expr::Name(name) if *name == rule.name);
    rule.qualifier == Some(Qualifier::Precedence) && first.is_some_and(is_own_name)
}
