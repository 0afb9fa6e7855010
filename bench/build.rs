//! Generates our contenders: two from the examples' grammars, and those of this crate.

fn main() -> taul_build::Result<()> {
    taul_build::compile("../examples/json/grammars")?;
    taul_build::compile("../examples/lua/grammars")?;
    taul_build::compile("grammars")
}
