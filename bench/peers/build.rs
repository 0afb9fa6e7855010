//! Runs the generators of the peers that have one.

fn main() {
    println!("cargo:rerun-if-changed=grammars");
    #[cfg(feature = "all")]
    {
        let out_dir = std::env::var("OUT_DIR").expect("Cargo sets OUT_DIR");
        let mut lalrpop = lalrpop::Configuration::new();
        lalrpop.set_in_dir("grammars").set_out_dir(&out_dir).process().expect("the LALRPOP grammar is valid");

        // lelwel leaves template files next to its grammar, so it gets a copy outside the source tree.
        let copy = format!("{out_dir}/json.llw");
        std::fs::copy("grammars/json.llw", &copy).expect("OUT_DIR is writable");
        let valid = lelwel::compile(&copy, &out_dir, false, false, 0, false, false).expect("OUT_DIR is writable");
        assert!(valid, "the lelwel grammar has errors");
    }
}
