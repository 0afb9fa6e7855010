//! A user's crate with one grammar, whose build can be timed.

use crate::ours::repository;
use crate::process::{cargo, scratch, seconds};
use anyhow::Result;
use std::fs;
use std::path::PathBuf;

/// Cargo compiles a crate from a registry, as pest is, without the extra work for incremental builds.
const AS_PUBLISHED: &str = "[profile.dev.package]
taul-rt.incremental = false
taul-spec.incremental = false
taul-build.incremental = false";

#[derive(Clone, Copy)]
pub enum Generator {
    Taul,
    /// With the name of the start rule.
    Pest(&'static str),
}

pub struct Project {
    folder: PathBuf,
    grammar: PathBuf,
}

impl Project {
    /// Writes the crate and downloads its dependencies.
    pub fn new(name: &str, generator: Generator, grammar: &str) -> Result<Project> {
        let folder = scratch(name)?;
        fs::create_dir_all(folder.join("src"))?;
        fs::create_dir_all(folder.join("grammars"))?;
        let (dependencies, parser, call, file) = match generator {
            Generator::Taul => {
                let script = r#"fn main() -> taul_build::Result<()> { taul_build::compile("grammars/") }"#;
                fs::write(folder.join("build.rs"), script)?;
                let (runtime, build) = (repository("taul-rt"), repository("taul-build"));
                (
                    format!(
                        "taul-rt.path = {runtime:?}\n[build-dependencies]\ntaul-build.path = {build:?}\n{AS_PUBLISHED}"
                    ),
                    r#"mod user { include!(concat!(env!("OUT_DIR"), "/user.rs")); }"#,
                    "user::parse(&text)".to_owned(),
                    "grammars/user.taul",
                )
            }
            Generator::Pest(start) => (
                "pest = '2'\npest_derive = '2'".to_owned(),
                r#"#[derive(pest_derive::Parser)] #[grammar = "../grammars/user.pest"] struct User;"#,
                format!("<User as pest::Parser<_>>::parse(Rule::{start}, &text)"),
                "grammars/user.pest",
            ),
        };
        let manifest =
            format!("[package]\nname = 'user'\nedition = '2024'\n[workspace]\n[dependencies]\n{dependencies}\n");
        fs::write(folder.join("Cargo.toml"), manifest)?;
        let main =
            format!(r#"let text: String = std::env::args().skip(1).collect(); println!("{{}}", {call}.is_ok());"#);
        fs::write(folder.join("src/main.rs"), format!("{parser}\nfn main() {{ {main} }}\n"))?;
        fs::write(folder.join(file), grammar)?;
        seconds(cargo(&folder).arg("fetch"))?;
        Ok(Project { grammar: folder.join(file), folder })
    }

    /// Seconds for a debug build.
    pub fn build(&self) -> Result<f64> {
        seconds(cargo(&self.folder).args(["build", "--offline"]))
    }

    /// Seconds for a debug build from nothing.
    pub fn build_clean(&self) -> Result<f64> {
        seconds(cargo(&self.folder).arg("clean"))?;
        self.build()
    }

    /// Seconds for a debug build after the grammar has become `grammar`.
    pub fn build_with(&self, grammar: &str) -> Result<f64> {
        fs::write(&self.grammar, grammar)?;
        self.build()
    }
}
