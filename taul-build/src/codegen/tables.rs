//! Writes a grammar's tables as statics. The `Debug` form of each entry is already the Rust that builds it.

use std::fmt::{Debug, Write};
use taul_rt::tables::{Program, Tables};

const LINE_WIDTH: usize = 110;

#[derive(Default)]
struct Statics(String);

impl Statics {
    /// Writes a static array, and gives the expression for a table that borrows it.
    fn array(&mut self, name: &str, entry_type: &str, entries: impl ExactSizeIterator<Item = impl Debug>) -> String {
        // `Debug` writes a variant without its enum.
        let variants = match entry_type {
            "Op" | "Action" => format!("use {entry_type}::*; "),
            "Move" => "use Then::*; ".into(),
            "TokenInfo" => "use ModeChange::*; ".into(),
            _ => String::new(),
        };
        // Writing to a string cannot fail.
        _ = write!(self.0, "pub(super) static {name}: [{entry_type}; {}] = {{ {variants}[", entries.len());
        let mut line_start = None;
        for entry in entries {
            if line_start.is_none_or(|start| self.0.len() - start > LINE_WIDTH) {
                line_start = Some(self.0.len());
                self.0.push_str("\n    ");
            }
            _ = write!(self.0, "{entry:?},");
        }
        self.0.push_str("\n] };\n");
        format!("Cow::Borrowed(&{name})")
    }

    fn texts(&mut self, name: &str, texts: &[std::borrow::Cow<'static, str>]) -> String {
        struct Text<'t>(&'t str);

        impl Debug for Text<'_> {
            fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                write!(f, "Cow::Borrowed(\"{}\")", self.0.escape_default())
            }
        }

        self.array(name, "Cow<'static, str>", texts.iter().map(|text| Text(text)))
    }

    fn program(&mut self, prefix: &str, program: &Program) -> String {
        let Program { ops, ahead, candidates, sets, set_words, look_behind, has_soft_keywords } = program;
        let ops = self.array(&format!("{prefix}_OPS"), "Op", ops.iter());
        let ahead = self.array(&format!("{prefix}_AHEAD"), "u32", ahead.iter());
        let candidates = self.array(&format!("{prefix}_CANDIDATES"), "Pc", candidates.iter());
        let sets = self.array(&format!("{prefix}_SETS"), "u64", sets.iter());
        format!(
            "Program {{\n        ops: {ops},\n        ahead: {ahead},\n        candidates: {candidates},\n        \
             sets: {sets},\n        set_words: {set_words},\n        look_behind: {look_behind},\n        \
             has_soft_keywords: {has_soft_keywords},\n    }}"
        )
    }

    fn automaton(&mut self, automaton: &taul_rt::tables::Automaton) -> String {
        let taul_rt::tables::Automaton { ascii, ranges, classes, edges, literals, runs } = automaton;
        self.array("ASCII", "u16", ascii.iter());
        let ranges = self.array("RANGES", "(u32, u16)", ranges.iter());
        let edges = self.array("EDGES", "u32", edges.iter());
        let runs = self.array("RUNS", "SpreadRun", runs.iter());
        format!(
            "Automaton {{\n        ascii: ASCII,\n        ranges: {ranges},\n        classes: {classes},\n        \
             edges: {edges},\n        literals: {literals},\n        runs: {runs},\n    }}"
        )
    }

    fn moves(&mut self, table: &taul_rt::tables::MoveTable) -> String {
        let taul_rt::tables::MoveTable { rows, cells, moves, actions, has_attempts } = table;
        let (rows, cells) = (self.array("ROWS", "Row", rows.iter()), self.array("CELLS", "u32", cells.iter()));
        let (moves, actions) =
            (self.array("MOVES", "Move", moves.iter()), self.array("ACTIONS", "Action", actions.iter()));
        format!(
            "MoveTable {{ rows: {rows}, cells: {cells}, moves: {moves}, actions: {actions}, has_attempts: {has_attempts} }}"
        )
    }
}

/// The items `TABLES`, `NAMES` and `IR`. The moves are left out unless the parser is run from them.
pub(super) fn generate(tables: &Tables, with_moves: bool, ir: &[u8]) -> String {
    let mut statics = Statics::default();
    let fields = [
        ("names", statics.texts("NAMES", &tables.names)),
        ("tokens", statics.array("TOKENS", "TokenInfo", tables.tokens.iter())),
        ("literals", statics.texts("LITERALS", &tables.literals)),
        ("labels", statics.texts("LABELS", &tables.labels)),
        ("predicates", statics.texts("PREDICATES", &tables.predicates)),
        ("starts", statics.array("STARTS", "Pc", tables.starts.iter())),
        ("parser", statics.program("PARSER", &tables.parser)),
        ("moves", if with_moves { statics.moves(&tables.moves) } else { "MoveTable::EMPTY".into() }),
        ("lexer", statics.program("LEXER", &tables.lexer)),
        ("automaton", statics.automaton(&tables.automaton)),
        ("lexer_rules", statics.array("LEXER_RULES", "(u16, u16, Pc)", tables.lexer_rules.iter())),
        ("layout", format!("{:?}", tables.layout)),
        ("rearranges", tables.rearranges.to_string()),
        ("code", "Some(CODE)".into()),
    ];
    let mut code = String::from("pub(super) static TABLES: Tables = Tables {\n");
    fields.iter().for_each(|(name, value)| _ = writeln!(code, "    {name}: {value},"));
    code.push_str("};\n");
    let ir_lines: Vec<String> =
        ir.chunks(LINE_WIDTH / 3).map(|line| line.escape_ascii().to_string().replace(' ', "\\x20")).collect();
    format!("{code}{}pub(super) const IR: &[u8] = b\"\\\n    {}\";\n", statics.0, ir_lines.join("\\\n    "))
}
