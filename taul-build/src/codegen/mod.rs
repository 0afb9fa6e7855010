//! Writes a grammar as Rust.

pub(crate) struct Options {
    pub(crate) runtime: syn::Path,
    pub(crate) module: Option<String>,
}

pub(crate) fn generate(_: &taul_spec::Spec, _: &taul_rt::Grammar, _: &Options) -> anyhow::Result<String> {
    anyhow::bail!("the generator is not written yet")
}
