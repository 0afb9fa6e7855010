//! Any bytes as a grammar file.

#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let compiler = taul_spec::Compiler::new().read_imports(|_| Ok(b"IMPORTED : 'i' ; @import 'again.taul' ;".into()));
    taul_fuzz::exercise(&compiler.check_bytes("fuzz.taul", bytes));
});
