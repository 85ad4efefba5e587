//! `tfae practice`, as a student and a teacher use it.

use crate::sheets::{folder_with, tfae_in};
use expect_test::expect;
use std::fs;
use tfae_tests::{tfae, tfae_with_input};

#[test]
fn a_bad_request_gets_one_line_that_says_what_is_right() {
    let requests = [
        "subtypes",
        "join --level 4",
        "unify --lang stfae",
        "join --count 0",
        "join --count 51",
        "exam --count 3",
    ];
    let mut said = String::new();
    for request in requests {
        let ran = tfae(&Vec::from_iter(["practice"].into_iter().chain(request.split(' '))));
        assert_eq!((ran.code, &*ran.stdout, ran.stderr.lines().count()), (2, "", 1), "{ran:?}");
        said += &ran.stderr;
    }
    expect![[r#"
        tfae: practice: the topics are: typing, evaluation, outcome, subtyping, subtyping-tree, join, unify, inference, annotate, soundness, rules, exam
        tfae: practice: the levels are 1, 2 and 3
        tfae: practice: the languages of `unify` are: tifae
        tfae: practice: a sheet has from 1 to 50 questions
        tfae: practice: a sheet has from 1 to 50 questions
        tfae: practice: the exam always has ten questions, in several languages, so it takes no count and no language
    "#]].assert_eq(&said);
}

#[test]
fn each_listed_topic_gives_open_questions_that_its_seed_gives_again() {
    let list = tfae(&["practice"]).stdout;
    expect![[r#"
        typing          a typing derivation
        evaluation      an evaluation derivation
        outcome         the result and the type of a program
        subtyping       which of two types is the subtype
        subtyping-tree  a derivation of a subtyping
        join            the join or the meet of two types
        unify           the solution that unifies two types
        inference       the principal type of a program
        annotate        the missing types of a program
        soundness       a counterexample to a changed rule
        rules           the missing premise of a rule
        exam            ten questions of all kinds, for 60 points

        For example: tfae practice subtyping -o mine.derivation
    "#]]
    .assert_eq(&list);
    for topic in tfae_analysis::Topic::ALL.iter().map(|it| it.name()) {
        assert!(list.contains(topic));
        let handout = tfae(&["practice", topic, "--seed", "7"]).stdout;
        let sheet = tfae(&["practice", topic, "--seed", "7", "--key"]).stdout;
        assert!(handout.contains("???"), "{handout}");
        assert_eq!(tfae_with_input(&["sheet", "-"], &sheet).stdout, handout);
    }
    let handout = tfae(&["practice", "subtyping"]).stdout;
    let seed = handout.lines().nth(1).unwrap().rsplit_once("seed ").unwrap().1;
    assert_eq!(tfae(&["practice", "subtyping", "--seed", seed]).stdout, handout);
}

#[test]
fn a_new_exam_is_marked_out_of_sixty_and_takes_the_place_of_no_work() {
    let folder = folder_with(&[("mine.derivation", b"// An hour of work")]);
    assert_eq!(tfae_in(folder.path(), "practice exam --seed 3 --key -o new.derivation").code, 0);
    assert_eq!(
        tfae_in(folder.path(), "mark new.derivation new.derivation --format json").json()["total"],
        60
    );
    let ran = tfae_in(folder.path(), "practice join -o mine.derivation");
    let kept = ["mine.derivation", "mine.derivation.bak"]
        .map(|it| fs::read_to_string(folder.path().join(it)).unwrap_or_default());
    assert!(kept.contains(&"// An hour of work".into()), "{ran:?}");
}
