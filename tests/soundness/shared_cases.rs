//! A file of small models with their right answers, whose keys are the fields of `Expect`.

use std::path::Path;

use toml::{Table, Value};

fn test_of(case: &Value) -> String {
    let text = |key: &str| case[key].as_str().unwrap();
    let mut fields = String::new();
    for (key, value) in case.as_table().unwrap() {
        fields += &match (key.as_str(), value) {
            ("name" | "model", _) => continue,
            ("roots", _) => format!("roots: Some(&{value}), "),
            (_, Value::Array(_)) => format!("{key}: &{value}, "),
            _ => format!("{key}: {value}, "),
        };
    }
    format!(
        "#[test]\nfn {}() {{\n    ncsp::ncsp! {{ model Case {{ {} }} }}\n    \
         const N: usize = <Case as ncsp::Model>::DIMENSION;\n    \
         expect::Expect::<N> {{ {fields}..Default::default() }}.check(&Case);\n}}\n",
        text("name"),
        text("model"),
    )
}

#[test]
#[ignore = "reads cases.toml from the folder that NCSP_SHARED names"]
fn every_case_holds_on_every_back_end() {
    let folder = std::env::var_os("NCSP_SHARED")
        .expect("set NCSP_SHARED to the folder that holds cases.toml");
    let text = std::fs::read_to_string(Path::new(&folder).join("cases.toml")).unwrap();
    let file: Table = text.parse().unwrap();
    let cases = file["case"].as_array().unwrap();
    assert!(!cases.is_empty());
    let source: String = cases.iter().map(test_of).collect();
    let root = crate::scratch::create("shared-cases", &["mix", "expect"], &source);
    crate::scratch::run_tests(&root);
}
