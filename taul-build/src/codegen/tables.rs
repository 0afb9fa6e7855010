//! Writes a grammar's tables as statics. The `Debug` form of each entry is already the Rust that builds it.

use std::fmt::{Debug, Write};
use taul_rt::tables::{Automaton, MoveTable, Program, Tables, Word};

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

    /// Like [`array`](Self::array), as a byte string that is cut into entries in so many `steps`.
    fn bytes(&mut self, name: &str, words: &[Word], steps: usize) -> String {
        _ = writeln!(self.0, "static {name}: &[u8] = {};", byte_string(words.as_flattened()));
        format!("Cow::Borrowed({name}{})", ".as_chunks().0".repeat(steps))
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
        let ahead = self.bytes(&format!("{prefix}_AHEAD"), ahead, 1);
        let candidates = self.array(&format!("{prefix}_CANDIDATES"), "Pc", candidates.iter());
        let sets = self.array(&format!("{prefix}_SETS"), "u64", sets.iter());
        format!(
            "Program {{\n        ops: {ops},\n        ahead: {ahead},\n        candidates: {candidates},\n        \
             sets: {sets},\n        set_words: {set_words},\n        look_behind: {look_behind},\n        \
             has_soft_keywords: {has_soft_keywords},\n    }}"
        )
    }

    fn automaton(&mut self, automaton: &Automaton) -> String {
        let Automaton { ascii, ranges, classes, edges, literals, runs } = automaton;
        self.array("ASCII", "u16", ascii.iter());
        let ranges = self.array("RANGES", "(u32, u16)", ranges.iter());
        let edges = self.bytes("EDGES", edges, 1);
        let runs = self.array("RUNS", "SpreadRun", runs.iter());
        format!(
            "Automaton {{\n        ascii: ASCII,\n        ranges: {ranges},\n        classes: {classes},\n        \
             edges: {edges},\n        literals: {literals},\n        runs: {runs},\n    }}"
        )
    }

    fn moves(&mut self, table: &MoveTable) -> String {
        let MoveTable { rows, cells, moves, actions, has_attempts } = table;
        let (rows, cells) = (self.bytes("ROWS", rows.as_flattened(), 2), self.bytes("CELLS", cells, 1));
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
    format!("{code}{}pub(super) const IR: &[u8] = {};\n", statics.0, byte_string(ir))
}

fn byte_string(bytes: &[u8]) -> String {
    const DIGITS: &[u8; 16] = b"0123456789abcdef";
    let (mut text, mut line_end) = (b"b\"".to_vec(), 0);
    for &byte in bytes {
        if text.len() >= line_end {
            text.extend_from_slice(b"\\\n    ");
            line_end = text.len() + LINE_WIDTH;
        }
        match byte {
            0 => text.extend_from_slice(b"\\0"),
            b'!'..=b'~' if byte != b'"' && byte != b'\\' => text.push(byte),
            _ => text.extend_from_slice(&[b'\\', b'x', DIGITS[byte as usize >> 4], DIGITS[byte as usize & 15]]),
        }
    }
    String::from_utf8_lossy(&text).into_owned() + "\""
}
