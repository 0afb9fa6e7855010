//! A direct interpreter of parc.

pub struct Rule {
    pub name: &'static str,
    pub has_star: bool,
    /// Empty for adaptive.
    pub returns: Option<&'static str>,
    pub branches: Vec<Branch>,
}

pub struct Branch {
    pub predictable: Vec<Item>,
    pub conditional: Vec<Item>,
    pub returns: Option<&'static str>,
}

pub struct Item {
    /// `:`, `;`, an offset with `&` or `!`, or nothing.
    pub prefix: &'static str,
    pub operand: Operand,
    pub suffix: &'static str,
}

pub enum Operand {
    Text(&'static str),
    Set(&'static str),
    Wildcard,
    Call(usize),
    Group(Vec<Branch>),
}

/// A character, a token or a node: its type, and how it is rendered.
#[derive(Clone)]
pub struct Object(pub String, pub String);

struct SyntaxError;

/// Whether it matched.
type Outcome = Result<bool, SyntaxError>;

/// What a rule has collected so far.
struct Collected {
    objects: Vec<Object>,
    returns: &'static str,
    selects: bool,
}

struct Run<'a> {
    rules: &'a [Rule],
    input: &'a [Object],
    is_lexer: bool,
    at: usize,
}

/// What the first rule returns, if it matches all of the input.
pub fn run(rules: &[Rule], input: &[Object], is_lexer: bool) -> Option<Vec<Object>> {
    let (mut run, mut objects) = (Run { rules, input, is_lexer, at: 0 }, Vec::new());
    (run.call(0, &mut objects).ok()? && run.at == input.len()).then_some(objects)
}

impl Run<'_> {
    fn token(&self, kind: &str, start: usize) -> Object {
        Object(kind.to_owned(), format!(" {:?}", start..self.at))
    }

    fn call(&mut self, rule: usize, out: &mut Vec<Object>) -> Outcome {
        let (rule, start) = (&self.rules[rule], self.at);
        let returns = rule.returns.unwrap_or(if rule.has_star { "" } else { rule.name });
        let mut own = Collected { objects: Vec::new(), returns, selects: rule.has_star || !self.is_lexer };
        let matched = self.branches(&rule.branches, &mut own)?;
        let inner: String = own.objects.iter().map(|object| object.1.as_str()).collect();
        match own.returns {
            _ if !matched => {}
            "" => out.extend(own.objects),
            kind if self.is_lexer => out.push(self.token(kind, start)),
            kind => out.push(Object(kind.to_owned(), format!("({kind}{inner})"))),
        }
        Ok(matched)
    }

    fn branches(&mut self, branches: &[Branch], own: &mut Collected) -> Outcome {
        'branches: for branch in branches {
            for item in &branch.predictable {
                if !self.item(item, own)? {
                    continue 'branches;
                }
            }
            for item in &branch.conditional {
                self.item(item, own)?.then_some(()).ok_or(SyntaxError)?;
            }
            own.returns = branch.returns.unwrap_or(own.returns);
            return Ok(true);
        }
        Ok(false)
    }

    fn item(&mut self, item: &Item, own: &mut Collected) -> Outcome {
        let matched = self.once(item, own)?;
        while matched && matches!(item.suffix, "*" | "+") && self.once(item, own)? {}
        Ok(matched || matches!(item.suffix, "*" | "?"))
    }

    fn once(&mut self, item: &Item, own: &mut Collected) -> Outcome {
        if let Some(offset) = item.prefix.strip_suffix(['&', '!']) {
            let at = self.at.checked_add_signed(offset.parse().unwrap_or(0));
            return Ok(at.and_then(|at| self.literal(&item.operand, at)).is_some() == item.prefix.ends_with('&'));
        }
        let (kept, start) = (own.objects.len(), self.at);
        let matched = match &item.operand {
            Operand::Call(rule) => self.call(*rule, &mut own.objects)?,
            Operand::Group(branches) => self.branches(branches, own)?,
            literal => {
                let Some(end) = self.literal(literal, start) else { return Ok(false) };
                self.at = end;
                let text: String = self.input[start..end].iter().map(|object| object.0.as_str()).collect();
                if item.prefix == ":" || !own.selects || matches!(literal, Operand::Wildcard) {
                    own.objects.push(if self.is_lexer { self.token(&text, start) } else { self.input[start].clone() });
                }
                true
            }
        };
        if item.prefix == ";" {
            own.objects.truncate(kept);
        }
        Ok(matched)
    }

    /// Where a literal ends, if it matches at `at`.
    fn literal(&self, literal: &Operand, at: usize) -> Option<usize> {
        let size = if let (Operand::Text(text), true) = (literal, self.is_lexer) { text.len() } else { 1 };
        let found: String = self.input.get(at..at + size)?.iter().map(|object| object.0.as_str()).collect();
        let matches = match literal {
            Operand::Text(text) => found == *text,
            Operand::Set(set) => set.contains(&found) != set.starts_with('^'),
            _ => true,
        };
        matches.then_some(at + size)
    }
}
