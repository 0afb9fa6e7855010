//! Computes the value of a line while it is parsed.

mod calc {
    include!(concat!(env!("OUT_DIR"), "/calc.rs"));
}

use calc::values::{Error, Matched, Result};
use std::collections::HashMap;
use taul_rt::ParseError;

#[derive(Default)]
pub struct Calculator {
    variables: HashMap<String, f64>,
}

impl Calculator {
    /// The value of a line. A variable is set only once the whole line has proved right.
    pub fn enter(&mut self, line: &str) -> std::result::Result<f64, ParseError> {
        let (variable, value) = calc::evaluate(line, self)?;
        self.variables.extend(variable.map(|name| (name, value)));
        Ok(value)
    }
}

impl calc::Values for Calculator {
    type NumberToken = f64;
    type NameToken = String;
    type Expr = f64;
    type Line = (Option<String>, f64);

    fn number_token(&mut self, token: Matched) -> Result<f64> {
        Ok(token.text().parse()?)
    }

    fn name_token(&mut self, token: Matched) -> Result<String> {
        Ok(token.text().to_owned())
    }

    fn assign(&mut self, name: String, value: f64, _: Matched) -> Result<Self::Line> {
        Ok((Some(name), value))
    }

    fn show(&mut self, value: f64, _: Matched) -> Result<Self::Line> {
        Ok((None, value))
    }

    fn add(&mut self, left: f64, right: f64, _: Matched) -> Result<f64> {
        Ok(left + right)
    }

    fn subtract(&mut self, left: f64, right: f64, _: Matched) -> Result<f64> {
        Ok(left - right)
    }

    fn multiply(&mut self, left: f64, right: f64, _: Matched) -> Result<f64> {
        Ok(left * right)
    }

    fn divide(&mut self, left: f64, right: f64, _: Matched) -> Result<f64> {
        if right == 0.0 { Err(Error::new("division by zero")) } else { Ok(left / right) }
    }

    fn negate(&mut self, value: f64, _: Matched) -> Result<f64> {
        Ok(-value)
    }

    fn power(&mut self, base: f64, exponent: f64, _: Matched) -> Result<f64> {
        Ok(base.powf(exponent))
    }

    fn group(&mut self, value: f64, _: Matched) -> Result<f64> {
        Ok(value)
    }

    fn constant(&mut self, number: f64, _: Matched) -> Result<f64> {
        Ok(number)
    }

    fn variable(&mut self, name: String, _: Matched) -> Result<f64> {
        self.variables.get(&name).copied().ok_or_else(|| Error::new(format!("`{name}` has no value")))
    }
}
