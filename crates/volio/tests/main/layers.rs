//! The order of the crate's modules.

use std::path::Path;

/// From the lowest up. A module may use only those before it.
const LAYERS: &str = "error limits layout sample time source signals output cells settings grid \
    columns table containers public_data flaws dataset screening prices chain reader weights";

fn code_in(path: &Path) -> String {
    match path.read_dir() {
        Ok(entries) => entries.map(|entry| code_in(&entry.unwrap().path())).collect(),
        Err(_) => std::fs::read_to_string(path).unwrap(),
    }
}

#[test]
fn each_module_uses_only_those_below_it() {
    let layers: Vec<&str> = LAYERS.split_whitespace().collect();
    for entry in Path::new(env!("CARGO_MANIFEST_DIR")).join("src").read_dir().unwrap() {
        let path = entry.unwrap().path();
        let module = path.file_stem().unwrap().to_str().unwrap();
        let Some(level) = layers.iter().position(|layer| *layer == module) else {
            assert_eq!(module, "lib", "the module has no layer");
            continue;
        };
        for line in code_in(&path).lines().filter(|line| !line.trim_start().starts_with("//")) {
            for used in line.split("crate::").skip(1) {
                let used = used.split([':', ';']).next().unwrap();
                assert!(layers[..=level].contains(&used), "{module} uses {used}");
            }
        }
    }
}
