//! Programs that must not compile, and what the compiler says of them.

/// Each file holds one mistake, so its snapshot must hold one error.
#[test]
fn one_mistake_gives_one_error() {
    trybuild::TestCases::new().compile_fail("*.rs");
    for entry in std::fs::read_dir(".").unwrap() {
        let path = entry.unwrap().path();
        if path.extension().is_none_or(|extension| extension != "stderr") {
            continue;
        }
        let snapshot = std::fs::read_to_string(&path).unwrap();
        let errors = snapshot.lines().filter(|line| line.starts_with("error")).count();
        assert_eq!(errors, 1, "{}", path.display());
    }
}
