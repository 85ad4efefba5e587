//! The examples in `examples/` and `docs/` do what they say.

use expect_test::expect_file;
use std::fs;
use tfae_tests::{LANGUAGES, Ran, repository, tfae, tfae_with_input};

/// The language and text of each fenced block, with `«N×text»` written out.
pub(crate) fn fenced(page: &str) -> Vec<(&str, String)> {
    let expanded = |text: &str| {
        let repeat = |piece: &str| {
            let Some((repeated, rest)) = piece.split_once('»') else { return piece.to_owned() };
            let Some((count, unit)) = repeated.split_once('×') else {
                return format!("«{piece}");
            };
            unit.repeat(count.parse().unwrap()) + rest
        };
        text.split('«').map(repeat).collect()
    };
    let blocks = page.split("```").skip(1).step_by(2).filter_map(|block| block.split_once('\n'));
    blocks.map(|(language, text)| (language, expanded(text))).collect()
}

pub(crate) fn check_as(extension: &str, text: &str) -> Ran {
    let file =
        tempfile::Builder::new().prefix("a").suffix(&format!(".{extension}")).tempfile().unwrap();
    fs::write(&file, text).unwrap();
    let ran = tfae(&["check", file.path().to_str().unwrap()]);
    Ran { stderr: ran.stdout + &ran.stderr, stdout: String::new(), ..ran }
}

#[test]
fn the_manuals_own_fences_check() {
    let pages = ["", "docs", "docs/languages"]
        .into_iter()
        .flat_map(|it| fs::read_dir(repository().join(it)).unwrap());
    let mut programs = 0;
    for page in
        pages.map(|it| it.unwrap().path()).filter(|it| it.extension() == Some("md".as_ref()))
    {
        let ran = tfae(&["check", "--format=json", page.to_str().unwrap()]);
        assert_eq!(ran.code, 0, "{}", ran.stdout);
        programs += ran.stdout.lines().count();
    }
    assert!(programs >= LANGUAGES.len(), "{programs}");
}

#[test]
fn each_error_page_has_a_wrong_and_a_mended_example() {
    let listing = tfae(&["explain"]).stdout;
    assert_eq!(
        listing.lines().count(),
        fs::read_dir(repository().join("docs/errors")).unwrap().count()
    );
    for code in listing.lines().map(|line| &line[..4]) {
        let page = tfae(&["explain", code]).stdout;
        let examples = fenced(&page);
        assert!(
            page.contains("**Rule.**") && !examples.is_empty() && examples.len().is_multiple_of(2),
            "{code}"
        );
        for (index, (language, text)) in examples.iter().enumerate() {
            let flags: &[_] = if code == "E605" { &["--unchecked"] } else { &[] };
            let ran = match *language {
                "derivation" | "scala" => check_as(language, text),
                _ => tfae_with_input(&[&["run", "--lang", language, "-"], flags].concat(), text),
            };
            let mut codes = ran
                .stderr
                .lines()
                .filter_map(|line| line.strip_prefix("error[").or(line.strip_prefix("warning[")));
            match (index % 2, code) {
                (0, "E503") => assert!(ran.code == 2 && ran.stderr.contains("16 MiB")),
                (0, "E605") => assert!(ran.code == 3 && codes.any(|it| it.starts_with(code))),
                (0, _) => assert!(
                    codes.next().is_some_and(|it| it.starts_with(code))
                        && codes.all(|it| it.starts_with(code)),
                    "{code}: {}",
                    ran.stderr
                ),
                _ => assert!(ran.code == 0 && codes.next().is_none(), "{code}: {}", ran.stderr),
            }
        }
    }
}

#[test]
fn the_examples_are_formatted_and_print_what_they_should() {
    assert_eq!(tfae(&["fmt", "--check", "examples"]).code, 0);
    let mut names: Vec<_> = fs::read_dir(repository().join("examples"))
        .unwrap()
        .map(|it| it.unwrap().file_name())
        .collect();
    names.sort();
    let output = |name: &std::ffi::OsString| {
        let path = format!("examples/{}", name.display());
        if path.ends_with(".derivation") {
            let marks = tfae(&["check", "--format=json", &path]).json();
            return format!(
                "== {}\n{:?}\n",
                name.display(),
                crate::messages::each(&marks["diagnostics"], "/code")
            );
        }
        let ran = tfae(&["run", &path]);
        assert_eq!((ran.code, ran.stderr.as_str()), (0, ""));
        format!("== {}\n{}", name.display(), ran.stdout)
    };
    expect_file!["../../examples.txt"].assert_eq(&names.iter().map(output).collect::<String>());
}

#[test]
fn the_program_on_each_language_page_gives_the_result_that_it_states() {
    for language in LANGUAGES {
        let page =
            fs::read_to_string(repository().join(format!("docs/languages/{language}.md"))).unwrap();
        let programs: Vec<_> =
            fenced(&page).into_iter().filter(|block| block.0 == language).collect();
        assert!(!programs.is_empty(), "{language}");
        for (_, text) in programs {
            let stated = text.rsplit_once("// ⇒ ").expect("a stated result").1;
            assert_eq!(tfae_with_input(&["run", "--lang", language, "-"], &text).stdout, stated);
        }
    }
}
