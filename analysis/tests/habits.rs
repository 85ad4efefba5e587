//! Each habit of `habits.txt` costs one error, which says how this language writes it.

use tfae_analysis::{Analysis, Edit, Language, Severity};

fn fault(line: &str) -> Option<String> {
    let fields: Vec<&str> = line.split(" ¦ ").collect();
    let language = Language::named(fields[0]).unwrap();
    let analysis = Analysis::new(&fields[1].replace('⏎', "\n"), language);
    let errors: Vec<_> =
        analysis.diagnostics().iter().filter(|it| it.severity() == Severity::Error).collect();
    let messages: Vec<String> = errors.iter().map(|error| error.message("; ")).collect();
    if messages.len() != 1 || !messages[0].contains(fields[2]) {
        return Some(format!("{}: {messages:?}", fields[1]));
    }
    let actions = analysis.actions(errors[0].range);
    let fix = actions.iter().find(|action| action.fixes == Some(errors[0]));
    let fixed = fix.map_or(String::new(), |fix| Edit::apply(&fix.edits, analysis.text()));
    (fields.len() > 3 && !Analysis::new(&fixed, language).is_correct())
        .then(|| format!("{}: fixed to {fixed:?}", fields[1]))
}

#[test]
fn a_fix_keeps_a_comment_wherever_it_stands() {
    let lines = include_str!("habits.txt").lines().filter(|line| line.ends_with("¦ fixed"));
    for line in lines.chain(["tifae ¦ (x: Number => Number) => x"]) {
        let fields: Vec<&str> = line.split(" ¦ ").collect();
        let language = Language::named(fields[0]).unwrap();
        let text = fields[1].replace('⏎', "\n");
        for (blank, _) in text.match_indices(' ') {
            let text = format!("{} /* mine */{}", &text[..blank], &text[blank..]);
            let analysis = Analysis::new(&text, language);
            let error = analysis.diagnostics().iter().find(|it| it.severity() == Severity::Error);
            let actions = analysis.actions(error.expect(&text).range);
            for fix in actions.iter().filter(|action| action.fixes == error) {
                let fixed = Edit::apply(&fix.edits, &text);
                assert_eq!(fixed.matches("mine").count(), 1, "{text:?} became {fixed:?}");
            }
        }
    }
}

#[test]
fn a_habit_is_one_error_with_its_fix() {
    let lines = include_str!("habits.txt").lines().filter(|line| !line.starts_with('#'));
    let faults: Vec<String> = lines.filter_map(fault).collect();
    assert!(faults.is_empty(), "\n{}", faults.join("\n"));
}
