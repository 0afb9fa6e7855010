//! An interpreter for a small language in the style of Python. It runs straight from the typed tree.

mod value;

mod pylike {
    include!(concat!(env!("OUT_DIR"), "/pylike.rs"));
}

use pylike::ast::{Block, Call, CaseExprOrUnderscore, Expr, Piece, Statement};
use std::collections::HashMap;
use std::error::Error;
use taul_rt::Node;
use value::Value;

/// The interpreter recurses, though the parser does not.
const MAX_DEPTH: usize = 200;

type Result<T> = std::result::Result<T, Box<dyn Error>>;

/// Runs a program, and gives each line that it prints to `print`.
pub fn run(program: &str, print: &mut dyn FnMut(String)) -> Result<()> {
    let tree = pylike::parse(program)?;
    let globals = HashMap::from([("print", Value::Print)]);
    Interpreter { globals, locals: None, depth: 0, print }.execute_all(tree.root().statements()).map(drop)
}

struct Interpreter<'t, 'p> {
    globals: HashMap<&'t str, Value<'t>>,
    /// Those of the innermost call.
    locals: Option<HashMap<&'t str, Value<'t>>>,
    depth: usize,
    print: &'p mut dyn FnMut(String),
}

impl<'t> Interpreter<'t, '_> {
    /// Gives the value of the `return` that ended the statements, if one did.
    fn execute_all(&mut self, mut statements: impl Iterator<Item = Statement<'t>>) -> Result<Option<Value<'t>>> {
        statements.find_map(|each| self.nested(each.node(), |this| this.execute(each)).transpose()).transpose()
    }

    fn enter(&mut self, block: Option<Block<'t>>) -> Result<Option<Value<'t>>> {
        block.map_or(Ok(None), |block| self.execute_all(block.statements()))
    }

    fn execute(&mut self, statement: Statement<'t>) -> Result<Option<Value<'t>>> {
        match statement {
            Statement::Def(def) => self.set(def.name().text(), Value::Function(def)),
            Statement::Evaluate(evaluate) => drop(self.evaluate(evaluate.expr())?),
            Statement::Return(exit) => return self.evaluate(exit.expr()).map(Some),
            Statement::Assign(assign) => {
                let value = self.evaluate(assign.expr())?;
                self.set(assign.name().text(), value);
            }
            Statement::If(branch) => {
                let holds = self.evaluate(branch.expr())?.is_true();
                return self.enter(if holds { Some(branch.then()) } else { branch.otherwise() });
            }
            Statement::For(each) => {
                let Value::List(items) = self.evaluate(each.expr())? else {
                    return fail(each.expr().node(), "not a list");
                };
                for item in items {
                    self.set(each.name().text(), item);
                    if let Some(returned) = self.enter(Some(each.block()))? {
                        return Ok(Some(returned));
                    }
                }
            }
            Statement::Match(choice) => {
                let subject = self.evaluate(choice.expr())?;
                for case in choice.cases() {
                    match case.expr_or_underscore() {
                        CaseExprOrUnderscore::Expr(pattern) if self.evaluate(pattern)? != subject => {}
                        _ => return self.enter(Some(case.block())),
                    }
                }
            }
        }
        Ok(None)
    }

    fn evaluate(&mut self, expr: Expr<'t>) -> Result<Value<'t>> {
        self.nested(expr.node(), |this| match expr {
            Expr::Equal(it) => Ok(Value::Number((this.evaluate(it.left())? == this.evaluate(it.right())?).into())),
            Expr::Less(it) => this.compute(it.left(), it.right(), |left, right| Some((left < right).into())),
            Expr::Add(it) => this.compute(it.left(), it.right(), i64::checked_add),
            Expr::Subtract(it) => this.compute(it.left(), it.right(), i64::checked_sub),
            Expr::Multiply(it) => this.compute(it.left(), it.right(), i64::checked_mul),
            Expr::Remainder(it) => this.compute(it.left(), it.right(), i64::checked_rem_euclid),
            Expr::Negate(it) => number(this.number(it.expr())?.checked_neg(), expr),
            Expr::Call(call) => this.call(call),
            Expr::Group(group) => this.evaluate(group.expr()),
            Expr::List(list) => list.exprs().map(|item| this.evaluate(item)).collect::<Result<_>>().map(Value::List),
            Expr::Template(it) => it.pieces().map(|piece| this.text(piece)).collect::<Result<_>>().map(Value::Text),
            Expr::Constant(constant) => number(constant.text().parse().ok(), expr),
            Expr::Variable(variable) => {
                let value = this.locals.iter().chain([&this.globals]).find_map(|scope| scope.get(variable.text()));
                value.cloned().map_or_else(|| fail(expr.node(), "this name has no value"), Ok)
            }
        })
    }

    fn call(&mut self, call: Call<'t>) -> Result<Value<'t>> {
        let callee = self.evaluate(call.callee())?;
        let arguments = call.arguments().map(|argument| self.evaluate(argument)).collect::<Result<Vec<_>>>()?;
        match callee {
            Value::Function(def) if def.parameters().count() == arguments.len() => {
                let outer = self.locals.replace(def.parameters().map(|name| name.text()).zip(arguments).collect());
                let returned = self.enter(Some(def.block()))?;
                self.locals = outer;
                Ok(returned.unwrap_or(Value::None))
            }
            Value::Function(_) => fail(call.node(), "the wrong number of arguments"),
            Value::Print => {
                (self.print)(value::joined(&arguments, " "));
                Ok(Value::None)
            }
            _ => fail(call.node(), "not a function"),
        }
    }

    fn text(&mut self, piece: Piece<'t>) -> Result<String> {
        Ok(match piece {
            Piece::Hole(hole) => self.evaluate(hole.expr())?.to_string(),
            Piece::Plain(plain) => {
                let unescape = |part: &str| part.replace("\\n", "\n").replace('\\', "");
                plain.text().split(r"\\").map(unescape).collect::<Vec<_>>().join("\\")
            }
        })
    }

    fn compute(&mut self, left: Expr<'t>, right: Expr<'t>, apply: fn(i64, i64) -> Option<i64>) -> Result<Value<'t>> {
        number(apply(self.number(left)?, self.number(right)?), right)
    }

    fn number(&mut self, expr: Expr<'t>) -> Result<i64> {
        match self.evaluate(expr)? {
            Value::Number(number) => Ok(number),
            _ => fail(expr.node(), "not a number"),
        }
    }

    fn set(&mut self, name: &'t str, value: Value<'t>) {
        self.locals.as_mut().unwrap_or(&mut self.globals).insert(name, value);
    }

    fn nested<T>(&mut self, node: Node<'t>, work: impl FnOnce(&mut Self) -> Result<T>) -> Result<T> {
        if self.depth == MAX_DEPTH {
            return fail(node, "nested too deep");
        }
        self.depth += 1;
        work(self).inspect(|_| self.depth -= 1)
    }
}

fn number<'t>(result: Option<i64>, place: Expr<'t>) -> Result<Value<'t>> {
    result.map_or_else(|| fail(place.node(), "out of range"), |number| Ok(Value::Number(number)))
}

fn fail<T>(place: Node<'_>, message: &str) -> Result<T> {
    Err(format!("{}: {message}", place.location()).into())
}
