//! Lays a graph of states out as Rust's structured control flow, so that each edge is a direct jump.
//!
//! A state with one way in is written where that edge is. Any other stands after a labelled block that its
//! predecessors break out of. A cycle becomes a loop; only one that can be entered at several states needs a variable.

use proc_macro2::{Ident, Punct, Spacing, Span, TokenStream};
use quote::quote;
use std::collections::{HashMap, HashSet};

/// Compilers and formatters recurse on nesting, so deeper code is refused.
const MAX_DEPTH: usize = 120;

/// What is laid out.
pub(super) trait Graph {
    /// Where a state's edges lead, once for each edge.
    fn targets(&self, state: usize) -> Vec<usize>;
    /// A state's code, which never falls through. `jumps` has the code for each of its `targets`.
    fn code(&self, state: usize, jumps: Vec<TokenStream>) -> TokenStream;
}

/// The code that starts at `entry`, unless it nests too deep.
pub(super) fn lay_out(graph: &impl Graph, states: usize, entry: usize) -> Option<TokenStream> {
    let targets: Vec<Vec<usize>> = (0..states).map(|state| graph.targets(state)).collect();
    let mut layout = Layout { graph, targets, jumps: HashMap::new(), labels: 0 };
    layout.region(&[entry], &(0..states).collect(), 0)
}

/// How to get to a state from the code being written.
#[derive(Clone)]
enum Jump {
    Code(TokenStream),
    /// By writing out its component.
    Inline(Component),
}

/// States that all reach each other, and those of them that can be entered from outside.
#[derive(Clone)]
struct Component {
    states: HashSet<usize>,
    entries: Vec<usize>,
    ways_in: usize,
}

struct Layout<'g, G> {
    graph: &'g G,
    targets: Vec<Vec<usize>>,
    jumps: HashMap<usize, Jump>,
    labels: usize,
}

impl<G: Graph> Layout<'_, G> {
    fn label(&mut self, prefix: &str) -> TokenStream {
        self.labels += 1;
        let name = Ident::new(&format!("{prefix}{}", self.labels), Span::call_site());
        let tick = Punct::new('\'', Spacing::Joint);
        quote!(#tick #name)
    }

    /// The code of `heads`, and of all that they reach in `inner`, which no edge leads back to them from.
    fn region(&mut self, heads: &[usize], inner: &HashSet<usize>, depth: usize) -> Option<TokenStream> {
        let mut blocks = Vec::new();
        for component in self.components(heads, inner) {
            if component.ways_in == 1 {
                self.jumps.insert(component.entries[0], Jump::Inline(component));
                continue;
            }
            let label = self.label("to");
            self.set_jumps(&component.entries, quote!(break #label));
            blocks.push((label, component));
        }
        let depth = depth + blocks.len();
        let mut code = match *heads {
            [only] => self.state(only, depth)?,
            [ref others @ .., last] => {
                let numbers = others.iter().map(|&state| super::number(state as u32));
                let others = others.iter().map(|&state| self.state(state, depth + 1)).collect::<Option<Vec<_>>>()?;
                let last = self.state(last, depth + 1)?;
                quote!(match state { #(#numbers => { #others })* _ => { #last } })
            }
            [] => return None,
        };
        for (index, (label, component)) in blocks.into_iter().enumerate() {
            let next = self.component(&component, depth - index)?;
            code = quote!(#label: { #code } #next);
        }
        Some(code)
    }

    fn set_jumps(&mut self, entries: &[usize], jump: TokenStream) {
        for &entry in entries {
            let number = super::number(entry as u32);
            let choose = (entries.len() > 1).then(|| quote!(state = #number;));
            self.jumps.insert(entry, Jump::Code(quote!(#choose #jump;)));
        }
    }

    fn component(&mut self, component: &Component, depth: usize) -> Option<TokenStream> {
        let first = component.entries[0];
        if component.states.len() == 1 && !self.targets[first].contains(&first) {
            return self.state(first, depth);
        }
        let label = self.label("again");
        self.set_jumps(&component.entries, quote!(continue #label));
        let inner = component.states.iter().copied().filter(|state| !component.entries.contains(state)).collect();
        let body = self.region(&component.entries, &inner, depth + 1)?;
        Some(quote!(#label: loop { #body }))
    }

    fn state(&mut self, state: usize, depth: usize) -> Option<TokenStream> {
        if depth > MAX_DEPTH {
            return None;
        }
        let targets = self.targets[state].clone();
        let jump = |target| match self.jumps.get(&target)?.clone() {
            Jump::Code(code) => Some(code),
            Jump::Inline(component) => self.component(&component, depth + 2),
        };
        let jumps = targets.into_iter().map(jump).collect::<Option<_>>()?;
        Some(self.graph.code(state, jumps))
    }

    /// The components of `inner` that `heads` reach, each before those that it leads to (Kosaraju's algorithm).
    fn components(&self, heads: &[usize], inner: &HashSet<usize>) -> Vec<Component> {
        let (mut finished, mut sources) = (Vec::new(), HashMap::<usize, Vec<usize>>::new());
        let mut path: Vec<_> = heads.iter().map(|&head| (head, self.targets[head].iter())).collect();
        while let Some((state, rest)) = path.last_mut() {
            match rest.find(|target| inner.contains(target)) {
                Some(&target) => {
                    let known = sources.entry(target).or_default();
                    known.push(*state);
                    if known.len() == 1 {
                        path.push((target, self.targets[target].iter()));
                    }
                }
                None => finished.extend(path.pop().map(|(state, _)| state).filter(|state| !heads.contains(state))),
            }
        }
        let (mut components, mut placed) = (Vec::new(), HashSet::<usize>::from_iter(heads.iter().copied()));
        for &root in finished.iter().rev() {
            let (mut states, mut entries, mut pending) = (HashSet::new(), Vec::new(), vec![root]);
            while let Some(state) = pending.pop() {
                if placed.insert(state) {
                    states.insert(state);
                    entries.push(state);
                    pending.extend(&sources[&state]);
                }
            }
            let ways_in = |state: &usize| sources[state].iter().filter(|source| !states.contains(source)).count();
            entries.retain(|state| ways_in(state) > 0);
            let ways_in = entries.iter().map(ways_in).sum();
            components.extend((ways_in > 0).then_some(Component { states, entries, ways_in }));
        }
        components
    }
}
